"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.emg_coherence.simulation.settings import CONDITIONS


class _Estimate(NamedTuple):
    mean: float
    error: float


def against_truth(truth: Analyses, peaks: pd.DataFrame) -> Iterator[Statistic]:
    planted = next(iter(truth.values()))["planted"]
    baseline = planted["baseline_magnitude"]
    rewarded = planted["rewarded_magnitude"]
    is_baseline = peaks["condition"] == CONDITIONS[0]
    for name, value in (
        ("baseline", baseline),
        ("rewarded", rewarded),
        ("distance", abs(rewarded - baseline)),
        ("ratio", rewarded / baseline if baseline else np.nan),
        ("delay_ms", 1000 * planted["delay_s"]),
        ("whisking_hz", planted["whisking_hz"]),
        ("found_hz", peaks["freq_hz"].mean()),
        ("frequency_error_hz", abs(peaks["freq_hz"].mean() - planted["whisking_hz"])),
    ):
        yield Statistic(f"planted.{name}", "", value, len(peaks))

    without_reward = _mean(peaks[is_baseline], "debiased_magnitude", "magnitude_sd")
    with_reward = _mean(peaks[~is_baseline], "debiased_magnitude", "magnitude_sd")
    delay_s = _mean(peaks[~is_baseline].dropna(subset="delay_s"), "delay_s", "delay_sd_s")
    delay_ms = _Estimate(1000 * delay_s.mean, 1000 * delay_s.error)
    yield from _judge("baseline", without_reward, baseline)
    yield from _judge("rewarded", with_reward, rewarded)
    yield from _judge("delay_ms", delay_ms, 1000 * planted["delay_s"])
    if baseline:
        # The ratio is right if rewarded − ratio · baseline is 0, which stays near normal.
        ratio = rewarded / baseline
        residual = with_reward.mean - ratio * without_reward.mean
        error = np.hypot(with_reward.error, ratio * without_reward.error)
        yield Statistic("planted.ratio_errors", "", abs(residual) / error, len(peaks))


def _mean(peaks: pd.DataFrame, value: str, error: str) -> _Estimate:
    """The mean of the column `value`, and its error from those in the column `error`."""
    variance = (peaks[error] ** 2).mean() / max(len(peaks), 1)
    return _Estimate(peaks[value].mean(), np.sqrt(variance))


def _judge(name: str, estimate: _Estimate, planted: float) -> Iterator[Statistic]:
    """The estimate with its interval, and how many standard errors it lies from the truth."""
    mean, error = estimate
    margin = 1.96 * error
    yield Statistic(f"planted.{name}_found", "", mean, 1, mean - margin, mean + margin)
    yield Statistic(f"planted.{name}_errors", "", abs(mean - planted) / max(error, 1e-9), 1)
