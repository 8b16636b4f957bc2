"""Whether beta keeps its phase between bursts, as a modulated rhythm would and bursts would not."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from rhythmlab.io.results import TableSpec, stack
from rhythmlab.methods.cycle_lags import CycleLags, matched_weights
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.beta_events.group.features import RECORDING

_SIDE = {"side": "`above` the cutoff, within a strong stretch; or `below` it, between two"}
_REMAINDERS = {
    **_SIDE,
    "remainder": "Centre of the bin of lags, in cycles from the nearest whole number",
    "probability": "The share of lags in it, with both sides matched in whole cycles",
    "rhythm": "The mean cosine of those lags: 1 for a steady rhythm, and 0 for none",
}
RHYTHMICITY = TableSpec(
    "rhythmicity",
    "The lags between peaks of the band-passed signal, modulo its period.",
    {
        **RECORDING,
        "signal": "`data`, or `surrogate` for Gaussian noise with its spectrum",
        **_REMAINDERS,
    },
)
MECHANISMS = TableSpec(
    "mechanisms",
    "The same analysis of three simulated mechanisms. It uses none of the dataset's recordings.",
    {"recording": "The simulated subject", "signal": "The mechanism", **_REMAINDERS},
)
_EDGES = np.linspace(-0.5, 0.5, 12)


def remainders(recordings: Sequence[CycleLags]) -> pd.DataFrame:
    """Of one subject's recordings. It is empty if the two sides share no length of lag."""
    above = np.concatenate([lags.above for lags in recordings])
    below = np.concatenate([lags.below for lags in recordings])
    weights_above, weights_below = matched_weights(above, below)
    frames = []
    for side, lags, weights in (("above", above, weights_above), ("below", below, weights_below)):
        if weights.any():
            counts, _ = np.histogram(lags - np.rint(lags), _EDGES, weights=weights)
            columns = {
                "remainder": (_EDGES[1:] + _EDGES[:-1]).round(9) / 2,
                "probability": counts / counts.sum(),
                "side": side,
                "rhythm": np.average(np.cos(2 * np.pi * lags), weights=weights),
            }
            frames.append(pd.DataFrame(columns))
    return stack(frames)


def rhythm_statistics(table: pd.DataFrame) -> Iterator[Statistic]:
    columns = pd.MultiIndex.from_product([["data", "surrogate"], ["above", "below"]])
    rhythm = table.pivot_table("rhythm", "recording", ["signal", "side"]).reindex(columns=columns)
    for signal, side in columns:
        name = "rhythm" if signal == "data" else "rhythm_of_surrogates"
        description = (
            f"Mean cosine of the lags {side} the cutoff: 1 for a steady rhythm, 0 for none"
        )
        yield mean_statistic(
            f"{name}.{side}_cutoff", description, rhythm[signal, side], origin="added"
        )
    for side in ("above", "below"):
        excess = rhythm["data", side] - rhythm["surrogate", side]
        yield mean_statistic(
            f"rhythm.{side}_cutoff.beyond_surrogates",
            "That of the data less that of noise with its spectrum",
            excess,
            p=signed_rank_p(excess, "two-sided"),
            test="Wilcoxon signed-rank, two-sided",
            origin="added",
        )
