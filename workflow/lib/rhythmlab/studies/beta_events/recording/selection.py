"""Which trials there are, their labels, and which of them are analysed.

A trial's `reason` is empty until something rules it out.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.events import is_bad_span
from rhythmlab.io.tables.text_table import FALSE_WORDS, TRUE_WORDS
from rhythmlab.preparation.trials import rule_out
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.studies.beta_events.params import Selection

_SAME_TRIAL_S = 0.05
_COLUMNS = ["onset_s", "label", "amplitude", "fitted_detection", "reason"]


def list_trials(
    recording: Continuous | Trials, conditions: tuple[str, str], settings: Selection
) -> pd.DataFrame:
    if isinstance(recording, Trials):
        trials = _stored_trials(recording, conditions, settings)
    else:
        events = recording.events[~is_bad_span(recording.events)]
        if events.empty:
            raise InputError(
                f"{recording.path}: has no events to cut trials around. Name an events table in "
                "the sheet's `events` column or, if it holds trials, set read.labels or read.axes."
            )
        if settings.selection == "matched":
            from rhythmlab.studies.beta_events.recording.mouse_selection import score_session

            trials = score_session(events, settings, recording.path)
        else:
            trials = _event_trials(events, conditions, recording.path)
    return trials.reindex(columns=_COLUMNS).assign(trial=np.arange(len(trials)))


def apply_selection(
    trials: pd.DataFrame, settings: Selection, rng: Callable[[], np.random.Generator]
) -> None:
    """The last step, so that it picks among usable trials."""
    usable = trials[trials["reason"] == ""]
    if settings.selection == "last":
        from_end = usable.groupby("label").cumcount(ascending=False)
        early = trials.index.isin(from_end.index[from_end >= settings.last_n])
        rule_out(trials, early, f"not among the last {settings.last_n}")
    elif settings.selection == "matched":
        from rhythmlab.studies.beta_events.recording.mouse_selection import match_amplitudes

        kept = match_amplitudes(
            usable["amplitude"].to_numpy(),
            usable["label"].to_numpy() == 1,
            trials["amplitude"].max(),
            settings.amplitude_bins,
            rng(),
        )
        rule_out(trials, trials.index.isin(usable.index[~kept]), "amplitude not matched")


def code_labels(labels: Sequence[str], conditions: tuple[str, str], source: Path) -> Array:
    """1 for the first condition, 0 for the second, and NaN for any other label."""
    folded = [_fold(label) for label in labels]
    named = {_fold(conditions[0]): 1.0, _fold(conditions[1]): 0.0}
    binary = dict.fromkeys(TRUE_WORDS, 1.0) | dict.fromkeys(FALSE_WORDS, 0.0)
    present = set(folded) - {""}
    # Codes such as 1/2 or 0/1/2 could mean anything, so they need to be named.
    if not present & set(named) and not present <= set(binary):
        raise InputError(
            f"{source}: has no trials labelled {conditions[0]} or {conditions[1]} (it has: "
            f"{listing(sorted(set(labels)))}). Name the two to compare in params.conditions."
        )
    codes = named if present & set(named) else binary
    return np.array([codes.get(label, np.nan) for label in folded])


def _fold(label: str) -> str:
    return label.strip().casefold().replace("-", "_").replace(" ", "_").removesuffix(".0")


def _stored_trials(
    recording: Trials, conditions: tuple[str, str], settings: Selection
) -> pd.DataFrame:
    if settings.selection == "matched":
        raise InputError(
            f"{recording.path}: is already cut into trials, with no licks or amplitudes to select "
            "by. Set params.selection to `all` or `last`."
        )
    labels = recording.labels or ("",) * len(recording.data)
    trials = pd.DataFrame({"label": code_labels(labels, conditions, recording.path), "reason": ""})
    if any(labels):
        rule_out(trials, trials["label"].isna(), "in neither condition")
    return trials


def _event_trials(events: pd.DataFrame, conditions: tuple[str, str], source: Path) -> pd.DataFrame:
    labels = events["trial_type"].tolist()
    events = events.assign(label=code_labels(labels, conditions, source), reason="")
    if any(labels) and events["label"].isna().any():
        others = Counter(events["trial_type"][events["label"].isna()])
        counts = listing(f"{count} '{label}'" for label, count in others.items())
        warn(f"{source}: events of neither condition were ignored ({counts}).")
        events = events.dropna(subset="label")
    trials = events.rename(columns={"onset": "onset_s"}).reset_index(drop=True)
    # Equal events are the screening's to merge. These contradict each other.
    is_close = trials["onset_s"].diff() < _SAME_TRIAL_S
    if (clashes := is_close & (trials["label"].diff().abs() > 0)).any():
        raise InputError(
            f"{source}: has two trials at {trials['onset_s'][clashes].iloc[0]:g} s, with different "
            "labels. Remove one from the events."
        )
    if "perceived" in trials:
        rule_out(trials, trials["perceived"] != 1, "not perceived")
    return trials


def report_selection(path: Path, trials: pd.DataFrame, conditions: tuple[str, str]) -> None:
    reasons = Counter(trials["reason"])
    n_kept = reasons.pop("", 0)
    why = listing(f"{count} {reason}" for reason, count in reasons.most_common())
    if n_kept < 2:
        raise InputError(
            f"{path}: only {n_kept} of {len(trials)} trials can be used (left out: {why}). Check "
            f"the events and the channel. At least 2 are needed. {SET_ASIDE}"
        )
    if reasons:
        warn(f"{path}: kept {n_kept} of {len(trials)} trials (left out: {why}).")
    labels = set(trials["label"][trials["reason"] == ""])
    absent = [name for name, code in zip(conditions, (1, 0), strict=True) if code not in labels]
    if absent:
        warn(f"{path}: has no {' or '.join(absent)} trials, so it is left out of their comparison.")
