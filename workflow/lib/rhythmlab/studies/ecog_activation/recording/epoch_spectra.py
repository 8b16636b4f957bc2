"""A run's epochs, read one at a time: their faults, their spectra and their movement monitor."""

from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, tally
from rhythmlab.io.recording import Continuous
from rhythmlab.methods.activation import welch_power
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.screening.losses import count_losses, warn_if_uneven
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.ecog_activation import params
from rhythmlab.studies.ecog_activation.params import Epochs
from rhythmlab.studies.ecog_activation.recording.montage import Montage

_NOTCH_HALF_WIDTH_HZ, _NOTCH_ORDER, _NOTCH_MARGIN_S = 3, 3, 0.5
_EXCERPT_S, _EXCERPT_SFREQ = 14, 250


def epoch_faults(
    screened: Screened[Continuous], names: list[str], epochs: pd.DataFrame, length: int
) -> pd.DataFrame:
    """Epochs × channels: why each cannot be used; empty where it can."""
    starts = epochs["start"].to_numpy()
    return pd.DataFrame({name: screened.reasons(starts, starts + length, [name]) for name in names})


def by_trial(faults: pd.DataFrame, epochs: pd.DataFrame) -> pd.DataFrame:
    """A cue and its rest are kept or lost together."""
    return faults.groupby(epochs["trial"]).max()


def rule_out_trials(
    path: Path, trials: pd.DataFrame, faults: pd.DataFrame, epochs: pd.DataFrame
) -> pd.DataFrame:
    """The trials with their reasons, and with `lost` for those that could have been used."""
    sides = epochs.assign(
        recording="",
        part=np.where(epochs["is_rest"], "rests", "cues"),
        lost=(faults != "").any(axis=1),
    )
    warn_if_uneven(count_losses(sides), "part", f"{path}: its cues and rests")
    found = trials["trial"].map(by_trial(faults, epochs).max(axis=1))
    return trials.assign(
        reason=found.fillna(trials["reason"]), lost=(found != "").astype(float).where(found.notna())
    )


def referenced_spectra(
    screened: Screened[Continuous],
    montage: Montage,
    starts: pd.Series,
    length: int,
    settings: Epochs,
) -> Array:
    """Epochs × electrodes × hertz."""
    recording = screened.recording
    top_hz, power = min(params.TOP_HZ, int(recording.sfreq / 2)), []
    for start in starts:
        data = montage(screened.read(montage.good, start, start + length))
        power.append(
            welch_power(data, recording.sfreq, settings.segment_s, settings.overlap_s, top_hz)
        )
    return np.array(power, dtype=np.float32)


def list_epochs(
    recording: Continuous, trials: pd.DataFrame, start_s: float, length: int
) -> pd.DataFrame:
    """A row for each usable cue, and one for its rest."""
    usable = trials[trials["reason"] == ""]
    if usable.empty:
        raise InputError(
            f"{recording.path}: has no usable trial ({tally(trials['reason'])}). Check the events "
            f"and params.window_s. {SET_ASIDE}"
        )
    rests = usable.assign(onset_s=usable["rest_onset_s"], is_rest=True).dropna(subset="onset_s")
    epochs = pd.concat([usable.assign(is_rest=usable["trial_type"] == params.PASSIVE), rests])
    starts = np.rint((epochs["onset_s"] + start_s) * recording.sfreq).astype(int)
    epochs = epochs.assign(start=starts.clip(upper=recording.n_samples - length))
    return epochs.sort_values("start", ignore_index=True)[
        ["trial", "trial_type", "is_rest", "start", "correct"]
    ]


def monitor_level(
    recording: Continuous, kind: str, picks: list[int], start: int, length: int, line_hz: float
) -> float:
    """The glove's mean position, or the EMG's mean square after the notches."""
    if kind != "emg":
        return float(recording.read(picks, start, start + length).mean()) if kind else np.nan
    from rhythmlab.methods.filters import butterworth

    margin = round(_NOTCH_MARGIN_S * recording.sfreq)
    first = max(start - margin, 0)
    data = recording.read(picks, first, min(start + length + margin, recording.n_samples))
    emg = data[0] - data[1] if len(picks) == 2 else data[0]
    for centre_hz in line_hz * np.arange(1, 4):
        edges_hz = (centre_hz - _NOTCH_HALF_WIDTH_HZ, centre_hz + _NOTCH_HALF_WIDTH_HZ)
        if edges_hz[1] < recording.sfreq / 2:
            emg = butterworth(emg, recording.sfreq, edges_hz, "bandstop", _NOTCH_ORDER)
    return float(emg[start - first :][:length].var())


def excerpt(recording: Continuous, montage: Montage, from_s: float) -> Array:
    """Time, and then each good electrode, thinned to what a figure can show."""
    picks = [recording.channels.index(name) for name in montage.good]
    start = max(0, round((from_s - 1) * recording.sfreq))
    stop = min(start + round(_EXCERPT_S * recording.sfreq), recording.n_samples)
    data, step = recording.read(picks, start, stop), max(1, int(recording.sfreq / _EXCERPT_SFREQ))
    return np.vstack([np.arange(start, stop) / recording.sfreq, montage(data)])[:, ::step].astype(
        np.float32
    )
