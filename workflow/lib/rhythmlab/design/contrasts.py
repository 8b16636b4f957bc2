"""The comparisons that a sheet calls for.

A table of measures has a row for each `recording`, `part` of it and item. The part is a condition
within the recording, or empty. A cell is a part under one of the sheet's conditions.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from typing import TypeAlias

import pandas as pd

from rhythmlab.design.units import subjects_of
from rhythmlab.errors import listing, warn
from rhythmlab.preparation.spans import WHOLE_RECORDING

Cell: TypeAlias = tuple[str, str]
PAIRED = "paired"
INDEPENDENT = "independent"
INTERACTION = "interaction"
SCORE = "score"


@dataclass(frozen=True)
class Contrast:
    """Each subject's value is its mean over the rows `plus`, less that over any rows `minus`."""

    name: str
    design: str
    plus: tuple[pd.DataFrame, ...]
    """One for each group that is compared."""
    minus: tuple[pd.DataFrame, ...] = ()
    score: str = ""


def with_design(measures: pd.DataFrame, sheet: pd.DataFrame) -> pd.DataFrame:
    """With each row's `subject`, `group` and `condition`."""
    subjects = subjects_of(sheet)
    groups = sheet["group"].mask(sheet["group"] == "").groupby(subjects)
    n_groups = groups.transform("nunique")
    mixed = subjects[n_groups > 1].unique()
    if len(mixed):
        warn(f"{listing(mixed)}: in several groups, so left out when groups are compared.")
    group = groups.transform("first").where(n_groups == 1).fillna("")
    cells = pd.DataFrame({"subject": subjects, "group": group, "condition": sheet["condition"]})
    table = measures.reset_index(drop=True).join(cells.set_axis(sheet["recording"]), on="recording")
    # A recording with no spans is one part, which is named after its condition.
    is_whole = (table["part"] == table["condition"]) | (table["part"] == WHOLE_RECORDING)
    parts = table["part"].mask(is_whole, "")
    return table.assign(part=parts.map(_first_spellings(parts)))


def contrasts(table: pd.DataFrame, scores: Sequence[str], *, of_parts: bool) -> Iterator[Contrast]:
    """`table` is from `with_design`. `of_parts` also compares the parts of recordings as such."""
    cells: dict[Cell, pd.DataFrame] = dict(list(table.groupby(["condition", "part"], sort=False)))
    _warn_of_blanks(table)
    for earlier, later in _neighbours(list(cells)):
        name = _name(earlier, later)
        sides = _paired(cells[later], cells[earlier], name)
        if sides is None:
            continue
        plus, minus = sides
        if of_parts or earlier[0] != later[0]:
            yield Contrast(name, PAIRED, (plus,), (minus,))
        plus_by_group = _by_group(plus)
        minus_by_group = _by_group(minus)
        for first, second in combinations(plus_by_group, 2):
            yield Contrast(
                f"({name}) × ({second} − {first})",
                INTERACTION,
                plus=(plus_by_group[second], plus_by_group[first]),
                minus=(minus_by_group[second], minus_by_group[first]),
            )
        for score in scores:
            yield Contrast(f"({name}) against {score}", SCORE, (plus,), (minus,), score)
    yield from _between_groups(table, cells)
    for (cell, rows), score in product(cells.items(), scores):
        yield Contrast(f"against {score}{_where(cell)}", SCORE, (rows,), score=score)


def _between_groups(table: pd.DataFrame, cells: Mapping[Cell, pd.DataFrame]) -> Iterator[Contrast]:
    # A group with no conditions, such as unmedicated controls, stands against each of the others'.
    has_none = (table["condition"] == "").groupby(table["group"]).all()
    groups = list(_by_group(table))
    compared = set()
    of_cell = {cell: _by_group(rows) for cell, rows in cells.items()}
    for cell, in_cell in of_cell.items():
        _, part = cell
        without_condition = of_cell.get(("", part), {})
        sides = {name: rows for name, rows in without_condition.items() if has_none[name]} | in_cell
        for first, second in combinations([name for name in groups if name in sides], 2):
            if first in in_cell or second in in_cell:
                compared.add((first, second))
                name = f"{second} − {first}{_where(cell)}"
                yield Contrast(name, INDEPENDENT, (sides[second], sides[first]))
    for first, second in combinations(groups, 2):
        if (first, second) not in compared:
            warn(
                f"{second} − {first}: is not tested, since the groups share no condition, and so "
                "group and condition are confounded. If one group has no conditions, leave its "
                "`condition` empty."
            )


def _neighbours(cells: list[Cell]) -> Iterator[tuple[Cell, Cell]]:
    """The cells that differ in one way alone."""
    for first, second in combinations(cells, 2):
        differing = [(a, b) for a, b in zip(first, second, strict=True) if a != b]
        if len(differing) == 1 and all(differing[0]):
            yield first, second


def _paired(
    later: pd.DataFrame, earlier: pd.DataFrame, name: str
) -> tuple[pd.DataFrame, pd.DataFrame] | None:
    """The rows of the subjects that are in both cells; None if there are no such subjects."""
    in_later = set(later["subject"].unique())
    in_earlier = set(earlier["subject"].unique())
    if not in_later & in_earlier:
        warn(
            f"{name}: is not tested, since no `subject` is in both conditions. Fill in that "
            "column or, if they are different people, put these labels in `group`."
        )
        return None
    unpaired = in_later ^ in_earlier
    if unpaired:
        warn(f"{name}: {listing(sorted(unpaired))} left out, with no `subject` in both conditions.")
    return later[~later["subject"].isin(unpaired)], earlier[~earlier["subject"].isin(unpaired)]


def _by_group(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {name: of_group for name, of_group in rows.groupby("group", sort=False) if name}


def _name(earlier: Cell, later: Cell) -> str:
    """What differs between two cells, and in brackets what they share."""
    earlier_condition, earlier_part = earlier
    condition, part = later
    if condition == earlier_condition:
        return f"{part} − {earlier_part}{_where([condition])}"
    return f"{condition} − {earlier_condition}{_where([part])}"


def _where(cell: Iterable[str]) -> str:
    text = ", ".join(filter(None, cell))
    return f" ({text})" if text else ""


def _first_spellings(labels: pd.Series) -> dict[str, str]:
    first: dict[str, str] = {}
    return {label: first.setdefault(label.casefold(), label) for label in labels.unique()}


def _warn_of_blanks(table: pd.DataFrame) -> None:
    sheet = table.drop_duplicates("recording")
    has_conditions = (sheet["condition"] != "").groupby(sheet["group"]).transform("any")
    has_groups = (sheet["group"] != "").any()
    for column, matters in (("group", has_groups), ("condition", has_conditions)):
        blank = (sheet[column] == "") & matters
        if blank.any():
            names = listing(sheet["recording"][blank])
            warn(f"{names}: no {column} in the sheet, so left out of that comparison.")
