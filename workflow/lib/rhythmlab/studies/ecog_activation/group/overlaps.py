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


def overlap_maps(
    activation: pd.DataFrame, places: pd.DataFrame, settings: Reshuffles, streams: Streams
) -> tuple[pd.DataFrame, list[pd.DataFrame]]:
    """A row for each pair of maps, and that pair over its shared electrodes."""
    rows, examples = [], []
    for (subject, band), own in activation.groupby(["subject", "band"], sort=False):
        maps = own.pivot(
            index="electrode", columns=["condition", "trial_type"], values="activation"
        )
        electrodes = places[places["subject"] == subject].set_index("electrode")
        is_active = own.groupby(["condition", "trial_type"])["p_paired"].min() < 0.05
        for kind, first, second in _contrasts(list(maps.columns)):
            both = maps[[first, second]].dropna().reindex(electrodes.index).dropna()
            if len(both) < _FEWEST_ELECTRODES:
                continue
            (a, b), names = both.to_numpy().T, (" ".join(first), " ".join(second))
            z, p = reshuffle_test(a, b, settings.n_reshuffles, streams(subject, band, *names))
            positions, p_smooth = _positions(electrodes.loc[both.index]), np.nan
            placed = np.isfinite(positions).all(axis=1)
            if placed.sum() >= _FEWEST_ELECTRODES:
                rng = streams("smooth", subject, band, *names)
                p_smooth = smoothness_preserving_p(
                    a[placed], b[placed], positions[placed], settings.n_surrogates, rng
                )
            row = {
                "subject": subject,
                "band": band,
                "kind": kind,
                "first": names[0],
                "second": names[1],
            }
            rows.append(
                row
                | {
                    "dot_product": a @ b,
                    "z": z,
                    "p_reshuffle": p,
                    "p_smooth": p_smooth,
                    "n_electrodes": len(a),
                    "both_active": is_active[first] and is_active[second],
                }
            )
            examples.append(both)
    return pd.DataFrame(rows), examples


def _contrasts(
    maps: list[tuple[str, str]],
) -> Iterator[tuple[str, tuple[str, str], tuple[str, str]]]:
    for first, second in combinations(
        sorted(maps, key=lambda key: (CONDITIONS.index(key[0]), key[1])), 2
    ):
        if first[0] == second[0] == MOVEMENT:
            yield "cues", first, second
        elif first[1] == second[1]:
            yield f"{first[0]}_{second[0]}", first, second


def _positions(electrodes: pd.DataFrame) -> Array:
    given = electrodes[["x_mm", "y_mm", "z_mm"]].to_numpy()
    return np.asarray(
        given if np.isfinite(given).any() else electrodes[["draw_x", "draw_y", "draw_z"]]
    )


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
    own = shown[shown["subject"] == shown["subject"].iloc[0]]
    preferred = own[own["kind"] == "movement_imagery"]
    row = (preferred if len(preferred) else own).iloc[-1]
    a, b = maps[row.name].to_numpy().T
    edges = np.linspace(np.sort(a) @ np.sort(b)[::-1], np.sort(a) @ np.sort(b), 121)
    blocks = reshuffled_blocks(
        a, b, n_reshuffles, streams(*row[["subject", "band", "first", "second"]])
    )
    return {
        "example": table.loc[[row.name]],
        "example_maps": pd.DataFrame({"electrode": maps[row.name].index, "first": a, "second": b}),
        "null_edges": edges,
        "null_counts": sum(np.histogram(block, 120, (edges[0], edges[-1]))[0] for block in blocks),
    }


def overlap_statistics(table: pd.DataFrame) -> Iterator[Statistic]:
    for (kind, band), own in table.groupby(["kind", "band"], sort=False):
        prefix = f"overlap.{kind}.{band}"
        alpha = 0.01 if kind == "cues" else 0.05
        smooth = own["p_smooth"].dropna()
        yield Statistic(
            f"{prefix}.mean_z", "Mean z; n counts pairs of maps", own["z"].mean(), len(own)
        )
        yield Statistic(
            f"{prefix}.reshuffle_percent",
            f"Pairs of maps with p < {alpha} by reshuffling",
            100 * (own["p_reshuffle"] < alpha).mean(),
            len(own),
            caution="Reshuffling ignores that maps are smooth, and rejects too often. Use "
            "smooth_percent.",
        )
        active = own["p_reshuffle"][own["both_active"]]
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
