"""Remove mains lines with no phase shift, and with no ringing at the ends."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import signal

from rhythmlab.arrays import Array

REACH_S = 1.0
"""The notches have rung out after this."""
_WIDTH_HZ = 2.0
_WIDTH_SHARE = 0.01


def remove_lines(data: Array, sfreq: float, lines_hz: tuple[float, ...]) -> Array:
    """Notch out each line. A notch is 2 Hz wide, or 1% of its frequency if that is more.

    A notch needs time to take hold, so the lines are first continued beyond both ends.

    Args:
        data: … × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        lines_hz: The frequency of every line, harmonics included, in Hz.

    Returns:
        The filtered data, in the same shape and unit.
    """
    n_edge = min(data.shape[-1], round(REACH_S * sfreq))
    design = _design(sfreq, lines_hz, n_edge)
    n_before = design.waves_before.shape[1]

    def lead_in(edge: Array) -> Array:
        """What to put before this edge: the lines continued, and all else mirrored."""
        amplitudes = edge @ design.fit
        without_lines = edge - amplitudes @ design.waves_inside
        padding = [(0, 0)] * (edge.ndim - 1) + [(n_before, 0)]
        mirrored = np.pad(without_lines, padding, "reflect")[..., :n_before]
        return np.asarray(mirrored + amplitudes @ design.waves_before)

    head = lead_in(data[..., :n_edge])
    backwards = data[..., ::-1]
    tail = lead_in(backwards[..., :n_edge])[..., ::-1]
    extended = np.concatenate([head, data, tail], axis=-1)
    filtered = signal.sosfiltfilt(design.sections, extended, padlen=0)
    return np.asarray(filtered[..., n_before:-n_before])


class _Design(NamedTuple):
    """The notches, and the waves (each line's cosine and sine) that continue the lines."""

    sections: Array
    """The filter, as second-order sections."""
    fit: Array
    """Samples × waves: the matrix that gives the waves' amplitudes in an edge."""
    waves_inside: Array
    """Waves × the edge's samples."""
    waves_before: Array
    """Waves × the samples before the edge."""


@lru_cache(4)
def _design(sfreq: float, lines_hz: tuple[float, ...], n_edge: int) -> _Design:
    sections = []
    for line_hz in lines_hz:
        quality = line_hz / max(_WIDTH_HZ, _WIDTH_SHARE * line_hz)
        sections.append(np.concatenate(signal.iirnotch(line_hz, quality, sfreq)))

    n_before = round(REACH_S * sfreq)
    angles = 2 * np.pi * np.outer(lines_hz, np.arange(-n_before, n_edge) / sfreq)
    before, inside = np.split(np.vstack([np.cos(angles), np.sin(angles)]), [n_before], axis=1)
    # A cubic takes up the slow signal, and the weights favour the hum as it is at the very end.
    trend = np.linspace(-1, 1, n_edge) ** np.arange(4)[:, None]
    weights = np.linspace(1, 0, n_edge, endpoint=False)
    fit = weights[:, None] * np.linalg.pinv(np.vstack([inside, trend]) * weights, 1e-8)
    return _Design(np.array(sections), fit[:, : len(inside)], inside, before)
