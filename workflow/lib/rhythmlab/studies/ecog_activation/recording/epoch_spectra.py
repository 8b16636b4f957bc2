"""A run's epochs, read one at a time: their sizes, their spectra and their movement monitor."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing
from rhythmlab.io.recording import Continuous
from rhythmlab.methods.activation import welch_power
from rhythmlab.methods.stretches import dead_samples
from rhythmlab.studies.ecog_activation import params
from rhythmlab.studies.ecog_activation.params import Epochs

_FLAT_S = 0.2
_NOTCH_HALF_WIDTH_HZ, _NOTCH_ORDER, _NOTCH_MARGIN_S = 3, 3, 0.5
_EXCERPT_S, _EXCERPT_SFREQ = 14, 250


def survey_epochs(
    recording: Continuous, picks: list[int], starts: pd.Series, length: int
) -> tuple[Array, Array]:
    """Epochs × channels: the standard deviation, and whether any of it is flat or NaN."""
    sizes, dead, shortest_flat = [], [], max(3, round(_FLAT_S * recording.sfreq))
    for start in starts:
        data = recording.read(picks, start, start + length)
        dead.append([dead_samples(trace, shortest_flat).any() for trace in data])
        sizes.append(np.nan_to_num(data, posinf=0, neginf=0).std(axis=1))
    return np.array(sizes), np.array(dead)


def referenced_spectra(
    recording: Continuous, good: list[int], starts: pd.Series, length: int, settings: Epochs
) -> Array:
    """Epochs × electrodes × hertz, against the common average."""
    top_hz, power = min(params.TOP_HZ, int(recording.sfreq / 2)), []
    for start in starts:
        data = recording.read(good, start, start + length)
        data = data - data.mean(axis=0)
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
            f"{recording.path}: has no usable trial ({listing(trials['reason'].unique())}). Check "
            "the events and params.window_s."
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


def excerpt(recording: Continuous, good: list[int], from_s: float) -> Array:
    """Time, and then each good electrode, thinned to what a figure can show."""
    start = max(0, round((from_s - 1) * recording.sfreq))
    stop = min(start + round(_EXCERPT_S * recording.sfreq), recording.n_samples)
    data, step = recording.read(good, start, stop), max(1, int(recording.sfreq / _EXCERPT_SFREQ))
    return np.vstack([np.arange(start, stop) / recording.sfreq, data - data.mean(axis=0)])[
        :, ::step
    ].astype(np.float32)
