"""Each of the study's tests and intervals, and the experiments that it faces."""

from dataclasses import replace
from functools import partial

from rhythmlab.scenarios import Probe, Scenario, interval
from rhythmlab.studies.beta_events.calibration.experiments import (
    features_swapped,
    relabelled,
    sessions,
)
from rhythmlab.studies.beta_events.group.features import FEATURES

_FEATURE = f"({'|'.join(FEATURES)})"
_MEANS = Probe("Hits against misses: within blocks", "added", r"\w+\.within_blocks\.difference")
_AREAS = Probe(
    "Detect probability: within blocks", "added", r"\w+\.within_blocks\.detect_probability"
)
_PAPERS_MEANS = Probe(
    "Hits against misses: whole sessions",
    "paper",
    rf"({_FEATURE}|last_in_300ms_percent)\.difference",
    use_instead=_MEANS.test,
)
_PAPERS_AREAS = Probe(
    "Detect probability: whole sessions",
    "paper",
    rf"{_FEATURE}\.detect_probability",
    use_instead=_AREAS.test,
)
_GAPS = Probe("Time between events: Wilcoxon", "added", r"mean_interval_s\.difference")
_SLOPES = Probe("Sliding bins: the slope", "added", r"\w+\.sliding_slope", use_instead=_AREAS.test)
_CORRECTED = Probe(
    "Timing: maximum t of sign flips", "added", "", "last_event_timing", "p_corrected", any_in=()
)
_WINDOW = Probe(
    "Timing: Wilcoxon in one window", "paper", "", "last_event_timing", use_instead=_MEANS.test
)
_OF_CONDITIONS = (
    _PAPERS_MEANS,
    _PAPERS_MEANS.interval(0),
    _PAPERS_AREAS,
    _PAPERS_AREAS.interval(0.5),
    _MEANS,
    _MEANS.interval(0),
    _AREAS,
    _AREAS.interval(0.5),
    interval(
        "Detect probability of one recording: bootstrap",
        "paper",
        "",
        table="detect_probability",
        truth=0.5,
        use_instead=_AREAS.test,
    ),
    Probe("Sliding bins: F-test", "paper", r"\w+\.sliding_r_squared", use_instead=_AREAS.test),
    _SLOPES,
    _WINDOW,
    replace(_WINDOW, test="Timing: Wilcoxon in any window", any_in=(), use_instead=_CORRECTED.test),
    _CORRECTED,
    _GAPS,
    _GAPS.interval(0),
)
_DESCRIPTIVE = interval(
    "Means over subjects: t",
    "added",
    r"events\..*|.*\.(label.|r)|.*\.r_minus\..*|fano_factor|cv_squared|intervals\..*|maxima_above.*",
)
_STAGES = ("collect", "behaviour", "regression", "timing", "regularity")
_ALL = (*_STAGES, "distributions", "thresholds")
_OF_BURSTS = ("best_threshold", "duration", "frequency_span", "fano_below_cv_squared")

SCENARIOS = (
    Scenario(
        "noise",
        "8 subjects with 120–200 trials of 1/f noise, and unequal hit rates",
        sessions,
        _ALL,
        (*_OF_CONDITIONS, _DESCRIPTIVE),
        0.3,
    ),
    Scenario(
        "fading",
        "10 files of 7 subjects, whose noise fades by 20%; 75% of 400 trials are hits, and the "
        "last 100 of each outcome are kept",
        partial(sessions, n_files=10, n_repeats=3, fades=True),
        _STAGES,
        _OF_CONDITIONS,
        0.4,
    ),
    Scenario(
        "drift",
        "8 subjects whose burst rate and hit rate drift apart from each other, with small "
        "artefacts",
        partial(sessions, bursts=True, artefacts=True),
        _STAGES,
        _OF_CONDITIONS,
        0.5,
        true_claims=_OF_BURSTS,
    ),
    Scenario(
        "few",
        "3 subjects with 1/f noise, so that the slope is tested by permuting labels",
        partial(sessions, n_files=3),
        ("collect", "regression"),
        (_SLOPES,),
        0.3,
    ),
    Scenario(
        "swapped",
        "8 subjects with bursts, in each of whom the four event features swap names at random",
        features_swapped,
        ("collect", "distributions"),
        (Probe("Features' correlations with power: Wilcoxon", "paper", r".*\.r_minus\..*"),),
        0.3,
        true_claims=None,
    ),
    Scenario(
        "real",
        "The paper's 10 subjects, with outcomes drawn at random",
        relabelled,
        _STAGES,
        _OF_CONDITIONS,
        0.3,
        "shin2017",
        _OF_BURSTS,
    ),
    Scenario(
        "planted",
        "As under drift, and each burst lowers the log odds of a hit by 0.2",
        partial(sessions, bursts=True, rate_effect=0.2),
        ("collect", "behaviour"),
        (
            replace(_PAPERS_MEANS, rows=r"n_events\.difference"),
            replace(_MEANS, rows=r"n_events\.within_blocks\.difference"),
        ),
        0.4,
        is_planted=True,
    ),
)
