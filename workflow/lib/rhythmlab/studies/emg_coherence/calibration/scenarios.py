"""Each of the study's tests and intervals, and the experiments that it faces."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from rhythmlab.scenarios import Probe, Scenario, interval
from rhythmlab.studies.emg_coherence.calibration.experiments import strangers, subjects
from rhythmlab.studies.experiments import made_up_design

_BROAD = "freq_hz in (20, 27, 34, 41)"
_CONTRAST = r"\w+ / \w+\."
_SHUFFLE = Probe("Coherence at the peak: epochs shuffled", "added", "", "peaks", "p_shuffle")
_UNRELATED = (
    Probe(
        "Coherence of broadband signals: significance level",
        "paper",
        _BROAD,
        "coherence",
        use_instead=_SHUFFLE.test,
    ),
    Probe(
        "Coherence at the peak: significance level", "paper", "", "peaks", use_instead=_SHUFFLE.test
    ),
    _SHUFFLE,
)
_EPOCHS = interval(
    "|C| at the peak: jackknife of whole epochs",
    "added",
    "",
    table="peaks",
    column="epochs_ci_low",
    truth=0.4,
)
_JACKKNIFE = (
    replace(
        _EPOCHS,
        test="|C| of broadband signals: jackknife",
        origin="paper",
        rows=_BROAD,
        table="coherence",
        column="magnitude_ci_low",
    ),
    replace(
        _EPOCHS,
        test="|C| at the peak: jackknife",
        origin="paper",
        column="magnitude_ci_low",
        use_instead=_EPOCHS.test,
    ),
    _EPOCHS,
    *(
        interval(
            f"{signal.upper()} power {where}: jackknife",
            "paper",
            rows,
            table=table,
            column=f"{signal}_power_ci_low",
            estimate=(f"{signal}_power_per_hz", "freq_hz"),
            use_instead=instead,
        )
        for signal in ("lfp", "emg")
        for where, rows, table, instead in (
            ("of broadband signals", _BROAD, "coherence", ""),
            ("at the peak", "", "peaks", "Power: across bouts"),
        )
    ),
)
_BOUTS = Probe("Locking: across bouts", "added", f"{_CONTRAST}coherence_difference_across_bouts")
_POWER_BOUTS = Probe("Power: across bouts", "added", f"{_CONTRAST}lfp_.*_across_bouts")
_LOCKING = Probe("Locking: epochs permuted", "added", f"{_CONTRAST}coherence_ratio")
_POWER = Probe(
    "Power: epochs permuted", "added", f"{_CONTRAST}lfp_.*_ratio", use_instead=_POWER_BOUTS.test
)
_SUBJECTS = Probe("Locking: over subjects", "added", f"{_CONTRAST}coherence_difference")
_POWER_SUBJECTS = Probe(
    "Power: over subjects", "added", f"{_CONTRAST}lfp_.*_subjects", use_instead=_POWER_BOUTS.test
)
_EACH = "unit != '' and contrast == 'reward / none' and measure"
_ONE = replace(
    _LOCKING,
    test="Locking in one subject: epochs permuted",
    table="comparisons",
    rows=f"{_EACH} == 'coherence'",
)
_ONE_POWER = replace(
    _POWER,
    test="Power in one subject: epochs permuted",
    table="comparisons",
    rows=f"{_EACH} != 'coherence'",
)


def _with_intervals(*tests: Probe, truth: float) -> Iterator[Probe]:
    for test in tests:
        yield test
        yield test.interval(truth)


# With no effect, ratios are 1 and differences are 0.
_COMPARED = (
    *_with_intervals(_LOCKING, _ONE, _POWER, _ONE_POWER, _POWER_BOUTS, _POWER_SUBJECTS, truth=1),
    *_with_intervals(_BOUTS, _SUBJECTS, truth=0),
    interval("Means over subjects: t", "added", r"[^/]*"),
)
_STAGES = ("spectra", "compare")

SCENARIOS = (
    Scenario(
        "steady",
        "6 subjects with a 9 Hz rhythm and a |C| of 0.4, in six bouts of 12 s without reward and "
        "4 s with it",
        partial(subjects, magnitude=0.4),
        _STAGES,
        (*_JACKKNIFE, *_COMPARED),
        0.6,
    ),
    Scenario(
        "drift",
        "The same, with an LFP whose gain wanders and fades, and small artefacts",
        partial(subjects, magnitude=0.4, drifts=True),
        _STAGES,
        _COMPARED,
    ),
    Scenario(
        "sessions",
        "The same with a |C| of 0.15, and two more files of each subject without reward",
        partial(subjects, magnitude=0.15, n_files=3),
        _STAGES,
        _COMPARED,
        0.4,
    ),
    Scenario(
        "unrelated",
        "Two unrelated rhythms",
        partial(subjects, magnitude=0),
        _STAGES,
        (*_UNRELATED, *_COMPARED),
        0.5,
    ),
    Scenario(
        "slowing",
        "An LFP of 1/f noise, and whisking that slows to 7.5 Hz with reward",
        partial(subjects, magnitude=0, slows=True),
        _STAGES,
        (*_UNRELATED, *_COMPARED),
        0.5,
    ),
    Scenario(
        "real",
        "eegmat: the alpha rhythms of different people, with made-up bouts",
        strangers,
        _STAGES,
        (*_UNRELATED, *_COMPARED),
        0.5,
        "eegmat",
    ),
    Scenario(
        "planted",
        "6 subjects whose |C| rises from 0.2 to 0.3 with reward",
        partial(subjects, magnitude=0.2, ratio=1.5),
        _STAGES,
        (_LOCKING, _BOUTS, _SUBJECTS),
        0.4,
        is_planted=True,
    ),
    made_up_design(
        "10 subjects with a |C| of 0.4",
        partial(subjects, magnitude=0.4, n_subjects=10),
        _STAGES,
        0.2,
    ),
)
