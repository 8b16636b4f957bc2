"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.emg_coherence.simulation.settings import CONDITIONS


def against_truth(truth: Analyses, peaks: pd.DataFrame) -> Iterator[Statistic]:
    planted = next(iter(truth.values()))["planted"]
    baseline, rewarded = planted["baseline_magnitude"], planted["rewarded_magnitude"]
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

    low = _mean(peaks[is_baseline], "debiased_magnitude", "magnitude_sd")
    high = _mean(peaks[~is_baseline], "debiased_magnitude", "magnitude_sd")
    delay = _mean(peaks[~is_baseline].dropna(subset="delay_s"), "delay_s", "delay_sd_s")
    yield from _judge("baseline", *low, baseline)
    yield from _judge("rewarded", *high, rewarded)
    yield from _judge("delay_ms", 1000 * delay[0], 1000 * delay[1], 1000 * planted["delay_s"])
    if baseline:
        # The ratio is right if rewarded − ratio · baseline is 0, which stays near normal.
        ratio = rewarded / baseline
        errors = abs(high[0] - ratio * low[0]) / np.hypot(high[1], ratio * low[1])
        yield Statistic("planted.ratio_errors", "", errors, len(peaks))


def _mean(peaks: pd.DataFrame, value: str, error: str) -> tuple[float, float]:
    """The mean, and its error from the rows' own."""
    return peaks[value].mean(), np.sqrt((peaks[error] ** 2).mean() / max(len(peaks), 1))


def _judge(name: str, found: float, error: float, planted: float) -> Iterator[Statistic]:
    yield Statistic(
        f"planted.{name}_found", "", found, 1, found - 1.96 * error, found + 1.96 * error
    )
    yield Statistic(f"planted.{name}_errors", "", abs(found - planted) / max(error, 1e-9), 1)
