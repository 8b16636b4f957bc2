"""The check for what slipped through: estimates that a few epochs or trials carry."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import warn
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.influence import find_carriers, find_loud_carriers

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


def check_influence(
    recording: str,
    name: str,
    units: tuple[str, Sequence[Any]],
    terms: Array,
    estimate: Callable[[Array], Array],
    least_change: float,
    loud: Array | None = None,
) -> Iterator[dict[str, Any]]:
    """A row of the table, if a few units carry the estimate. See `find_carriers`.

    `units` is a phrase with a place for their labels, such as `trial {}`, and the labels.
    Artefacts that are too many for that are looked for among the `loud` units.
    """
    phrase, labels = units
    found = find_carriers(terms, estimate, least_change)
    if loud is not None and (many := find_loud_carriers(terms, estimate, least_change, loud)):
        found = max(filter(None, (found, many)), key=lambda own: abs(own.without - own.value))
    if found:
        carriers = phrase.format(", ".join(str(labels[unit]) for unit in found.units))
        yield {
            "recording": recording,
            "estimate": name,
            "value": found.value,
            "without": found.without,
            "carriers": carriers,
            "n": len(labels),
            "n_carriers": len(found.units),
        }


def influence_table(rows: Iterable[dict[str, Any]]) -> pd.DataFrame:
    """Warns once for each recording, of its largest change."""
    table = pd.DataFrame(rows, columns=list(INFLUENCE.columns))
    for recording, own in table.groupby("recording", sort=False):
        worst = own.loc[(own["value"] - own["without"]).abs().idxmax()]
        others = f" influence.tsv has {len(own) - 1} more such." * (len(own) > 1)
        carriers = worst["carriers"]
        if worst["n_carriers"] > _MOST_NAMED:
            carriers = f"{worst['n_carriers']} of {worst['n']} epochs or trials (see influence.tsv)"
        warn(
            f"{recording}: {worst['estimate']} is {worst['value']:.2f}, but {worst['without']:.2f} "
            f"without {carriers}. Look for an artefact there.{others}"
        )
    return table
