"""The recordings of a dataset that are not analysed at all, and why."""

from collections.abc import Mapping

from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.tables.exclusions import Listed
from rhythmlab.io.tables.repeated_rows import repeated_rows
from rhythmlab.io.tables.sheet import Row, why_excluded


def set_aside(rows: list[Row], listed: Mapping[str, list[Listed]]) -> dict[str, str]:
    """By the sheet's `exclude` column, or by a row of the user's exclusions with no part named."""
    reasons = {
        name: entry.reason
        for name, entries in listed.items()
        for entry in entries
        if entry.is_whole_recording
    }
    return reasons | {row["recording"]: why for row in rows if (why := why_excluded(row))}


def repeats_set_aside(rows: list[Row], *, is_screened: bool) -> dict[str, str]:
    reasons = {}
    for first, again in repeated_rows(rows):
        both = (
            f"{first['recording']} and {again['recording']} are the same samples ({again['path']})"
        )
        differing = [c for c in ("group", "condition") if first.get(c, "") != again.get(c, "")]
        if is_screened and differing:
            raise InputError(
                f"{both}, but differ in their {differing[0]}. Correct the path, or put `yes` in an "
                "`exclude` column for one of them."
            )
        reasons[again["recording"]] = f"the same samples as {first['recording']}"
    if reasons:
        outcome = "Each counts once." if is_screened else "With `screen: false` all of them count."
        repeats = listing(f"{name} has {why}" for name, why in reasons.items())
        warn(f"the sheet lists some recordings again: {repeats}. {outcome}")
    return reasons if is_screened else {}
