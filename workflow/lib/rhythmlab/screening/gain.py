"""A step in a channel's gain, which scales every band alike as no change of brain state does."""

from pathlib import Path

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import listing, warn
from rhythmlab.screening.survey import Survey

_BLOCK_WINDOWS = 8
_FEWEST_BLOCKS = 10
_NEAR_BLOCKS = 12
_LEAST_FACTOR = 1.3
_ERRORS = 6
_ALIKE = (0.6, 1.5)


def warn_of_gain_steps(
    path: Path, survey: Survey, rows: Array, sfreq: float, trial_samples: int
) -> None:
    steps = {survey.names[row]: step for row in rows if (step := gain_step(survey.power[row]))}
    if steps:
        window, factor = max(steps.values(), key=lambda step: abs(np.log(step[1])))
        sample = survey.windows[window, 1]
        when = f"trial {sample // trial_samples}" if trial_samples else f"{sample / sfreq:.0f} s"
        warn(
            f"{path}: the gain of {listing(steps)} changes by a factor of {factor:.2g} near "
            f"{when}. That biases power, activation and thresholds. Cut the file there and list "
            "the parts as two rows of one subject, or leave one part out."
        )


def gain_step(power: Array) -> tuple[int, float] | None:
    """From windows × bands: the first window after the step, and the factor in amplitude."""
    alive = np.flatnonzero(np.isfinite(power[:, 0]) & (power[:, 0] > 0))
    n = len(alive) // _BLOCK_WINDOWS
    if n < 2 * _FEWEST_BLOCKS:
        return None
    blocks = np.median(power[alive[: n * _BLOCK_WINDOWS]].reshape(n, _BLOCK_WINDOWS, -1), axis=1)
    logs = np.log(blocks[:, (blocks > 0).all(axis=0)]) / 2  # of the amplitude
    level = logs.mean(axis=1)
    # The likeliest step is where the cumulative sum strays furthest, for its standard deviation.
    splits = np.arange(_FEWEST_BLOCKS, n - _FEWEST_BLOCKS + 1)
    strays = np.abs(np.cumsum(level - level.mean())[splits - 1]) / np.sqrt(splits * (n - splits))
    split = splits[strays.argmax()]
    by_band = np.median(logs[split:], axis=0) - np.median(logs[:split], axis=0)
    step = by_band.mean()
    if abs(step) < np.log(_LEAST_FACTOR):
        return None

    before, after = level[:split], level[split:]
    nearby = np.median(after[:_NEAR_BLOCKS]) - np.median(before[-_NEAR_BLOCKS:])
    error = 1.5 * np.median(np.abs(np.r_[before - np.median(before), after - np.median(after)]))
    shares = np.r_[by_band, nearby] / step
    is_alike = _ALIKE[0] < shares.min() and shares.max() < _ALIKE[1]
    is_clear = abs(step) > _ERRORS * error * np.sqrt(1 / split + 1 / (n - split))
    if not (is_alike and is_clear):
        return None
    return int(alive[split * _BLOCK_WINDOWS]), float(np.exp(step))
