"""A session's trials, spikes and LFP, whichever way they were stored."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd
from scipy import fft

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, suggestion, warn
from rhythmlab.io.events import is_bad_span
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.side_tables import read_transfer_function
from rhythmlab.methods.filters import butterworth
from rhythmlab.methods.resample import resample
from rhythmlab.methods.stretches import dead_samples
from rhythmlab.studies.phase_coding.params import Conditioning, Frequencies, Timeline

OBJECT_COLUMNS = ("object1", "object2")
_KERNEL_REACH_S, _FILTER_REACH_S = 0.5, 1.5
_FLAT_S = 0.2
_FILTER_ORDER = 3  # a band-pass doubles it, to the paper's six
_TRIALS_PER_BLOCK = 32
_ELECTRODES_KEPT = 12


@dataclass(frozen=True)
class Spikes:
    """In order of time within the trial."""

    trial: Array
    time_s: Array

    def where(self, chosen: Array) -> "Spikes":
        return Spikes(self.trial[chosen], self.time_s[chosen])


@dataclass(frozen=True)
class Lfp:
    residual: Array
    """Trials × samples, less the evoked potential; 0 on trials that are not usable."""
    evoked: Array
    usable: Array
    sfreq: float
    start_s: float

    def position(self, time_s: Array) -> Array:
        return (time_s - self.start_s) * self.sfreq

    def samples_within(self, interval_s: tuple[float, float]) -> slice:
        start, stop = np.rint(self.position(np.array(interval_s))).astype(int)
        return slice(max(start, 0), stop)


class Session:
    """`trials` holds the usable ones. Spikes and LFP count trials by their position in it."""

    def __init__(
        self,
        recording: Continuous | Trials,
        timeline: Timeline,
        conditioning: Conditioning,
        top: Frequencies,
    ) -> None:
        self.recording, self.timeline, self._conditioning = recording, timeline, conditioning
        self._check_rate(top)
        self.all_trials = self._list_trials()
        self.trials = self.all_trials[self.all_trials["reason"] == ""].reset_index(drop=True)
        self.correct = (self.trials["correct"] == 1).to_numpy()
        left_out = Counter(self.all_trials["reason"][self.all_trials["reason"] != ""])
        why = listing(f"{count} {reason}" for reason, count in left_out.items())
        if self.correct.sum() < 2:
            raise InputError(
                f"{recording.path}: has under two usable correct trials (left out: {why})."
            )
        if left_out:
            warn(
                f"{recording.path}: kept {len(self.trials)} of {len(self.all_trials)} trials (left "
                f"out: {why})."
            )
        self.electrodes = [
            c for c, kind in zip(recording.channels, recording.kinds, strict=True) if kind != "stim"
        ]
        self.spikes = self._pool_spikes()
        self.lfp = lru_cache(_ELECTRODES_KEPT)(self._load_lfp)

    def unit(self, electrode: str) -> str:
        unit = self.recording.units[self.recording.channels.index(electrode)]
        return "µV" if unit == "V" else unit

    def _check_rate(self, top: Frequencies) -> None:
        nyquist_hz = min(self.recording.sfreq, self._conditioning.max_sfreq_hz) / 2
        band = self._conditioning.filter_hz
        # The kernel is an octave wide, and must not reach its own mirror image.
        if top.fmax_hz > nyquist_hz / 1.5 or (band and band[1] >= nyquist_hz):
            raise InputError(
                f"{self.recording.path}: at {2 * nyquist_hz:g} Hz it needs params.fmax_hz of at "
                "most "
                f"{nyquist_hz / 1.5:.0f}, and params.filter_hz to end below {nyquist_hz:g}."
            )

    def _list_trials(self) -> pd.DataFrame:
        recording, (start_s, stop_s) = self.recording, self.timeline.trial_s
        if isinstance(recording, Trials):
            if recording.tmin is None:
                raise InputError(
                    f"{recording.path}: give the time of its trials' first sample as read.tmin."
                )
            end_s = recording.tmin + recording.data.shape[2] / recording.sfreq
            if start_s < recording.tmin - 1e-9 or stop_s > end_s + 1e-9:
                raise InputError(
                    f"{recording.path}: its trials run from {recording.tmin:g} to {end_s:g} s, "
                    "which "
                    "does not cover params.trial_s. Check that and read.tmin."
                )
            trials = recording.columns.reindex(range(len(recording.data))).assign(onset=np.nan)
            if recording.labels and "object1" not in trials:
                trials["object1"] = recording.labels
            reasons = {}
        else:
            trials = recording.events[~is_bad_span(recording.events)].reset_index(drop=True)
            if trials.empty:
                raise InputError(
                    f"{recording.path}: has no trials. Name an events table in the sheet."
                )
            # On the sample at which the LFP is cut, so that spikes and LFP share a clock exactly.
            trials["onset"] = np.rint(trials["onset"] * recording.sfreq) / recording.sfreq
            first_s, last_s = trials["onset"].to_numpy() + np.array([[start_s], [stop_s]])
            reasons = {
                "outside the recording": (first_s < 0) | (last_s > recording.duration_s),
                "BAD span": recording.in_bad_span(
                    first_s - _KERNEL_REACH_S, last_s + _KERNEL_REACH_S
                ),
                "repeated onset": trials["onset"].duplicated(),
            }
        has_outcome = "correct" in trials and trials["correct"].notna().any()
        trials = trials.assign(**{column: trials.get(column, "") for column in OBJECT_COLUMNS})
        trials = trials.assign(
            correct=trials["correct"] if has_outcome else 1.0, has_outcome=has_outcome
        )
        if (trials["object1"] == "").all():
            warn(f"{recording.path}: its trials have no object1, so information is not measured.")
        for column in OBJECT_COLUMNS:
            reasons[f"no {column}"] = (trials[column] == "") & (trials[column] != "").any()
        reasons["no outcome"] = trials["correct"].isna()
        trials = trials.assign(
            trial=trials.index, reason=np.select(list(reasons.values()), list(reasons), "")
        )
        return trials[["trial", "onset", *OBJECT_COLUMNS, "correct", "has_outcome", "reason"]]

    def _pool_spikes(self) -> dict[str, Spikes]:
        """All of an electrode's units together, as multi-unit activity."""
        recording, (start_s, stop_s) = self.recording, self.timeline.trial_s
        if recording.spikes is None:
            warn(f"{recording.path}: has no spikes, so only the LFP is analysed.")
            return {}
        known = [
            *self.electrodes,
            *([] if recording.electrodes is None else recording.electrodes.index),
        ]
        spelling = {name.casefold(): name for name in reversed(known)}
        names = recording.spikes["electrode"].str.casefold().map(spelling)
        if names.isna().any():
            name = recording.spikes["electrode"][names.isna()].iloc[0]
            raise InputError(
                f"{recording.path}: has spikes on '{name}', which is neither a channel nor in the "
                f"electrodes table. {suggestion(name, known)}"
            )
        if isinstance(recording, Continuous):
            if outside := int((~recording.spikes["time"].between(0, recording.duration_s)).sum()):
                warn(
                    f"{recording.path}: {outside} spikes lie outside the recording, and were "
                    "ignored."
                )
        elif recording.spikes["time"].abs().median() > 10 * max(-start_s, stop_s):
            raise InputError(
                f"{recording.path}: convert its spike times to seconds from the first object."
            )
        pooled = {name: Spikes(np.empty(0, int), np.empty(0)) for name in self.electrodes}
        for name, own in recording.spikes.groupby(names, sort=False):
            if isinstance(recording, Trials):
                trial = pd.Index(self.trials["trial"]).get_indexer(own["trial"])
                spikes = Spikes(trial, own["time"].to_numpy()).where(trial >= 0)
            else:
                times_s, onsets_s = np.sort(own["time"]), self.trials["onset"].to_numpy()
                first, last = (
                    np.searchsorted(times_s, onsets_s + edge_s) for edge_s in (start_s, stop_s)
                )
                trial = np.repeat(np.arange(len(onsets_s)), last - first)
                index = np.concatenate([np.arange(a, b) for a, b in zip(first, last, strict=True)])
                spikes = Spikes(trial, times_s[index] - onsets_s[trial])
            spikes = spikes.where((spikes.time_s >= start_s) & (spikes.time_s < stop_s))
            pooled[name] = spikes.where(np.argsort(spikes.time_s, kind="stable"))
        return pooled

    def _load_lfp(self, electrode: str) -> Lfp | None:
        """None if the electrode is marked bad, or is flat or NaN on most correct trials."""
        recording, (start_s, stop_s) = self.recording, self.timeline.trial_s
        if electrode not in self.electrodes or electrode in recording.bad_channels:
            return None
        blocks, usable = [], []
        for block in range(0, len(self.trials), _TRIALS_PER_BLOCK):
            raw, first_s = self._cut(
                recording.channels.index(electrode), self.trials[block : block + _TRIALS_PER_BLOCK]
            )
            inside = slice(
                round((start_s - first_s) * recording.sfreq),
                round((stop_s - first_s) * recording.sfreq),
            )
            flat = max(3, round(_FLAT_S * recording.sfreq))
            fine = np.array(
                [np.isfinite(t).all() and not dead_samples(t[inside], flat).any() for t in raw]
            )
            raw[~fine] = 0
            clean, sfreq = self._condition(raw * (1e6 if self.unit(electrode) == "µV" else 1))
            first = max(0, int((start_s - _KERNEL_REACH_S - first_s) * sfreq))
            blocks.append(
                clean[:, first : int((stop_s + _KERNEL_REACH_S - first_s) * sfreq) + 1].astype(
                    np.float32
                )
            )
            usable.append(fine)
        data, is_usable = np.concatenate(blocks), np.concatenate(usable)
        if (is_usable & self.correct).sum() < max(2, self.correct.sum() / 2):
            return None
        if not is_usable.all():
            warn(
                f"{recording.path}: {electrode} is flat or NaN on {(~is_usable).sum()} trials, "
                "which it skips."
            )
        evoked = data[is_usable & self.correct].mean(axis=0, dtype=float).astype(np.float32)
        data[is_usable] -= evoked
        return Lfp(data, evoked, is_usable, sfreq, first_s + first / sfreq)

    def _cut(self, channel: int, trials: pd.DataFrame) -> tuple[Array, float]:
        """Trials × samples with room for the filters, and the time of the first sample."""
        recording = self.recording
        if isinstance(recording, Trials):
            return recording.data[trials["trial"].to_numpy(), channel], float(recording.tmin or 0)
        margin_s = _KERNEL_REACH_S + _FILTER_REACH_S
        before, after = (
            round(s * recording.sfreq) for s in np.add(self.timeline.trial_s, [-margin_s, margin_s])
        )
        rows = []
        for onset in np.rint(trials["onset"].to_numpy() * recording.sfreq).astype(int):
            start, stop = max(onset + before, 0), min(onset + after, recording.n_samples)
            missing = (start - onset - before, onset + after - stop)
            rows.append(np.pad(recording.read([channel], start, stop)[0], missing, "reflect"))
        return np.array(rows), before / recording.sfreq

    @cached_property
    def _transfer_functions(self) -> list[tuple[Array, Array, Array]]:
        return [read_transfer_function(path) for path in self._conditioning.files()]

    def _condition(self, raw: Array) -> tuple[Array, float]:
        settings = self._conditioning
        data, sfreq = resample(
            raw, self.recording.sfreq, min(self.recording.sfreq, settings.max_sfreq_hz)
        )
        data = data - data.mean(axis=1, keepdims=True)
        for known_hz, gain, phase_rad in self._transfer_functions:
            n_fft = fft.next_fast_len(2 * data.shape[1], real=True)
            freqs_hz = fft.rfftfreq(n_fft, 1 / sfreq)
            response = np.interp(freqs_hz, known_hz, gain) * np.exp(
                1j * np.interp(freqs_hz, known_hz, phase_rad)
            )
            data = fft.irfft(fft.rfft(data, n_fft) / response, n_fft)[:, : data.shape[1]]
        if settings.filter_hz:
            data = butterworth(data, sfreq, settings.filter_hz, "bandpass", _FILTER_ORDER)
        return data, sfreq
