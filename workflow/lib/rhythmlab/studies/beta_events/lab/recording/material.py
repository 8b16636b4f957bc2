"""What is searched for bursts: spans of a continuous signal, trials, or noise like either.

All three are handed out in blocks, on one axis of samples at the analysed rate.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from rhythmlab.arrays import Array, Streams
from rhythmlab.errors import InputError, suggestion, warn
from rhythmlab.io.recording import Continuous, Trials, end_to_end
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.filters import decimator
from rhythmlab.methods.noise import shaped_noise
from rhythmlab.methods.resample import resample
from rhythmlab.methods.spectral_events import detrend
from rhythmlab.methods.stretches import common_spans, union
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.pieces import Pieces
from rhythmlab.preparation.spans import WHOLE_RECORDING, spans_in_samples
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.beta_events.lab.params import CONTINUOUS, Around, Detection, Stretches
from rhythmlab.studies.beta_events.lab.recording.detectors import Detector, detector_for
from rhythmlab.studies.beta_events.recording.selection import apply_selection, list_trials
from rhythmlab.studies.beta_events.recording.windows import place_windows

_NOWHERE = np.empty((0, 2), int)


@dataclass(frozen=True)
class Block:
    channel: int
    data: Array
    """Rows × samples, detrended, in single precision and at a size that suits that."""
    gain: float
    """What its power must be multiplied by."""
    firsts: Array
    """The place of each row's first sample after the padding."""
    pad: int
    """The samples on either side that only give context."""

    @classmethod
    def of(cls, channel: int, rows: Array, firsts: ArrayLike, pad: int = 0) -> Self:
        level = detrend(np.asarray(rows, float))
        size = float(np.abs(level).max()) or 1
        return cls(channel, (level / size).astype(np.float32), size**2, np.asarray(firsts), pad)

    @property
    def core(self) -> slice:
        return slice(self.pad, self.data.shape[1] - self.pad)

    def places(self) -> Array:
        """Rows × the samples of the core."""
        return np.asarray(self.firsts[:, None] + np.arange(self.data.shape[1] - 2 * self.pad))


@dataclass(frozen=True)
class Material:
    sfreq: float
    detector: Detector
    conditions: list[str]
    searched: list[Array]
    """For each channel, the spans in which bursts can be seen."""
    counted: list[list[Array]]
    """For each channel and condition, those of them that belong to it."""
    blocks: Callable[[], Iterator[Block]]
    offered_s: Array
    """The time of each condition before the screening."""
    trial_samples: int = 0
    """Trial k starts at sample k × (this + 1), so that no burst runs on into the next."""
    start_s: float = 0

    def seconds(self) -> Array:
        """Channels × conditions."""
        return np.array([[np.diff(own).sum() / self.sfreq for own in row] for row in self.counted])


def material_of(
    screened: Screened[Any],
    signals: list[Derived],
    row: Row,
    settings: Stretches,
    detection: Detection,
    streams: Streams,
) -> Material:
    if settings.task == CONTINUOUS:
        found = _continuous(screened, signals, row, settings, detection)
    else:
        found = _trials(
            screened, signals, settings, detection, partial(streams, "matching", row["recording"])
        )
    if not found.seconds().any():
        raise InputError(
            f"{screened.signals.path}: nothing of it can be analysed. Look at its quality figure, "
            f"and at its events. {SET_ASIDE}"
        )
    return found


def trigger_times_s(recording: Continuous | Trials, settings: Around) -> dict[str, Array]:
    events = end_to_end(recording).events
    labels = events["trial_type"].str.casefold()
    found = {
        name: events["onset"][labels == name.casefold()].to_numpy() for name in settings.around
    }
    for name in (name for name, onsets_s in found.items() if not len(onsets_s)):
        warn(
            f"{recording.path}: has no event '{name}', which params.around names. "
            f"{suggestion(name, events['trial_type'])}"
        )
    return found


def _continuous(
    screened: Screened[Any],
    signals: list[Derived],
    row: Row,
    settings: Stretches,
    detection: Detection,
) -> Material:
    raw_sfreq = screened.signals.sfreq
    top_hz = max((settings.max_sfreq_hz or raw_sfreq) / 2.5, 1.5 * detection.fmax_hz)
    slow = decimator(raw_sfreq, top_hz if raw_sfreq >= 5 * top_hz else None)
    sfreq = raw_sfreq / slow.factor
    detector = detector_for(detection, sfreq)
    pad, edge = math.ceil(detector.pad_s * sfreq), math.ceil(detector.edge_s * raw_sfreq)
    pieces = Pieces(screened, signals, slow.reach + pad * slow.factor, slow.factor)

    spans = spans_in_samples(screened.recording, settings, row, settings.around)
    onsets_s = np.concatenate([[], *trigger_times_s(screened.recording, settings).values()])
    around = np.rint((onsets_s[:, None] + settings.around_s) * raw_sfreq).astype(int)
    # Wider than what counts, so that a burst at a condition's edge is seen whole.
    wanted = union(
        (np.concatenate([*spans.values(), around]) + pad * slow.factor * np.array([-1, 1])).clip(
            0, screened.signals.n_samples
        )
    )

    def on_grid(samples: Array) -> Array:
        return union(-(-samples // slow.factor))

    def blocks() -> Iterator[Block]:
        for piece in pieces.over(wanted):
            data = piece.data - piece.data.mean(axis=1, keepdims=True)
            for channel, own in zip(
                piece.rows, slow(data) if slow.factor > 1 else data, strict=True
            ):
                yield Block.of(channel, own[None], [piece.start // slow.factor], pad)

    searched = [
        on_grid(common_spans(union(runs + np.array([edge, -edge])), wanted)) for runs in pieces.runs
    ]
    counted = [[common_spans(own, on_grid(each)) for each in spans.values()] for own in searched]
    offered_s = np.array([np.diff(own).sum() / raw_sfreq for own in spans.values()])
    return Material(sfreq, detector, list(spans), searched, counted, blocks, offered_s)


def _trials(
    screened: Screened[Any],
    signals: list[Derived],
    settings: Stretches,
    detection: Detection,
    rng: Callable[[], np.random.Generator],
) -> Material:
    recording, (first, second) = screened.recording, settings.conditions or ()
    trials = list_trials(recording, (first, second), settings)
    starts, length, start_s = place_windows(screened, trials, settings.window_s, ())
    is_kept = np.zeros((len(signals), len(trials)), bool)
    for kept, signal in zip(is_kept, signals, strict=True):
        faults = screened.reasons(starts, starts + length, signal.involved)
        own = trials.assign(reason=trials["reason"].where(trials["reason"] != "", faults))
        apply_selection(own, settings, rng)
        kept[:] = (own["reason"] == "") & (not screened.why_lost(signal))

    wanted_sfreq = min(recording.sfreq, settings.max_sfreq_hz or recording.sfreq)
    blank, sfreq = resample(np.zeros(length), recording.sfreq, wanted_sfreq)
    spans = (len(blank) + 1) * np.arange(len(trials))[:, None] + [0, len(blank)]

    def blocks() -> Iterator[Block]:
        windows = np.zeros((*is_kept.shape, len(blank)), np.float32)
        for trial in np.flatnonzero(is_kept.any(axis=0)):
            usable = [own for own, kept in zip(signals, is_kept[:, trial], strict=True) if kept]
            parts = [name for own in usable for name in own.parts]
            data = screened.read(
                [own.label for own in usable],
                starts[trial],
                starts[trial] + length,
                judged_by=parts,
            )
            windows[is_kept[:, trial], trial] = detrend(
                resample(data, recording.sfreq, wanted_sfreq)[0]
            )
        for channel in np.flatnonzero(is_kept.any(axis=1)).tolist():
            yield Block.of(channel, windows[channel, is_kept[channel]], spans[is_kept[channel], 0])

    names = trials["label"].map({1: first, 0: second}).fillna(WHOLE_RECORDING).to_numpy()
    conditions = [
        name for name in (first, second, WHOLE_RECORDING) if name in names[is_kept.any(axis=0)]
    ]
    counted = [[spans[kept & (names == name)] for name in conditions] for kept in is_kept]
    n_offered = [(trials["lost"].notna() & (names == name)).sum() for name in conditions]
    if settings.selection != "all":  # what the selection leaves out is no loss
        n_offered = [max(len(own[number]) for own in counted) for number in range(len(conditions))]
    offered_s, searched = (
        np.array(n_offered) * len(blank) / sfreq,
        [spans[kept] for kept in is_kept],
    )
    return Material(
        sfreq,
        detector_for(detection, sfreq),
        conditions,
        searched,
        counted,
        blocks,
        offered_s,
        len(blank),
        start_s,
    )


def noise_like(
    real: Material, freqs_hz: Array, density: Array, duration_s: float, streams: Streams
) -> Material:
    """Gaussian noise with each of the spectra channels × conditions × frequencies, cut as
    `real`."""
    length = real.trial_samples or round(duration_s * real.sfreq)
    pad = 0 if real.trial_samples else math.ceil(real.detector.pad_s * real.sfreq)
    n_rows = math.ceil(duration_s * real.sfreq / length) if real.trial_samples else 1
    firsts = (length + 1) * np.arange(len(real.conditions) * n_rows).reshape(-1, n_rows)
    is_there = real.seconds() > 0

    def blocks() -> Iterator[Block]:
        for channel, condition in np.argwhere(is_there).tolist():
            own: Any = partial(np.interp, xp=freqs_hz, fp=density[channel, condition])
            noise = shaped_noise(
                (n_rows * (length + 2 * pad),),
                real.sfreq,
                own,
                streams(str(channel), str(condition)),
            )
            yield Block.of(channel, noise.reshape(n_rows, -1), firsts[condition], pad)

    spans = firsts[..., None] + np.array([0, length])
    counted = [
        [own if there else _NOWHERE for own, there in zip(spans, row, strict=True)]
        for row in is_there
    ]
    return replace(
        real, searched=[np.concatenate(own) for own in counted], counted=counted, blocks=blocks
    )
