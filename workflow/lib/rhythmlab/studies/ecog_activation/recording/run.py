"""The electrodes and trials of one run that are analysed.

The paper sets every electrode against the others on the same trials. So a trial with a fault on one
electrode is lost to all, and an electrode that would cost too many is left out first.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, tally, warn
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.screening.losses import count_losses, warn_if_uneven
from rhythmlab.screening.screened import spoils_too_many
from rhythmlab.studies.ecog_activation.params import FEWEST_ELECTRODES, Epochs
from rhythmlab.studies.ecog_activation.recording.trials import list_epochs, list_trials

_MOST_TRIALS_LOST = 0.2


@dataclass(frozen=True)
class Run:
    prepared: Prepared[Continuous]
    good: list[str]
    """The electrodes that are kept."""
    signals: list[Derived]
    """Those that are mapped: electrodes against their reference, or bipolar pairs."""
    trials: pd.DataFrame
    """All of them, with the `reason` for any that is left out."""
    epochs: pd.DataFrame
    """The usable cues and rests, each with the sample at which it will `start`."""
    epoch_samples: int

    def read(self, start: int, stop: int) -> Array:
        """Signals × samples."""
        labels = [signal.label for signal in self.signals]
        return self.prepared.read(labels, start, stop, judged_by=self.good)


def select_run(prepared: Prepared[Any], row: Row, settings: Epochs) -> Run:
    recording = prepared.recording
    start_s, stop_s = settings.window_s
    length = round((stop_s - start_s) * recording.sfreq)
    trials = list_trials(recording, row, settings)
    epochs = list_epochs(recording, trials, start_s, length)
    electrodes = [signal.name for signal in prepared.requested["brain"]]

    faults = _faults(prepared, electrodes, epochs, length)
    prepared = prepared.without(_too_costly(prepared, _by_trial(faults, epochs)))
    good = [name for name in electrodes if name not in prepared.faults]
    signals = [signal for signal in prepared.brain if not prepared.why_lost(signal)]
    if len(signals) < FEWEST_ELECTRODES:
        kind = "bipolar pairs" if prepared.reference.pairs else "electrodes"
        raise InputError(
            f"{recording.path}: has under {FEWEST_ELECTRODES} good {kind} to map (left out: "
            f"{tally(map(prepared.why_lost, prepared.brain))}). Check params.electrodes. "
            f"{SET_ASIDE}"
        )

    faults = _faults(prepared, good, epochs, length)
    _warn_if_rests_differ(recording, epochs, faults)
    found = trials["trial"].map(_by_trial(faults, epochs).max(axis=1))
    trials["reason"] = found.fillna(trials["reason"])
    trials["lost"] = (found != "").astype(float).where(found.notna())
    epochs = list_epochs(recording, trials, start_s, length)
    return Run(prepared, good, signals, trials, epochs, length)


def _faults(
    prepared: Prepared[Any], electrodes: list[str], epochs: pd.DataFrame, length: int
) -> pd.DataFrame:
    """Epochs × electrodes: why each cannot be used; empty where it can."""
    starts = epochs["start"].to_numpy()
    return pd.DataFrame(
        {name: prepared.reasons(starts, starts + length, [name]) for name in electrodes}
    )


def _by_trial(faults: pd.DataFrame, epochs: pd.DataFrame) -> pd.DataFrame:
    """A cue and its rest are kept or lost together."""
    return faults.groupby(epochs["trial"]).max()


def _too_costly(prepared: Prepared[Any], faults: pd.DataFrame) -> dict[str, str]:
    """From trials × electrodes: those that spoil too many trials, and why."""
    faults = faults.drop(columns=list(prepared.faults), errors="ignore")
    is_costly = spoils_too_many(faults.to_numpy().T != "", _MOST_TRIALS_LOST)
    reasons = {}
    for name in faults.columns[is_costly]:
        commonest = faults[name][faults[name] != ""].mode()[0]
        reasons[name] = f"{commonest} in many trials"
    if reasons:
        named = listing(f"{name} ({reason})" for name, reason in reasons.items())
        warn(f"{prepared.signals.path}: channels left out: {named}.")
    return reasons


def _warn_if_rests_differ(
    recording: Continuous, epochs: pd.DataFrame, faults: pd.DataFrame
) -> None:
    sides = epochs.assign(
        recording="",
        part=np.where(epochs["is_rest"], "rests", "cues"),
        lost=(faults != "").any(axis=1),
    )
    warn_if_uneven(count_losses(sides), "part", f"{recording.path}: its cues and rests")
