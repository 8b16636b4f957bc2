"""The overlap of cues with each other, and of each cue between conditions."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array, Streams
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.overlap import reshuffle_test, reshuffled_blocks, smoothness_preserving_p
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.params import CONDITIONS, MOVEMENT, Reshuffles

OVERLAP = TableSpec(
    "overlap",
    "The overlap of two maps of one subject: their dot product over shared electrodes.",
    {
        **pooling.SUBJECT,
        **pooling.BAND,
        "kind": "`cues` for two movements, or two conditions such as `movement_imagery`",
        "first": "One map, as condition and cue",
        "second": "The other",
        "dot_product": "Of their activations",
        "z": "Against reshuffled electrodes",
        "p_reshuffle": "The paper's upper-tail test. Maps are smooth, so it rejects too often",
        "p_smooth": "The test to use: against surrogates as smooth as the map. n/a with no "
        "positions",
        "n_electrodes": "Electrodes in both maps",
        "both_active": "Whether each map has an electrode with `p_paired` under 0.05",
    },
)
_FEWEST_ELECTRODES = 4
_NULL_BINS = 120
_MapKey = tuple[str, str]
"""A condition and a cue."""


def overlap_maps(
    activation: pd.DataFrame, places: pd.DataFrame, settings: Reshuffles, streams: Streams
) -> tuple[pd.DataFrame, list[pd.DataFrame]]:
    """A row for each pair of maps, and that pair over its shared electrodes."""
    rows = []
    pairs = []
    for (subject, band), of_band in activation.groupby(["subject", "band"], sort=False):
        maps = of_band.pivot(
            index="electrode", columns=["condition", "trial_type"], values="activation"
        )
        electrodes = places[places["subject"] == subject].set_index("electrode")
        is_active = of_band.groupby(["condition", "trial_type"])["p_paired"].min() < 0.05
        for kind, first, second in _contrasts(list(maps.columns)):
            pair = maps[[first, second]].dropna().reindex(electrodes.index).dropna()
            if len(pair) < _FEWEST_ELECTRODES:
                continue
            first_name, second_name = " ".join(first), " ".join(second)
            positions = _positions(electrodes.loc[pair.index])
            purpose = (subject, band, first_name, second_name)
            rows.append(
                {
                    "subject": subject,
                    "band": band,
                    "kind": kind,
                    "first": first_name,
                    "second": second_name,
                    **_overlap_tests(pair, positions, settings, streams, purpose),
                    "both_active": is_active[first] and is_active[second],
                }
            )
            pairs.append(pair)
    return pd.DataFrame(rows), pairs


def _overlap_tests(
    pair: pd.DataFrame,
    positions: Array,
    settings: Reshuffles,
    streams: Streams,
    purpose: tuple[str, ...],
) -> dict[str, float]:
    """`pair` is electrodes × two maps, and `purpose` names their streams of random numbers."""
    first, second = pair.to_numpy().T
    z, p_reshuffle = reshuffle_test(first, second, settings.n_reshuffles, streams(*purpose))
    p_smooth = np.nan
    is_placed = np.isfinite(positions).all(axis=1)
    if is_placed.sum() >= _FEWEST_ELECTRODES:
        rng = streams("smooth", *purpose)
        p_smooth = smoothness_preserving_p(
            first[is_placed], second[is_placed], positions[is_placed], settings.n_surrogates, rng
        )
    return {
        "dot_product": first @ second,
        "z": z,
        "p_reshuffle": p_reshuffle,
        "p_smooth": p_smooth,
        "n_electrodes": len(pair),
    }


def _contrasts(maps: list[_MapKey]) -> Iterator[tuple[str, _MapKey, _MapKey]]:
    """The pairs of maps that are worth comparing, each after its kind."""
    in_order = sorted(maps, key=lambda key: (CONDITIONS.index(key[0]), key[1]))
    for first, second in combinations(in_order, 2):
        first_condition, first_cue = first
        second_condition, second_cue = second
        if first_condition == second_condition == MOVEMENT:
            yield "cues", first, second
        elif first_cue == second_cue:
            yield f"{first_condition}_{second_condition}", first, second


def _positions(electrodes: pd.DataFrame) -> Array:
    """Electrodes × 3: as given, or else where they are drawn on the scalp."""
    given = electrodes[["x_mm", "y_mm", "z_mm"]].to_numpy()
    if np.isfinite(given).any():
        return np.asarray(given)
    return np.asarray(electrodes[["draw_x", "draw_y", "draw_z"]])


def example_overlap(
    table: pd.DataFrame,
    maps: list[pd.DataFrame],
    drawn: list[str],
    n_reshuffles: int,
    streams: Streams,
) -> dict[str, object]:
    """The first subject's overlap of movement and imagery, if it has one, with its null."""
    shown = table[table["subject"].isin(drawn)]
    if shown.empty:
        return {}
    of_subject = shown[shown["subject"] == shown["subject"].iloc[0]]
    preferred = of_subject[of_subject["kind"] == "movement_imagery"]
    row = (preferred if len(preferred) else of_subject).iloc[-1]
    pair = maps[row.name]
    first, second = pair.to_numpy().T

    # No reshuffle can fall outside the dot products of the maps sorted against and with each other.
    lowest = np.sort(first) @ np.sort(second)[::-1]
    highest = np.sort(first) @ np.sort(second)
    edges = np.linspace(lowest, highest, _NULL_BINS + 1)
    rng = streams(*row[["subject", "band", "first", "second"]])
    blocks = reshuffled_blocks(first, second, n_reshuffles, rng)
    counts = sum(np.histogram(block, _NULL_BINS, (edges[0], edges[-1]))[0] for block in blocks)
    return {
        "example": table.loc[[row.name]],
        "example_maps": pd.DataFrame({"electrode": pair.index, "first": first, "second": second}),
        "null_edges": edges,
        "null_counts": counts,
    }


def overlap_statistics(table: pd.DataFrame) -> Iterator[Statistic]:
    for (kind, band), pairs in table.groupby(["kind", "band"], sort=False):
        prefix = f"overlap.{kind}.{band}"
        alpha = 0.01 if kind == "cues" else 0.05
        smooth = pairs["p_smooth"].dropna()
        yield Statistic(
            f"{prefix}.mean_z", "Mean z; n counts pairs of maps", pairs["z"].mean(), len(pairs)
        )
        yield Statistic(
            f"{prefix}.reshuffle_percent",
            f"Pairs of maps with p < {alpha} by reshuffling",
            100 * (pairs["p_reshuffle"] < alpha).mean(),
            len(pairs),
            caution="Reshuffling ignores that maps are smooth, and rejects too often. Use "
            "smooth_percent.",
        )
        active = pairs["p_reshuffle"][pairs["both_active"]]
        yield Statistic(
            f"{prefix}.active_percent",
            "Pairs of active maps with p < 0.05 by reshuffling. That test is lenient, so a low "
            "share is evidence that they do not overlap",
            100 * (active < 0.05).mean(),
            len(active),
            origin="added",
        )
        description = "Pairs of maps with p < 0.05 against smooth surrogates"
        yield Statistic(
            f"{prefix}.smooth_percent",
            description,
            100 * (smooth < 0.05).mean(),
            len(smooth),
            origin="added",
        )
