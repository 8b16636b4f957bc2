"""A step in a channel's gain, which scales every band alike as no change of brain state does."""

from pathlib import Path

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import listing, warn
from rhythmlab.screening.survey import Survey

_BLOCK_WINDOWS, _FEWEST_BLOCKS, _NEAR_BLOCKS = 8, 10, 12
_LEAST_FACTOR, _ERRORS = 1.3, 6
_ALIKE = (0.6, 1.5)


def warn_of_gain_steps(
    path: Path, found: Survey, rows: Array, sfreq: float, trial_samples: int
) -> None:
    steps = {found.names[row]: step for row in rows if (step := gain_step(found.power[row]))}
    if steps:
        window, factor = max(steps.values(), key=lambda step: abs(np.log(step[1])))
        sample = found.windows[window, 1]
        when = f"trial {sample // trial_samples}" if trial_samples else f"{sample / sfreq:.0f} s"
        warn(
            f"{path}: the gain of {listing(steps)} changes by a factor of {factor:.2g} near "
            f"{when}. "
            "That biases power, activation and thresholds. Cut the file there and list the parts "
            "as "
            "two rows of one subject, or leave one part out."
        )


def gain_step(power: Array) -> tuple[int, float] | None:
    """From windows × bands: the first window after the step, and the factor in amplitude."""
    alive = np.flatnonzero(np.isfinite(power[:, 0]) & (power[:, 0] > 0))
    n = len(alive) // _BLOCK_WINDOWS
    if n < 2 * _FEWEST_BLOCKS:
        return None
    blocks = np.median(power[alive[: n * _BLOCK_WINDOWS]].reshape(n, _BLOCK_WINDOWS, -1), axis=1)
    logs = np.log(blocks[:, (blocks > 0).all(axis=0)]) / 2
    level, splits = logs.mean(axis=1), np.arange(_FEWEST_BLOCKS, n - _FEWEST_BLOCKS + 1)
    at = splits[
        (
            np.abs(np.cumsum(level - level.mean())[splits - 1]) / np.sqrt(splits * (n - splits))
        ).argmax()
    ]
    by_band = np.median(logs[at:], axis=0) - np.median(logs[:at], axis=0)
    step = by_band.mean()
    if abs(step) < np.log(_LEAST_FACTOR):
        return None
    nearby = np.median(level[at : at + _NEAR_BLOCKS]) - np.median(
        level[max(at - _NEAR_BLOCKS, 0) : at]
    )
    error = 1.5 * np.median(
        np.abs(np.r_[level[:at] - np.median(level[:at]), level[at:] - np.median(level[at:])])
    )
    shares = np.r_[by_band, nearby] / step
    is_alike = _ALIKE[0] < shares.min() and shares.max() < _ALIKE[1]
    is_clear = abs(step) > _ERRORS * error * np.sqrt(1 / at + 1 / (n - at))
    return (int(alive[at * _BLOCK_WINDOWS]), float(np.exp(step))) if is_alike and is_clear else None
