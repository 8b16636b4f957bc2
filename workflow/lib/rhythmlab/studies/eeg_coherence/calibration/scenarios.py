"""Each of the study's tests and intervals, and the experiments that it faces."""

from dataclasses import replace
from functools import partial

from rhythmlab.scenarios import Probe, Scenario, interval
from rhythmlab.studies.eeg_coherence.calibration.experiments import alike, cohort, resting
from rhythmlab.studies.experiments import made_up_design

_PAIRED = "design == 'paired'"
_GROUPS = "design == 'independent'"
_ONE = Probe("Conditions: sign flips, one measure", "added", _PAIRED, "comparisons")
_BETWEEN = Probe("Groups: permutation, one measure", "added", _GROUPS, "comparisons")
_ANY = Probe(
    "Conditions or groups: maximum t, any measure",
    "added",
    "",
    "comparisons",
    "p_corrected",
    any_in=("contrast",),
)
_COMPARED = (
    _ONE,
    _BETWEEN,
    _ANY,
    Probe("The strongest difference: maximum t", "added", r".*\.strongest_difference"),
    replace(_ONE.interval(0), test="Conditions: t"),
    replace(_BETWEEN.interval(0), test="Groups: Welch"),
)
_MONTAGE = Probe("Bipolar against monopolar: Wilcoxon", "added", "bipolar_minus_monopolar")
_OF_ONE = (
    interval("Coherence in a band", "paper", "", table="coherence", truth="planted"),
    interval(
        "Monopolar coherence in a band", "paper", "", table="monopolar_coherence", truth="planted"
    ),
    interval("Means over subjects: t", "added", r"coherence\..*|.*_percent"),
)
_STAGES = ("collect", "compare", "layout", "spectra", "checks")

SCENARIOS = (
    Scenario(
        "low",
        "8 subjects for 100 s against the same, or 8 others, for 20 s; 1/f signals whose "
        "coherence varies around 0.03",
        partial(cohort, level=0.03, lengths_s=(100, 20)),
        _STAGES,
        (*_COMPARED, *_OF_ONE, _MONTAGE, _MONTAGE.interval(0)),
        0.6,
    ),
    Scenario(
        "rough",
        "The same for 60 s and 30 s around 0.3, with a drifting gain, blinks and small artefacts",
        partial(cohort, level=0.3, lengths_s=(60, 30), is_rough=True),
        _STAGES,
        (*_COMPARED, *_OF_ONE),
        0.3,
        true_claims=("ocular_removed", "bipolar_lower"),
    ),
    made_up_design(
        "16 subjects with a coherence around 0.3",
        partial(cohort, level=0.3, lengths_s=(20, 20)),
        _STAGES[:2],
        0.3,
    ),
    Scenario(
        "steady",
        "120 s of 1/f signals whose coherence is 0.3",
        alike,
        ("collect", "spectra", "compare"),
        (interval("Coherence at one frequency", "paper", "", table="spectra", truth=0.3),),
        0.1,
    ),
    Scenario(
        "real",
        "eegmat at rest: 60 s against the neighbouring 20 s, and random groups of 5 subjects",
        resting,
        _STAGES[:2],
        _COMPARED,
        0.5,
        "eegmat",
    ),
    Scenario(
        "planted",
        "As for 100 s against 20 s, and the short recordings have twice the coherence",
        partial(cohort, level=0.03, lengths_s=(100, 20), gain=2),
        _STAGES[:2],
        (_ONE, _BETWEEN),
        0.1,
        is_planted=True,
    ),
)
