"""Coherence as measures to compare, with recordings of unequal length made alike."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array, Streams
from rhythmlab.design.comparisons import compare, comparisons_spec, subject_means
from rhythmlab.errors import warn
from rhythmlab.studies.compared import long_measures
from rhythmlab.studies.eeg_coherence.params import Compared
from rhythmlab.studies.eeg_coherence.recording.coherence import SHARES, SHORTENED

ITEMS = {"pair": "Two derivations, joined by --", "band": "A name from `bands`"}
COMPARISONS = comparisons_spec(ITEMS).with_columns(
    ["n_epochs_compared"],
    "Where coherence is low and one side is much longer, the epochs that its subjects were cut to "
    "for this row; else n/a",
)
_UNEQUAL = 1.5
_SKEWED_BELOW = 10
"""Epochs × coherence. Below this an estimate is skewed, which no correction of its mean mends."""


def compare_pairs(
    coherence: pd.DataFrame,
    collected: Analysis,
    sheet: pd.DataFrame,
    settings: Compared,
    streams: Streams,
) -> pd.DataFrame:
    """`collected` has the rows of `pooled_by_subject` and of `shortened_rows`."""
    table = coherence.assign(condition="", debiased_coherence=collected["pooled"])
    measures = long_measures(table, ITEMS, {settings.compared: "n_epochs"})
    by_subject = partial(_alike_in_length, collected[SHORTENED[settings.compared]])
    return compare(measures, ITEMS, sheet, settings, streams, by_subject=by_subject)


def _alike_in_length(
    shortened: Array, name: str, sides: Sequence[pd.DataFrame], n_items: int
) -> tuple[list[pd.DataFrame], Mapping[str, Array]]:
    """Each side by subject. Where unequal skew would mislead a test, the longer one is cut."""
    whole = [subject_means(own, own["value"].to_numpy(), n_items) for own in sides]
    means, usual = [own for own, _ in whole], np.array([totals.median() for _, totals in whole])
    shorter, level = usual.min(axis=0), pd.concat(means).mean().to_numpy()
    is_cut = (usual.max(axis=0) > _UNEQUAL * shorter) & (shorter * level < _SKEWED_BELOW)
    if is_cut.any():
        warn(
            f"{name}: the sides differ in length, so {is_cut.sum()} of {n_items} pairs and bands, "
            "where coherence is low, are compared on equal numbers of epochs (n_epochs_compared)."
        )
        for side, (rows, (_, totals)) in enumerate(zip(sides, whole, strict=True)):
            shares = (shorter / totals).to_numpy()[
                totals.index.get_indexer(rows["subject"]), rows["item"]
            ]
            steps = np.log(np.nan_to_num(shares, nan=1)) / np.log(SHARES[1])
            nearest = np.rint(steps).astype(int).clip(0, len(SHARES) - 1)
            cut, _ = subject_means(rows, shortened[rows.index, nearest], n_items)
            which = is_cut & (usual[side] > shorter)
            means[side].loc[:, which] = cut.loc[:, which]
    return means, {"n_epochs_compared": np.where(is_cut, shorter, np.nan)}
