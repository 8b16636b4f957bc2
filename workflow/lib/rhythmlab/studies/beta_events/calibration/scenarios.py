"""Each of the study's tests and intervals, and the experiments that it faces."""

from dataclasses import replace
from functools import partial

from rhythmlab.scenarios import Probe, Scenario, interval
from rhythmlab.studies.beta_events.calibration.experiments import (
    features_swapped,
    mouse_sessions,
    poisson_events,
    relabelled,
    sessions,
)
from rhythmlab.studies.beta_events.group.features import FEATURES
from rhythmlab.studies.experiments import made_up_design

_FEATURE = f"({'|'.join(FEATURES)})"
_MEANS = Probe("Hits against misses: within blocks", "added", r".+\.within_blocks\.difference")
_AREAS = Probe(
    "Detect probability: within blocks", "added", r".+\.within_blocks\.detect_probability"
)
_PAIRED_T = Probe(
    "Hits against misses: t over whole sessions", "paper", r"\w+\.paired_t", use_instead=_MEANS.test
)
_RANKED = Probe(
    "Hits against misses: Wilcoxon over whole sessions",
    "paper",
    rf"({_FEATURE}|last_in_300ms_percent|mean_interval_s)\.difference",
    use_instead=_MEANS.test,
)
_PAPERS_AREAS = Probe(
    "Detect probability: whole sessions",
    "paper",
    rf"{_FEATURE}\.detect_probability",
    use_instead=_AREAS.test,
)
_LEADS = Probe(
    "Power against number at low thresholds: Wilcoxon",
    "added",
    r"low_thresholds\..*",
    use_instead=_AREAS.test,
)
_GAP = Probe("Distributions of intervals: maximum t", "added", r"intervals\.largest_gap")
_SLOPES = Probe("Sliding bins: the slope", "added", r"\w+\.sliding_slope", use_instead=_AREAS.test)
_CORRECTED = Probe(
    "Time courses: maximum t within blocks",
    "added",
    "",
    "time_courses",
    "p_corrected",
    any_in=("measure",),
)
_WINDOW = Probe(
    "Time courses: Wilcoxon at one time", "paper", "", "time_courses", use_instead=_CORRECTED.test
)
_OF_MEANS = (
    _PAIRED_T,
    _PAIRED_T.interval(0),
    _MEANS,
    _MEANS.interval(0),
    _AREAS,
    _AREAS.interval(0.5),
)
_OF_CONDITIONS = (
    *_OF_MEANS,
    _RANKED,
    _RANKED.interval(0),
    _LEADS,
    _LEADS.interval(0),
    _GAP,
    _GAP.interval(0),
    _PAPERS_AREAS,
    _PAPERS_AREAS.interval(0.5),
    replace(
        _PAPERS_AREAS,
        test="Detect probability at other thresholds",
        table="threshold_significance",
        rows="",
    ),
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
    replace(_WINDOW, test="Time courses: Wilcoxon at any time", any_in=("measure",)),
    _CORRECTED,
    Probe("Time courses: the best time", "added", r"\w+\.higher_over_time_percent"),
    replace(_WINDOW, test="Last event's density: Wilcoxon at one time", table="last_event_timing"),
    replace(
        _WINDOW,
        test="Last event's density: maximum t",
        origin="added",
        table="last_event_timing",
        column="p_corrected",
        any_in=(),
    ),
)
_SURROGATES = Probe("Rhythm against surrogates: Wilcoxon", "added", r".*\.beyond_surrogates")
_JITTER = interval("Regularity against jittered events", "added", r".*_jittered")
_DESCRIPTIVE = interval(
    "Means over subjects: t",
    "added",
    r"events\..*|.*\.(label.|r|r_minus\..*|r_above\..*)|fano_factor|cv_squared|maxima.*|area_power_r\..*"
    r"|rhythm.*_cutoff|.*(kept|50ms|maximum|above)_percent",
)
_COUNTS = interval(
    "Shares of subjects: binomial", "added", r"best_criterion.*|.*\.significant_percent"
)
_COMPARING = (
    "collect",
    "behaviour",
    "regression",
    "timing",
    "regularity",
    "thresholds",
    "time_courses",
    "event_number",
    "matching",
)
_ALL = (*_COMPARING, "distributions", "non_overlapping", "rhythmicity")
_OF_BURSTS = ("best_threshold",)

SCENARIOS = (
    Scenario(
        "noise",
        "8 subjects with 120–200 trials of 1/f noise, and unequal hit rates",
        sessions,
        _ALL,
        (*_OF_CONDITIONS, _DESCRIPTIVE, _COUNTS, _JITTER, _SURROGATES, _SURROGATES.interval(0)),
        0.3,
    ),
    Scenario(
        "fading",
        "10 files of 7 subjects, whose noise fades by 20%; 75% of 400 trials are hits, and the "
        "last 100 of each outcome are kept",
        partial(sessions, n_files=10, n_repeats=3, fades=True),
        _COMPARING,
        _OF_CONDITIONS,
        0.3,
    ),
    Scenario(
        "drift",
        "8 subjects whose burst rate and hit rate drift independently, with small artefacts",
        partial(sessions, bursts=True, artefacts=True),
        _ALL,
        (*_OF_CONDITIONS, _DESCRIPTIVE, _COUNTS, _JITTER),
        0.3,
        true_claims=_OF_BURSTS,
    ),
    Scenario(
        "turns",
        "8 subjects whose conditions take turns in runs of 10 trials, always in one order, while "
        "the gain of their noise settles by a third",
        partial(sessions, run_trials=10),
        ("collect", "behaviour"),
        _OF_MEANS,
        0.3,
    ),
    Scenario(
        "few",
        "3 subjects with 1/f noise, so that the slope is tested by permuting labels",
        partial(sessions, n_files=3),
        ("collect", "regression"),
        (_SLOPES,),
        0.2,
    ),
    Scenario(
        "swapped",
        "8 subjects with bursts, in each of whom the four event features swap names at random",
        features_swapped,
        ("collect", "distributions"),
        (
            Probe(
                "Features' correlations with power: Friedman", "paper", r".*correlations\.friedman"
            ),
            Probe(
                "Features' correlations with power: Holm", "paper", r".*\.r_above\..*", any_in=()
            ),
            Probe("Features' correlations with power: Wilcoxon", "paper", r".*\.r_minus\..*"),
        ),
        0.4,
        true_claims=None,
    ),
    Scenario(
        "poisson",
        "8 subjects whose events are replaced by a Poisson process",
        poisson_events,
        ("collect", "regularity"),
        (
            Probe("Fano factor above 1: Wilcoxon", "paper", "fano_factor"),
            Probe("CV² against 1: Wilcoxon", "paper", "cv_squared", use_instead=_JITTER.test),
        ),
        0.3,
        true_claims=None,
    ),
    Scenario(
        "mouse",
        "6 sessions of the mouse task with catch trials, and 1/f noise whose gain drifts",
        mouse_sessions,
        ("collect", "catch_trials"),
        _OF_MEANS,
        0.4,
    ),
    Scenario(
        "real",
        "The paper's 10 subjects, with outcomes drawn at random",
        relabelled,
        _COMPARING,
        _OF_CONDITIONS,
        0.2,
        "shin2017",
        _OF_BURSTS,
    ),
    Scenario(
        "planted",
        "8 subjects whose burst rate and hit rate drift; each burst lowers the log odds of a hit "
        "by 0.2",
        partial(sessions, bursts=True, rate_effect=0.2),
        ("collect", "behaviour"),
        (
            replace(_PAIRED_T, rows=r"n_events\.paired_t"),
            replace(_MEANS, rows=r"n_events\.within_blocks\.difference"),
        ),
        0.4,
        is_planted=True,
    ),
    made_up_design(
        "12 subjects with 1/f noise", partial(sessions, n_files=12), ("collect", "compare"), 0.3
    ),
)
