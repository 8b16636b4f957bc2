"""The sheet's columns that a design uses. Planning checks them, so this imports little."""

import math
import re
from collections import defaultdict
from typing import Any

from rhythmlab.errors import InputError, Problems, listing, suggestion
from rhythmlab.io.tables.sheet import FILE_COLUMNS, Row
from rhythmlab.io.tables.text_table import MISSING_NUMBERS
from rhythmlab.settings import Design

_NOT_COVARIATES = ("recording", "subject", "group", "condition", *FILE_COLUMNS)


def has_design(rows: list[Row], settings: Design) -> bool:
    """Whether the sheet itself sets subjects or their sessions against each other."""
    groups = {row.get("group") or "" for row in rows}
    conditions = {row.get("condition") or "" for row in rows}
    subjects = {row.get("subject") or row["recording"] for row in rows}
    return len(subjects) > 1 and bool(max(len(groups), len(conditions)) > 1 or settings.scores)


def number_in(cell: str) -> float | None:
    """NaN for a missing value, and None for text."""
    if cell.casefold() in MISSING_NUMBERS:
        return math.nan
    is_number = re.fullmatch(r"[-+−]?(\d+[.,]?\d*|\.\d+)([eE][-+]?\d+)?", cell)
    return float(cell.replace(",", ".").replace("−", "-")) if is_number else None


def check_design(rows: list[Row], settings: Any) -> None:
    problems = Problems()
    for setting in ("covariates", "scores"):
        for name in getattr(settings, setting):
            problems.attempt(_check_column, rows, name, setting)
    if both := set(settings.covariates) & set(settings.scores):
        problems.lines.append(f"{listing(sorted(both))} is a covariate and a score. Keep one.")
    if problems.lines:
        raise problems.error()


def check_groups(rows: list[Row]) -> None:
    groups_of = defaultdict(set)
    for row in rows:
        if row.get("subject") and row.get("group"):
            groups_of[row["subject"]].add(row["group"])
    for subject, groups in groups_of.items():
        if len(groups) > 1:
            raise InputError(
                f"the subject {subject} is in the groups {listing(sorted(groups))}. Give each "
                "subject its own id, or use the `condition` column for what varies within one."
            )


def _check_column(rows: list[Row], name: str, setting: str) -> None:
    columns = dict.fromkeys(column for row in rows for column in row)
    known = [column for column in columns if column not in _NOT_COVARIATES]
    if name in _NOT_COVARIATES:
        raise InputError(f"{setting} names `{name}`, which has a role of its own. Take it out.")
    if name not in known:
        raise InputError(
            f"{setting} names '{name}', which is no column of the sheet. {suggestion(name, known)}"
        )
    cells = {row["recording"]: row.get(name, "") for row in rows}
    numbers = {key: number_in(cell) for key, cell in cells.items()}
    texts = {key: cells[key] for key, number in numbers.items() if number is None}
    n_numbers = sum(number is not None and not math.isnan(number) for number in numbers.values())
    # 1,200 could be either of two numbers.
    unclear = {
        key: cell for key, cell in cells.items() if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell)
    }
    # A covariate may be all labels, but a score may not, and neither may mix the two.
    stray_texts = texts if n_numbers or setting == "scores" else {}
    if odd := stray_texts or unclear:
        examples = listing((f"'{cell}' for {key}" for key, cell in odd.items()), 3)
        raise InputError(
            f"the sheet's {name} has {examples}. Write plain numbers, and leave a cell empty if "
            "it is unknown."
        )
    if not texts and not n_numbers:
        raise InputError(f"the sheet's {name} is empty. Fill it in, or take it out of {setting}.")
