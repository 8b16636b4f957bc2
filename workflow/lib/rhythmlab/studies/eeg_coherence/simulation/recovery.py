"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Analysis, Array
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
    table = coherence.dropna(subset="coherence")
    bands = settings.bands
    expected = [_expected(truth[name], rows, bands) for name, rows in table.groupby("recording")]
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

    def error(name: str, rows: pd.DataFrame, measured: str, model: str) -> Statistic:
        """The mean difference between two columns."""
        by_recording = (rows[measured] - rows[model]).groupby(rows["recording"]).mean()
        return mean_statistic(f"planted.{name}", "", by_recording)

    theta_bands = [
        name for name, (low, high) in bands.items() if low >= _THETA_HZ[0] and high <= _THETA_HZ[1]
    ]
    theta = table[table["band"].isin(theta_bands)]
    target = theta[theta["pair"] == _THETA_PAIR]
    frontal = theta[theta["pair"] == _FRONTAL_PAIR]
    posterior = theta[theta["pair"] == _POSTERIOR_PAIR]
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
    """The groups' lowest p anywhere, and their difference in the pair where it was `planted`."""
    tests = comparisons[comparisons["design"] == INDEPENDENT].dropna(subset="p_corrected")
    if len(tests):
        yield Statistic("planted.lowest_corrected_p", "", tests["p_corrected"].min(), len(tests))
    at_source = tests[(tests["pair"] == pair) & tests["band"].isin(bands)]
    if len(at_source):
        best = at_source.iloc[at_source["p_corrected"].argmin()]
        signed = best["difference"] * np.sign(planted)
        yield Statistic("planted.found_difference", "", signed, n, p=best["p_corrected"])


def _expected(
    truth: Analysis, rows: pd.DataFrame, bands: Mapping[str, tuple[float, float]]
) -> pd.DataFrame:
    """What the brain's sources alone would give: with no eyes, and no reference."""
    cross = truth["brain_cross_spectra"].astype(complex)
    freqs_hz = truth["freqs_hz"]
    keys = [electrode_key(name) for name in truth["electrodes"]]

    def weights(electrodes: list[str]) -> Array:
        """1 × all electrodes: the first of these, less the second if there is one."""
        row = np.zeros((1, len(keys)))
        columns = [keys.index(electrode_key(name)) for name in electrodes]
        row[0, columns] = [1, -1][: len(electrodes)]
        return row

    def model(first: list[str], second: list[str], band: str) -> float:
        low_hz, high_hz = bands[band]
        inside = (freqs_hz >= low_hz - 0.25) & (freqs_hz < high_hz)
        per_bin = np.abs(coherency(cross[inside], weights(first), weights(second))) ** 2
        return float(per_bin.mean())

    values = []
    for pair, band in zip(rows["pair"], rows["band"], strict=True):
        first, second = (derivation.split("-") for derivation in pair.split("--"))
        bipolar = model(first, second, band)
        monopolar = np.mean([model([first[end]], [second[end]], band) for end in (0, -1)])
        values.append((bipolar, monopolar, truth["source_coherence"]))
    return pd.DataFrame(values, index=rows.index, columns=["bipolar", "monopolar", "source"])
