"""Each of the study's tests and intervals, and the experiments that it faces."""

from dataclasses import replace
from functools import partial

import numpy as np

from rhythmlab.scenarios import Probe, Scenario, interval
from rhythmlab.studies.experiments import made_up_design
from rhythmlab.studies.phase_coding.calibration.experiments import Model, mismatched, sessions

_PLAIN = r"coding\.\w+\.(?!equalised)\w+\.object.\."
_TRIALS = Probe("Synchrony of a pair: over trials", "added", "", "pair_synchrony", "p_trials", 0.01)
_SHUFFLED = Probe("Coupling of a pair: trials shuffled", "added", "", "coupling", "p_trials")
_SESSIONS = Probe(
    "Share of significant pairs: over sessions",
    "added",
    r"(synchrony|coupling)\..*\.trials_percent",
)
_OF_PAIRS = (
    Probe(
        "Synchrony of a pair: Rayleigh",
        "paper",
        "",
        "pair_synchrony",
        alpha=0.01,
        use_instead=_TRIALS.test,
    ),
    _TRIALS,
    Probe(
        "Coupling of a pair: samples permuted",
        "paper",
        "",
        "coupling",
        "p_samples",
        use_instead=_SHUFFLED.test,
    ),
    _SHUFFLED,
    Probe(
        "Share of significant pairs: binomial",
        "paper",
        r".*\.(significant|samples)_percent",
        use_instead=_SESSIONS.test,
    ),
    _SESSIONS,
)
_PREFERRED = Probe(
    "Preferred phases: Rayleigh over pairs",
    "paper",
    r"(synchrony|coupling)\..*phase_rad",
    use_instead=_SESSIONS.test,
)

_NESTED = Probe(
    "PDI: counts equalised, over sessions or subjects", "added", r".*equalised.*pdi_over_\w+"
)
_EQUALISED = Probe(
    "PDI: counts equalised, bins rotated",
    "added",
    r"coding\.\w+\.equalised\.object.\.pdi",
    use_instead=_NESTED.test,
)
_ROTATED = Probe("PDI: bins rotated", "added", f"{_PLAIN}pdi_rotated", use_instead=_EQUALISED.test)
_PERMUTED = Probe(
    "PDI: bins permuted", "paper", rf"{_PLAIN}pdi|joint\..*_pdi", use_instead=_EQUALISED.test
)


def _in_pdi_tables(probe: Probe, suffix: str) -> list[Probe]:
    """The same test where it stands in other tables, in columns whose names end in `suffix`."""
    of_spectrum = replace(probe, table="optimal_phase", rows="")
    return [
        replace(of_spectrum, test=f"{probe.test}, at one frequency", column=f"p{suffix}"),
        replace(
            of_spectrum,
            test=f"{probe.test}, any cluster of frequencies",
            column=f"p_cluster{suffix}",
            any_in=("object",),
        ),
        replace(
            probe,
            test=f"{probe.test}, in key_phase.tsv",
            table="key_phase",
            rows="variant != 'equalised'",
            column=f"p{suffix}",
        ),
    ]


def _in_order_tables(probe: Probe, column: str) -> list[Probe]:
    """The same test where it stands in other tables, at the fast frequencies."""
    at_fast = replace(probe, rows="freq_hz > 25", column=column)
    return [
        replace(at_fast, test=f"{probe.test}, in {table}.tsv", table=table)
        for table in ("optimal_phase", "key_phase")
    ]


_NO_CODING = (
    _PERMUTED,
    _ROTATED,
    _EQUALISED,
    _NESTED,
    replace(
        _ROTATED,
        test="PDI: over sessions or subjects",
        rows=r".*main.*pdi_over_\w+",
        use_instead=_NESTED.test,
    ),
    interval(
        "PDI: bootstrap", "added", f"{_PLAIN}pdi(_rotated)?", truth=0, use_instead=_EQUALISED.test
    ),
    _EQUALISED.interval(0),
    *_in_pdi_tables(_PERMUTED, ""),
    *_in_pdi_tables(_ROTATED, "_rotated"),
)
_JACKKNIFE = Probe(
    "Order of the objects: jackknife", "added", r"coding\.\w+\.\w+\.order_jackknife_rad"
)
_SWAPPED = Probe(
    "Order of the objects: swapped",
    "paper",
    r"coding\.\w+\.\w+\.order_rad",
    use_instead=_JACKKNIFE.test,
)
_NESTED_ORDER = Probe(
    "Order of the objects: over sessions or subjects", "added", r"coding\.\w+\..*order_over.*"
)
_GAP = interval(
    "Gap between the centres of gravity: jackknife", "added", r"coding\.centre_octaves.*", truth=0
)
_SAME_CODING = (
    _SWAPPED,
    _JACKKNIFE,
    _NESTED_ORDER,
    *_in_order_tables(_SWAPPED, "p_order"),
    *_in_order_tables(_JACKKNIFE, "p_order_jackknife"),
    Probe("Centres of gravity: swapped", "paper", r"coding\.centre_hz.*", use_instead=_GAP.test),
    _GAP,
    interval(
        "Optimal phase: bootstrap", "added", r"coding\.\w+\..*\.phase_rad", truth=0, is_angle=True
    ),
    interval("PDI where it is real: bootstrap", "added", r"coding\.\w+\..*\.pdi(_rotated)?"),
    Probe("Interaction of two phases", "paper", r"joint\..*interaction_(share|cosine)"),
    interval("Interaction as a share: jackknife", "added", r"joint\..*_relative", truth=0),
)
_SITES = Probe("Error trials: Wilcoxon over sites", "added", r"errors\..*_loss")
_ALWAYS = (
    Probe(
        "Error trials: replacements", "paper", r"errors\..*_by_replacement", use_instead=_SITES.test
    ),
    _SITES,
    _SITES.interval(0),
    Probe("Behaviour in a session: binomial", "paper", "", "behaviour"),
    Probe("Behaviour in every session: binomial", "paper", r"behaviour\..*"),
    interval("Mean over sessions: t", "added", r"behaviour\..*"),
)
_LOCKED = (
    interval("Mean preferred phase: bootstrap", "added", _PREFERRED.rows, truth=0, is_angle=True),
    interval("Modulation by phase: bootstrap", "added", r".*\.modulation_percent"),
    interval("Mean synchrony: t", "added", r"synchrony\..*\.(plv|ppc)"),
)
_RATES = (
    Probe("Information in the rate, in one window", "paper", "", "rates", alpha=0.01),
    *(
        Probe(
            f"Information in the delay's rate, object {n}",
            "paper",
            "",
            "sites",
            f"p_object{n}",
            0.01,
        )
        for n in (1, 2)
    ),
)
_ALL = ("inclusion", "synchrony", "coupling", "coding", "joint", "error_trials")
_CODED = ("fast_coding", "slow_coding", "same_frequency", "no_interaction")

SCENARIOS = (
    Scenario(
        "noise",
        "3 sessions of 4 untuned sites with 100–140 trials, whose spikes are unrelated to the LFP",
        partial(sessions, Model(tuning=(0, 0))),
        (*_ALL, "rates"),
        (*_OF_PAIRS, _PREFERRED, *_NO_CODING, *_RATES, *_ALWAYS),
        0.25,
    ),
    Scenario(
        "rough",
        "The same with tuned sites, bursts of spikes, a drifting rate and an LFP that sites "
        "share, and small artefacts",
        partial(sessions, Model(is_rough=True)),
        _ALL,
        (*_OF_PAIRS, _PREFERRED, *_NO_CODING, *_ALWAYS),
        0.4,
    ),
    Scenario(
        "locked",
        "Tuned sites whose rate is locked to both phases by 30%, with information that is even",
        partial(sessions, Model(locking=0.3, coupling=0.3)),
        _ALL,
        (*_NO_CODING, *_LOCKED, *_ALWAYS),
        0.3,
        true_claims=("synchrony", "coupling"),
    ),
    Scenario(
        "unequal",
        "Sites that code two objects at one phase, the first under half as strongly",
        partial(sessions, Model(tuning=(0.3, 0.7), coding=1)),
        ("coding", "joint"),
        _SAME_CODING,
        0.5,
        true_claims=_CODED,
    ),
    Scenario(
        "scattered",
        "5 sessions, each of which codes each object at a phase of its own",
        partial(sessions, Model(n_sessions=5, coding=1, scatter_rad=np.pi)),
        ("coding",),
        (_NESTED, _NESTED_ORDER),
        0.25,
        true_claims=None,
    ),
    Scenario(
        "real",
        "spynal: spikes and each LFP from different trials",
        mismatched,
        ("synchrony", "coupling"),
        _OF_PAIRS,
        0.3,
        "spynal",
    ),
    Scenario(
        "planted",
        "12 sites whose information follows each phase by 20%, the second object's 45° later",
        partial(sessions, Model(coding=0.4, order_rad=0.8)),
        ("coding",),
        (
            replace(_PERMUTED, rows=r"coding\.fast\.main\.object.\.pdi"),
            replace(_ROTATED, rows=r"coding\.fast\.main\.object.\.pdi_rotated"),
            replace(_EQUALISED, rows=r"coding\.fast\.equalised\.object.\.pdi"),
            _SWAPPED,
            _JACKKNIFE,
        ),
        0.2,
        is_planted=True,
    ),
    made_up_design(
        "8 sessions of untuned sites",
        partial(sessions, Model(tuning=(0, 0), n_sessions=8)),
        ("synchrony", "compare"),
        0.1,
    ),
)
