"""Problems that the user can mend, as opposed to bugs."""

import difflib
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

T = TypeVar("T")

FAILURE_MARK = "ERROR: "
"""Starts the line of a job's log that says why it failed."""
WARNING_MARK = "InputWarning: "
WATCHED_VARIABLE = "RHYTHMLAB_WATCHED"
"""Set by `rhythmlab run`, which gathers the jobs' messages from their logs."""


class InputError(ValueError):
    """Says which file or setting is wrong, why, and how to mend it."""


class InputWarning(UserWarning):
    """Says what was left out or assumed. The workflow keeps these in provenance.json."""


class Problems:
    """Gathers errors, so that one run reports them all."""

    def __init__(self) -> None:
        self.lines: list[str] = []

    def attempt(self, step: Callable[..., T], *arguments: Any) -> T | None:
        try:
            return step(*arguments)
        except InputError as error:
            self.lines += str(error).splitlines()
            return None

    def error(self) -> InputError:
        return InputError("\n".join(dict.fromkeys(self.lines)))


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


@contextmanager
def noting_warnings() -> Iterator[list[str]]:
    """Afterwards the list has those of `warn`, and all warnings have been passed on."""
    noted: list[str] = []
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            yield noted
    finally:
        noted += [str(warning.message) for warning in caught if warning.category is InputWarning]
        for warning in caught:
            warnings.warn_explicit(
                warning.message, warning.category, warning.filename, warning.lineno
            )


def listing(names: Iterable[object], most: int = 12) -> str:
    """Names joined with commas, cut short when there are many."""
    texts = [str(name) for name in names]
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest if texts else "none"


def tally(reasons: Iterable[str]) -> str:
    """As in `3 too short, 1 flat`. Empty reasons do not count."""
    return listing(f"{count} {why}" for why, count in Counter(filter(None, reasons)).items())


def suggestion(name: object, known: Iterable[str]) -> str:
    """A sentence with the nearest known name or, if none is near, with all of them."""
    by_folded = {option.casefold(): option for option in known}
    close = difflib.get_close_matches(str(name).casefold(), by_folded, n=1)
    if close:
        return f"Did you mean '{by_folded[close[0]]}'?"
    return f"Choose from: {listing(by_folded.values(), most=30)}."
