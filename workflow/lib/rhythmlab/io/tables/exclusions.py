"""An edited copy of exclusions.tsv, as the user feeds it back."""

import math
import unicodedata
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from rhythmlab.errors import suggestion
from rhythmlab.io.tables.text_table import TextTable, read_text_table

DOUBLED_TRIGGER = "doubled trigger"
DOUBLED_SPIKES = "doubled spikes"
_NUMBERS = ("trial", "onset_s", "duration_s")


class Listed(NamedTuple):
    """None stands for an empty cell."""

    channel: str
    trial: float | None
    onset_s: float | None
    duration_s: float | None
    reason: str

    @property
    def is_whole_recording(self) -> bool:
        return not self.channel and self.trial is None and self.onset_s is None


def read_exclusions(path: Path, recordings: Collection[str]) -> dict[str, list[Listed]]:
    """By recording. Rows about doubled triggers and spikes are only a record, and are skipped."""
    table = read_text_table(path, ["recording", "channel", *_NUMBERS[1:]], ["trial", "reason"])
    names = _names(table, "recording")
    channels = _names(table, "channel")
    reasons = _names(table, "reason")
    blank = [math.nan] * len(table.lines)
    numbers = [table.numbers(column) if column in table.columns else blank for column in _NUMBERS]
    # An accent can be stored in two ways that look alike.
    as_in_sheet = {unicodedata.normalize("NFC", name): name for name in recordings}
    names = [as_in_sheet.get(unicodedata.normalize("NFC", name), name) for name in names]
    listed: dict[str, list[Listed]] = {}
    for row, (name, *cells) in enumerate(zip(names, *numbers, strict=True)):
        trial, onset_s, duration_s = (None if math.isnan(cell) else cell for cell in cells)
        if reasons[row] in (DOUBLED_TRIGGER, DOUBLED_SPIKES):
            continue
        if name not in recordings:
            raise table.error(
                row, f"the sheet has no recording '{name}'. {suggestion(name, recordings)}"
            )
        if (onset_s is None) != (duration_s is None):
            raise table.error(
                row, "give both onset_s and duration_s, or neither for the whole length."
            )
        if min(trial or 0, duration_s or 0) < 0 or (trial or 0) % 1:
            raise table.error(row, "trial must be a whole number from 0, and duration_s 0 or more.")
        exclusion = Listed(channels[row], trial, onset_s, duration_s, reasons[row] or "listed")
        listed.setdefault(name, []).append(exclusion)
    return listed


def _names(table: TextTable, column: str) -> list[str]:
    """A column of text, or empty cells if the table lacks it."""
    if column not in table.columns:
        return [""] * len(table.lines)
    # The apostrophe is what keeps a spreadsheet from running a name such as `-F3` as a formula.
    guarded_starts = ("'-", "'+", "'=", "'@")
    return [cell[1:] if cell.startswith(guarded_starts) else cell for cell in table.texts(column)]
