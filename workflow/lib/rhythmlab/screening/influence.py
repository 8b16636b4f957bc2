"""The check for what slipped through: estimates that a few epochs or trials carry."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import warn
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.influence import (
    Estimator,
    find_influential,
    find_loud_influential,
    may_be_influenced,
)

_MOST_NAMED = 8

INFLUENCE = TableSpec(
    "influence",
    "The main estimates that a few epochs or trials carry. It is empty if there are none.",
    {
        "recording": "The recording's id",
        "estimate": "Which one",
        "value": "As it is reported",
        "without": "Without the carriers",
        "carriers": "The epochs or trials that carry it",
        "n": "All of its epochs or trials",
        "n_carriers": "How many of them carry it",
    },
)


@dataclass(frozen=True)
class Units:
    """The epochs or trials that an estimate is a sum over, as a warning names them."""

    recording: str
    phrase: str
    """With a place for some of the labels, as in `trial {}`."""
    labels: Sequence[Any]

    @classmethod
    def in_time(cls, recording: str, noun: str, onsets_s: Array) -> Self:
        return cls(recording, f"the {noun} at {{}} s", [f"{onset_s:g}" for onset_s in onsets_s])

    def where(self, is_used: Array) -> "Units":
        return Units(self.recording, self.phrase, np.array(self.labels)[is_used].tolist())


def check_influence(
    name: str,
    units: Units,
    terms: Array,
    estimate: Estimator,
    least_change: float,
    loud: Array | None = None,
) -> Iterator[dict[str, Any]]:
    """A row of the table, if a few units carry the estimate `name`. See `find_influential`.

    Artefacts that are too many for that are looked for among the `loud` units.
    """
    candidates = [find_influential(terms, estimate, least_change)]
    if loud is not None:
        candidates.append(find_loud_influential(terms, estimate, least_change, loud))
    if found := max(filter(None, candidates), key=lambda each: each.change, default=None):
        labels = ", ".join(str(units.labels[unit]) for unit in found.units)
        yield {
            "recording": units.recording,
            "estimate": name,
            "value": found.value,
            "without": found.without,
            "carriers": units.phrase.format(labels),
            "n": len(units.labels),
            "n_carriers": len(found.units),
        }


def check_many(
    names: Sequence[str],
    units: Units,
    terms: Array,
    estimate: Estimator,
    least_change: float,
    *,
    is_used: Array,
    loud: Array,
) -> Iterator[dict[str, Any]]:
    """`check_influence` for many estimates, of which a quick pass clears most.

    `terms` is units × estimates × anything, and zero where a unit does not count. `is_used` and
    `loud` are units × estimates.
    """
    for number in np.flatnonzero(may_be_influenced(terms, estimate, least_change, loud)).tolist():
        used = is_used[:, number]
        yield from check_influence(
            names[number],
            units.where(used),
            terms[used, number],
            estimate,
            least_change,
            loud[used, number],
        )


def influence_table(rows: Iterable[dict[str, Any]]) -> pd.DataFrame:
    """Warns once for each recording, of its largest change."""
    table = pd.DataFrame(rows, columns=list(INFLUENCE.columns))
    for recording, of_recording in table.groupby("recording", sort=False):
        changes = (of_recording["value"] - of_recording["without"]).abs()
        worst = of_recording.loc[changes.idxmax()]
        culprits = worst["carriers"]
        if worst["n_carriers"] > _MOST_NAMED:
            culprits = f"{worst['n_carriers']} of {worst['n']} epochs or trials (see influence.tsv)"
        # An index of coupling is so small that two decimals would show no change.
        style = ".2f" if changes.max() >= 0.015 else ".2g"
        message = (
            f"{recording}: {worst['estimate']} is {worst['value']:{style}}, but "
            f"{worst['without']:{style}} without {culprits}. Look for an artefact there."
        )
        if len(of_recording) > 1:
            message += f" influence.tsv has {len(of_recording) - 1} more such."
        warn(message)
    return table
