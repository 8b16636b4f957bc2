"""One pass over a recording, a piece at a time, that measures all that the detectors need."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from rhythmlab.arrays import Array
from rhythmlab.io.recording import Continuous
from rhythmlab.screening.bridges import Likeness
from rhythmlab.screening.dead import DeadStretches
from rhythmlab.screening.hum import MeanSpectrum, is_near_mains
from rhythmlab.screening.repeats import landmarks
from rhythmlab.screening.rules import ScreeningRules

HOP_S = 0.25
"""Windows are twice this long."""
# On the axis of bands. The fast ones are octaves.
SLOW = 0
MIDDLE = 1
FAST = slice(2, None)
_PIECE_VALUES = 1 << 21
_MIDDLE_HZ = (8.0, 30.0)
_BURST_REACH_HZ = 10.0


@dataclass(frozen=True)
class Survey:
    names: list[str]
    hop: int
    edges_hz: Array
    windows: Array
    """Windows × (start, centre, stop), in samples."""
    power: Array
    """Channels × windows × bands; NaN where much of the window is dead or marked."""
    level: Array
    """Channels × windows: the mean."""
    slow_bins: Array
    """Channels × windows × frequencies, kept only if the eyes are recorded."""
    dead: list[DeadStretches]
    likeness: Likeness
    spectrum: MeanSpectrum
    landmarks: Array

    @cached_property
    def usual(self) -> Array:
        """Channels × bands: the median power over the windows."""
        return np.array([self.quantile(row, 0.5) for row in range(len(self.names))])

    def quantile(self, row: int, share: float) -> Array:
        alive = self.power[row, np.isfinite(self.power[row, :, 0])]
        return np.quantile(alive, share, axis=0) if len(alive) else np.full(alive.shape[1], np.nan)


def survey(
    recording: Continuous,
    rules: ScreeningRules,
    names: list[str],
    segments: Array,
    marks: Array,
    flat_s: float,
    lines_hz: Sequence[float] = (),
) -> Survey:
    """`segments` and `marks` are spans × (start, stop): the unbroken parts, and the BAD ones.

    `lines_hz` are removed before the windows are measured.
    """
    sfreq = recording.sfreq
    roles = np.array([rules.roles[name] for name in names])
    picks = [recording.channels.index(name) for name in names]
    hop = max(2, round(HOP_S * sfreq))
    shortest_flat = max(3, round(flat_s * sfreq))
    freqs_hz = fft.rfftfreq(2 * hop, 1 / sfreq)
    edges_hz = _band_edges(rules, sfreq)
    bands = (freqs_hz[:, None] >= edges_hz[:-1]) & (freqs_hz[:, None] < edges_hz[1:])
    bands &= ~is_near_mains(freqs_hz)[:, None]
    n_bins = int(np.searchsorted(freqs_hz, edges_hz[-1]))
    bands = bands[:n_bins]  # frequencies × bands
    is_below_fast = bands[:, : MIDDLE + 1].any(axis=1)
    is_kept_slow = bands[:, SLOW] if "eye" in roles else np.zeros(len(bands), dtype=bool)

    dead = [DeadStretches(name, shortest_flat) for name in names]
    likeness = Likeness(np.flatnonzero(roles == "brain"), np.isin(names, list(rules.linked)))
    spectrum = MeanSpectrum(len(names), sfreq, int(np.diff(segments).max()))
    by_piece: dict[str, list[Array]] = defaultdict(list)
    step = hop * max(8, _PIECE_VALUES // len(names) // hop // 8 * 8)
    margin = max(2 * hop, shortest_flat)
    for begin, start, stop, end in _pieces(segments, step):
        first, last = max(begin, start - margin), min(end, stop + margin)
        data = np.array(recording.read(picks, first, last), dtype=float)
        is_marked = _mask(marks, first, last)
        is_dead = np.array(
            [
                of_channel.add(trace, first, is_marked)
                for of_channel, trace in zip(dead, data, strict=True)
            ]
        )
        if is_marked is not None:
            is_dead |= is_marked
        _bridge(data, is_dead)
        offset = data.mean(axis=1, keepdims=True)
        data -= offset
        # Single precision is twice as fast, and safe once the offset and the unit are gone.
        scale = np.maximum(data.max(axis=1, keepdims=True), -data.min(axis=1, keepdims=True))
        centred = (data / np.where(scale > 0, scale, 1)).astype(np.float32)

        # A segment's ends get windows of their own, or the taper would hide what lies there.
        centres = np.unique(np.r_[start:stop:hop, [end - 1] if stop == end else [start]])
        quiet = _without_lines(centred, sfreq, lines_hz)
        bins, means = _window_spectra(quiet, centres - first, hop)
        bins = bins[..., :n_bins]
        power = (bins.real**2 + bins.imag**2) @ bands.astype(np.float32)
        windows = np.column_stack(
            [np.maximum(centres - hop, begin), centres, np.minimum(centres + hop, end)]
        )
        is_void = _void_windows(is_dead, windows - first, hop)

        by_piece["windows"].append(windows)
        by_piece["power"].append(
            np.where(is_void[..., None], np.nan, power * scale[..., None] ** 2)
        )
        by_piece["level"].append(means * scale + offset)
        by_piece["slow_bins"].append(bins[..., is_kept_slow] * scale[..., None])
        likeness.add(bins[..., is_below_fast] * scale[..., None], is_void, windows)
        spectrum.add(centred[:, start - first : stop - first], scale)
        peaks = first + landmarks(centred[np.argmax(roles == "brain")], 2 * hop)
        by_piece["landmarks"].append(peaks[(peaks >= start) & (peaks < stop)])
    likeness.finish()
    return Survey(
        names=names,
        hop=hop,
        edges_hz=edges_hz,
        windows=np.concatenate(by_piece["windows"]),
        power=np.concatenate(by_piece["power"], axis=1),
        level=np.concatenate(by_piece["level"], axis=1),
        slow_bins=np.concatenate(by_piece["slow_bins"], axis=1),
        dead=dead,
        likeness=likeness,
        spectrum=spectrum,
        landmarks=np.concatenate(by_piece["landmarks"]),
    )


def _window_spectra(data: Array, centres: Array, hop: int) -> tuple[Array, Array]:
    """Of the Hann windows around `centres`: channels × windows × frequencies, and their means.

    A window that reaches past the data is filled with their mirror image.
    """
    pad_before = max(0, hop - centres[0])
    pad_after = max(0, centres[-1] + hop - data.shape[1])
    if pad_before or pad_after:
        data = np.pad(data, ((0, 0), (pad_before, pad_after)), "reflect")
    cut = sliding_window_view(data, 2 * hop, axis=1)[:, centres - hop + pad_before]
    means = cut.mean(axis=2, keepdims=True)
    cut -= means
    cut *= np.hanning(2 * hop + 1)[:-1].astype(np.float32)
    return fft.rfft(cut, overwrite_x=True), means[..., 0]


def _void_windows(is_dead: Array, windows: Array, hop: int) -> Array:
    """Channels × windows: whether more than `hop` samples, half a whole window, are dead."""
    is_void = np.zeros((len(is_dead), len(windows)), dtype=bool)
    for row in np.flatnonzero(is_dead.any(axis=1)):
        so_far = np.r_[0, np.cumsum(is_dead[row])]
        is_void[row] = so_far[windows[:, 2]] - so_far[windows[:, 0]] > hop
    return is_void


def _without_lines(data: Array, sfreq: float, lines_hz: Sequence[float]) -> Array:
    if not lines_hz:
        return data
    from rhythmlab.methods.notch import remove_lines

    return remove_lines(data, sfreq, tuple(lines_hz)).astype(np.float32)


def _band_edges(rules: ScreeningRules, sfreq: float) -> Array:
    low_hz, high_hz = _MIDDLE_HZ
    if rules.bursts_hz:
        low_hz = max(1, min(low_hz, rules.bursts_hz[0] - _BURST_REACH_HZ))
        high_hz = max(high_hz, rules.bursts_hz[1] + _BURST_REACH_HZ)
    top_hz = sfreq / 2 if "muscle" in rules.roles.values() else max(120, rules.band_hz[1])
    n_octaves = max(1, round(np.log2(min(top_hz, sfreq / 2) / high_hz)))
    top_hz = max(min(top_hz, sfreq / 2), high_hz)
    return np.array([1, low_hz, *np.geomspace(high_hz, top_hz, n_octaves + 1)])


def _pieces(segments: Array, step: int) -> Iterator[tuple[int, int, int, int]]:
    """Each piece's start and stop, between those of its segment."""
    for begin, end in segments.tolist():
        for start in range(begin, end, step):
            yield begin, start, min(start + step, end), end


def _mask(spans: Array, first: int, last: int) -> Array | None:
    """Which samples from `first` to `last` lie in the spans; None if no span reaches them."""
    within = spans[(spans[:, 0] < last) & (spans[:, 1] > first)] - first
    mask = np.zeros(last - first, dtype=bool)
    for start, stop in within.clip(0):
        mask[start:stop] = True
    return mask if len(within) else None


def _bridge(data: Array, is_dead: Array) -> None:
    """A line across each gap, so that what lies beside the gap can still be judged."""
    for row in np.flatnonzero(is_dead.any(axis=1)):
        alive = np.flatnonzero(~is_dead[row])
        gaps = np.flatnonzero(is_dead[row])
        data[row, gaps] = np.interp(gaps, alive, data[row, alive]) if len(alive) else 0
