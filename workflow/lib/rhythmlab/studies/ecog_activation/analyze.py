"""One run: the spectrum of every epoch on every good electrode, against the common average."""

from collections import Counter

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous, continuous
from rhythmlab.job import Job
from rhythmlab.methods.activation import welch_power
from rhythmlab.methods.stretches import dead_samples
from rhythmlab.studies.ecog_activation import params
from rhythmlab.studies.ecog_activation.channels import (
    brain_channels,
    judge_channels,
    monitor_channels,
    place_channels,
)
from rhythmlab.studies.ecog_activation.check import WANTED
from rhythmlab.studies.ecog_activation.trials import list_trials

_FLAT_S = 0.2
_NOTCH_HALF_WIDTH_HZ, _NOTCH_ORDER, _NOTCH_MARGIN_S = 3, 3, 0.5
_EXCERPT_S, _EXCERPT_SFREQ = 14, 250


def run(job: Job) -> None:
    settings, read = job.settings(params.Epochs), job.settings(Read)
    recording = continuous(open_recording(job.row, read, WANTED))
    trials = list_trials(
        recording, settings, is_feedback=job.row.get("condition", "").casefold() == params.FEEDBACK
    )
    monitor_kind, monitor = monitor_channels(recording, job.settings(params.Monitor))
    picks = brain_channels(recording, job.settings(params.Channels), monitor)
    length = round((settings.window_s[1] - settings.window_s[0]) * recording.sfreq)
    epochs = _epochs(recording, trials, settings.window_s[0], length)
    # Two passes over the file, so that only one epoch is in memory at a time.
    sizes, dead = (
        np.zeros((len(epochs), len(picks))),
        np.zeros((len(epochs), len(picks)), dtype=bool),
    )
    for row, start in enumerate(epochs["start"]):
        data = recording.read(picks, start, start + length)
        dead[row] = [
            dead_samples(trace, max(3, round(_FLAT_S * recording.sfreq))).any() for trace in data
        ]
        sizes[row] = np.nan_to_num(data, posinf=0, neginf=0).std(axis=1)
    channels = judge_channels(
        recording,
        picks,
        sizes,
        dead,
        job.row.get("bad_channels", ""),
        job.settings(params.Channels),
    )
    is_good = (channels["reason"] == "").to_numpy()
    good = np.array(picks)[is_good].tolist()
    trials.loc[trials["trial"].isin(epochs["trial"][dead[:, is_good].any(axis=1)]), "reason"] = (
        "flat or NaN"
    )
    epochs = _epochs(recording, trials, settings.window_s[0], length)
    if left_out := Counter(filter(None, trials["reason"])):
        warn(
            f"{recording.path}: trials left out: "
            f"{listing(f'{n} {why}' for why, n in left_out.items())}."
        )

    top_hz, power = min(params.TOP_HZ, int(recording.sfreq / 2)), []
    for start in epochs["start"]:
        data = recording.read(good, start, start + length)
        power.append(
            welch_power(
                data - data.mean(axis=0),
                recording.sfreq,
                settings.segment_s,
                settings.overlap_s,
                top_hz,
            )
        )
    line_hz = job.settings(params.Monitor).line_hz
    levels = [
        _monitor_level(recording, monitor_kind, monitor, start, length, line_hz)
        for start in epochs["start"]
    ]
    job.save_bundle(
        trials=trials,
        epochs=epochs.assign(monitor=levels),
        channels=channels,
        power=np.array(power, dtype=np.float32),
        positions=place_channels(recording, channels["electrode"].tolist()),
        excerpt=_excerpt(
            recording, good, epochs["start"].iloc[0] / recording.sfreq - settings.window_s[0]
        ),
        about={
            "path": str(recording.path),
            "sfreq": recording.sfreq,
            "unit": recording.units[good[0]],
            "kind": recording.kinds[good[0]],
            "monitor": monitor_kind,
            "space": (job.row.get("position_space") or read.position_space or "").casefold(),
            "window_s": settings.window_s,
        },
    )


def _epochs(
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


def _monitor_level(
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


def _excerpt(recording: Continuous, good: list[int], from_s: float) -> Array:
    """Time, and then each good electrode, thinned to what a figure can show."""
    start = max(0, round((from_s - 1) * recording.sfreq))
    stop = min(start + round(_EXCERPT_S * recording.sfreq), recording.n_samples)
    data, step = recording.read(good, start, stop), max(1, int(recording.sfreq / _EXCERPT_SFREQ))
    return np.vstack([np.arange(start, stop) / recording.sfreq, data - data.mean(axis=0)])[
        :, ::step
    ].astype(np.float32)
