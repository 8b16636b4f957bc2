"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Analysis
from rhythmlab.design.contrasts import INDEPENDENT
from rhythmlab.methods.welch_coherence import coherency
from rhythmlab.preparation.names import electrode_key
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.eeg_coherence.params import Bands

_THETA_PAIR = "F4-C4--F3-C3"
_FRONTAL_PAIR = "Fp2-F8--Fp1-F7"  # the frontal pair that is clear of the theta sources
_POSTERIOR_PAIR = "T8-P8--T7-P7"
_THETA_HZ = (3, 7)


def against_truth(
    truth: Analyses, coherence: pd.DataFrame, comparisons: pd.DataFrame, settings: Bands
) -> Iterator[Statistic]:
    table, bands = coherence.dropna(subset="coherence"), settings.bands
    expected = [_expected(truth[key], own, bands) for key, own in table.groupby("recording")]
    table = table.join(pd.concat(expected))
    planted = next(iter(truth.values()))["planted"]
    group_difference = planted["case_coherence"] - planted["control_coherence"]
    for name, value in (
        ("blinks_per_min", planted["blinks_per_min"]),
        ("reference_uv", planted["reference_uv"]),
        ("group_difference", group_difference),
        ("group_distance", abs(group_difference)),
    ):
        yield Statistic(f"planted.{name}", "", value, len(truth))

    def error(name: str, rows: pd.DataFrame, found: str, model: str) -> Statistic:
        by_recording = (rows[found] - rows[model]).groupby(rows["recording"]).mean()
        return mean_statistic(f"planted.{name}", "", by_recording)

    theta_bands = [
        name for name, (low, high) in bands.items() if low >= _THETA_HZ[0] and high <= _THETA_HZ[1]
    ]
    theta = table[table["band"].isin(theta_bands)]
    target, frontal, posterior = (
        theta[theta["pair"] == p] for p in (_THETA_PAIR, _FRONTAL_PAIR, _POSTERIOR_PAIR)
    )
    yield mean_statistic(
        "planted.source_coherence", "", target.groupby("recording")["source"].mean()
    )
    yield error("source_error", target, "debiased_coherence", "source")
    yield error("blink_error_before", frontal, "uncorrected_coherence", "bipolar")
    yield error("blink_error_after", frontal, "coherence", "bipolar")
    yield error("reference_error_monopolar", posterior, "monopolar_coherence", "monopolar")
    yield error("reference_error_bipolar", posterior, "coherence", "bipolar")
    covered = table["bipolar"].between(table["ci_low"] - 1e-4, table["ci_high"])
    yield Statistic("planted.covered_percent", "", 100 * covered.mean(), len(table))
    mean_error = (table["debiased_coherence"] - table["bipolar"]).abs().mean()
    yield Statistic("planted.mean_absolute_error", "", mean_error, len(table))

    yield from group_recovery(comparisons, _THETA_PAIR, theta_bands, group_difference, len(truth))


def group_recovery(
    comparisons: pd.DataFrame, pair: str, bands: Collection[str], planted: float, n: int
) -> Iterator[Statistic]:
    tests = comparisons[comparisons["design"] == INDEPENDENT].dropna(subset="p_corrected")
    if len(tests):
        yield Statistic("planted.lowest_corrected_p", "", tests["p_corrected"].min(), len(tests))
    there = tests[(tests["pair"] == pair) & tests["band"].isin(bands)]
    if len(there):
        best = there.iloc[there["p_corrected"].argmin()]
        signed = best["difference"] * np.sign(planted)
        yield Statistic("planted.found_difference", "", signed, n, p=best["p_corrected"])


def _expected(
    truth: Analysis, rows: pd.DataFrame, bands: Mapping[str, tuple[float, float]]
) -> pd.DataFrame:
    """What the brain's sources alone would give: with no eyes, and no reference."""
    cross, freqs_hz = truth["brain_cross_spectra"].astype(complex), truth["freqs_hz"]
    keys = [electrode_key(name) for name in truth["electrodes"]]

    def model(first: list[str], second: list[str], band: str) -> float:
        weights = np.zeros((2, 1, len(keys)))
        for side, names in zip(weights, (first, second), strict=True):
            side[0, [keys.index(electrode_key(name)) for name in names]] = [1, -1][: len(names)]
        inside = (freqs_hz >= bands[band][0] - 0.25) & (freqs_hz < bands[band][1])
        return float((np.abs(coherency(cross[inside], weights[0], weights[1])) ** 2).mean())

    values = []
    for pair, band in zip(rows["pair"], rows["band"], strict=True):
        first, second = (side.split("-") for side in pair.split("--"))
        ends = [model([first[end]], [second[end]], band) for end in (0, -1)]
        values.append((model(first, second, band), np.mean(ends), truth["source_coherence"]))
    return pd.DataFrame(values, rows.index, ["bipolar", "monopolar", "source"])
