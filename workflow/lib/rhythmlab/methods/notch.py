"""Remove mains lines with no phase shift, and with no ringing at the ends."""

from functools import lru_cache

import numpy as np
from scipy import signal

from rhythmlab.arrays import Array

REACH_S = 1.0
"""The notches have rung out after this."""
_WIDTH_HZ, _WIDTH_SHARE = 2.0, 0.01


def remove_lines(data: Array, sfreq: float, lines_hz: tuple[float, ...]) -> Array:
    """Along the last axis. Each notch is 2 Hz wide, or 1% of its frequency if that is more.

    A notch needs time to take hold, so the lines are first continued beyond both ends.
    """
    n_edge = min(data.shape[-1], round(REACH_S * sfreq))
    sections, fit, inside, before = _design(sfreq, lines_hz, n_edge)

    def lead_in(edge: Array) -> Array:
        amplitudes = edge @ fit
        rest = edge - amplitudes @ inside
        padding = [(0, 0)] * (edge.ndim - 1) + [(before.shape[1], 0)]
        mirrored = np.pad(rest, padding, "reflect")[..., : before.shape[1]]
        return np.asarray(mirrored + amplitudes @ before)

    head, tail = lead_in(data[..., :n_edge]), lead_in(data[..., : -n_edge - 1 : -1])[..., ::-1]
    filtered = signal.sosfiltfilt(sections, np.concatenate([head, data, tail], axis=-1), padlen=0)
    return np.asarray(filtered[..., head.shape[-1] : -tail.shape[-1]])


@lru_cache(4)
def _design(sfreq: float, lines_hz: tuple[float, ...], n_edge: int) -> tuple[Array, ...]:
    """The filter; the matrix that fits the lines to an edge; and the lines on it and before it."""
    notches = [signal.iirnotch(f, f / max(_WIDTH_HZ, _WIDTH_SHARE * f), sfreq) for f in lines_hz]
    n_before = round(REACH_S * sfreq)
    angles = 2 * np.pi * np.outer(lines_hz, np.arange(-n_before, n_edge) / sfreq)
    before, inside = np.split(np.vstack([np.cos(angles), np.sin(angles)]), [n_before], axis=1)
    # A cubic takes up the slow signal, and the weights favour the hum as it is at the very end.
    trend = np.linspace(-1, 1, n_edge) ** np.arange(4)[:, None]
    weights = np.linspace(1, 0, n_edge, endpoint=False)
    fit = weights[:, None] * np.linalg.pinv(np.vstack([inside, trend]) * weights, 1e-8)
    return np.array([np.r_[b, a] for b, a in notches]), fit[:, : len(inside)], inside, before
