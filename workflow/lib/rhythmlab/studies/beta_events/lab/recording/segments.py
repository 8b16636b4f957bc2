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

from rhythmlab.arrays import Analysis, Array, Streams
from rhythmlab.methods.noise import shaped_noise
from rhythmlab.methods.spectral_events import detrend
from rhythmlab.studies.beta_events.lab.recording.detectors import Detector

NO_SPANS = np.empty((0, 2), int)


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
class Segments:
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
    """The time of a trial's first sample, from its stimulus."""

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of channels and of conditions."""
        return len(self.counted), len(self.conditions)

    def seconds(self) -> Array:
        """Channels × conditions."""
        n_samples = [[np.diff(spans).sum() for spans in of_channel] for of_channel in self.counted]
        return np.asarray(np.array(n_samples) / self.sfreq)


def noise_like(real: Segments, levels: Analysis, duration_s: float, streams: Streams) -> Segments:
    """Gaussian noise that is cut like `real`, and has the spectra in its `levels`."""
    if real.trial_samples:
        length = real.trial_samples
        pad = 0
        n_rows = math.ceil(duration_s * real.sfreq / length)
    else:
        length = round(duration_s * real.sfreq)
        pad = math.ceil(real.detector.pad_s * real.sfreq)
        n_rows = 1
    firsts = (length + 1) * np.arange(len(real.conditions) * n_rows).reshape(-1, n_rows)
    has_time = real.seconds() > 0
    freqs_hz = levels["freqs_hz"]
    densities = levels["density"]

    def blocks() -> Iterator[Block]:
        for channel, condition in np.argwhere(has_time).tolist():
            density: Any = partial(np.interp, xp=freqs_hz, fp=densities[channel, condition])
            rng = streams(str(channel), str(condition))
            noise = shaped_noise((n_rows * (length + 2 * pad),), real.sfreq, density, rng)
            yield Block.of(channel, noise.reshape(n_rows, -1), firsts[condition], pad)

    by_condition = firsts[..., None] + np.array([0, length])
    counted = [
        [spans if has else NO_SPANS for spans, has in zip(by_condition, of_channel, strict=True)]
        for of_channel in has_time
    ]
    searched = [np.concatenate(of_channel) for of_channel in counted]
    return replace(real, searched=searched, counted=counted, blocks=blocks)
