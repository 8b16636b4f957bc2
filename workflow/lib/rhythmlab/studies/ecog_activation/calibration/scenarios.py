"""Each of the study's tests and intervals, and the experiments that it faces."""

from dataclasses import replace
from functools import partial

from rhythmlab.design.contrasts import PAIRED
from rhythmlab.scenarios import Probe, Scenario, interval
from rhythmlab.studies.ecog_activation.calibration.experiments import (
    idle,
    imagery,
    made_up_cues,
    unrelated_maps,
    weak_task,
)
from rhythmlab.studies.experiments import made_up_design

_MAP = ("recording", "trial_type", "band")
_PAIRED = Probe(
    "Activation: paired t-test, one electrode",
    "added",
    "",
    "activation",
    "p_paired_uncorrected",
    use_instead="Activation: paired, Bonferroni, any electrode",
)
_UNPAIRED = Probe(
    "Activation: t-test, one electrode",
    "paper",
    "",
    "activation",
    "p_uncorrected",
    use_instead=_PAIRED.test,
)
_ACTIVATION = (
    _UNPAIRED,
    Probe("Activation: Bonferroni, any electrode", "paper", "", "activation", any_in=_MAP),
    _PAIRED,
    Probe(
        "Activation: paired, Bonferroni, any electrode",
        "added",
        "condition != 'feedback'",
        "activation",
        "p_paired",
        any_in=_MAP,
    ),
)
_STILL = Probe("Monitor in imagery: Bonferroni", "paper", r"monitor\.imagery_r_squared")
_IDLE = (
    *_ACTIVATION,
    Probe(
        "Feedback run: t-test, one electrode",
        "paper",
        "",
        "feedback_activation",
        "p_uncorrected",
        use_instead="Feedback run: Bonferroni, any electrode",
    ),
    Probe(
        "Feedback run: Bonferroni, any electrode", "paper", "", "feedback_activation", any_in=_MAP
    ),
    Probe("Feedback run: t-test at the control feature", "paper", "", "feedback_runs"),
    Probe("Monitor: t-test", "paper", "condition != 'movement'", "movement_check"),
    *(
        Probe(
            f"Stimulation sites in {name}: Bonferroni",
            "paper",
            "",
            "stimulation",
            f"p_{name}",
            any_in=("subject", "band"),
        )
        for name in ("movement", "imagery")
    ),
    _STILL,
    interval("Monitor in imagery: mean correlation", "added", r"monitor\.imagery_r", truth=0),
    replace(_STILL.interval(), use_instead="Monitor in imagery: mean correlation"),
    interval(
        "Strongest activation over subjects: t",
        "added",
        r"activation\..*",
        use_instead="Activation: paired, Bonferroni, any electrode",
    ),
    interval("Means over subjects: t", "added", r"monitor\.movement.*|feedback\..*"),
)
_SMOOTH = Probe("Overlap: smooth surrogates", "added", "", "overlap", "p_smooth")
_OVERLAP = (
    Probe(
        "Overlap: electrodes reshuffled",
        "paper",
        "",
        "overlap",
        "p_reshuffle",
        use_instead=_SMOOTH.test,
    ),
    _SMOOTH,
)
_SLOPES = Probe(
    "Ratios between bands: slopes over subjects", "added", r"ratio\.high_(over|minus)_low\.subjects"
)
_ELECTRODES = Probe(
    "Ratios between bands: over electrodes",
    "paper",
    r"ratio\.high_over_low\.electrodes",
    use_instead=_SLOPES.test,
)
_SHARE = Probe(
    "Imagery's share of movement: slope over subjects", "added", r"ratio_of_rest\.\w+\.slope"
)
_RATIOS = (
    _ELECTRODES,
    _SLOPES,
    _SLOPES.interval(0),
    _SHARE.interval(0.25),
    interval(
        "Geometric mean of ratios: over electrodes",
        "paper",
        r"ratio.*geometric_mean",
        truth=0.25,
        use_instead=_SHARE.test,
    ),
    interval(
        "Geometric mean of ratios: over subjects",
        "added",
        r"ratio.*geometric_mean_subjects",
        truth=0.25,
        use_instead=_SHARE.test,
    ),
)
_MAPS = ("layout", "maps", "overlaps")
_OF_RATIOS = ("layout", "maps", "ratios")
_ALL = (*_MAPS, "ratios", "feedback")
_MAPS_DIFFER = "Six unrelated maps on {}, smooth in the low band and focal in the high"

SCENARIOS = (
    Scenario(
        "idle",
        "4 subjects with 14–20 cues, and 1/f noise that neighbours share",
        idle,
        _ALL,
        _IDLE,
        0.3,
        true_claims=("imagery_is_still",),
    ),
    Scenario(
        "rough",
        "The same, with a gain that drifts and small artefacts",
        partial(idle, is_rough=True),
        _ALL,
        _IDLE,
        0.3,
        true_claims=("imagery_is_still",),
    ),
    Scenario(
        "grid",
        _MAPS_DIFFER.format("a 6 × 8 grid"),
        partial(unrelated_maps, layout="grid"),
        _MAPS,
        _OVERLAP,
        0.4,
    ),
    Scenario(
        "shafts",
        _MAPS_DIFFER.format("six depth shafts"),
        partial(unrelated_maps, layout="shafts"),
        _MAPS,
        _OVERLAP,
        0.4,
    ),
    Scenario(
        "equal_ratios",
        "8 subjects with 20–30 cues; in both bands imagery does a quarter of what movement does, "
        "give or take 30%",
        imagery,
        _OF_RATIOS,
        _RATIOS,
        0.5,
        true_claims=("imagery_is_still", "ratio_high", "stimulation"),
    ),
    Scenario(
        "no_imagery",
        "The same, and imagery does nothing",
        partial(imagery, shares=(0, 0)),
        _OF_RATIOS,
        (_SHARE, _SLOPES, _SHARE.interval(0)),
        0.3,
        true_claims=("imagery_is_still",),
    ),
    Scenario(
        "real",
        "eegmat: one person's 19 electrodes at rest, with made-up cues",
        made_up_cues,
        _MAPS,
        (*_ACTIVATION, *_OVERLAP),
        0.5,
        "eegmat",
    ),
    Scenario(
        "planted_task",
        "20 cues raise power by 40%, under a gain that drifts",
        weak_task,
        ("maps",),
        (_UNPAIRED, _PAIRED),
        0.3,
        is_planted=True,
    ),
    Scenario(
        "planted_overlap",
        "Maps on six depth shafts that share half of their variance",
        partial(unrelated_maps, layout="shafts", share=0.5),
        _MAPS,
        _OVERLAP,
        0.15,
        is_planted=True,
    ),
    Scenario(
        "planted_ratios",
        "8 subjects whose imagery does 50% of movement's change in the low band, and 25% in the "
        "high",
        partial(imagery, shares=(0.5, 0.25)),
        _OF_RATIOS,
        (_ELECTRODES, _SLOPES),
        0.15,
        is_planted=True,
    ),
    made_up_design(
        "8 subjects whose imagery equals their movement",
        partial(imagery, shares=(1, 1)),
        ("layout", "maps", "compare"),
        0.2,
        PAIRED,
    ),
)
