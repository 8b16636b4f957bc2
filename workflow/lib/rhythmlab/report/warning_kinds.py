"""Warnings that differ only in their file, names and numbers, as one kind."""

import re
from collections import defaultdict
from collections.abc import Iterable


def by_kind(messages: Iterable[str]) -> list[list[str]]:
    """The different messages of each kind, with the commonest kind first."""
    kinds = defaultdict(list)
    for message in dict.fromkeys(messages):
        text = re.sub(r"\([^()]*\)", "", message.partition(": ")[2] or message)
        words = [word for word in re.split(r"[\s,.:;]+", text) if re.fullmatch("[a-z]{3,}", word)]
        kinds[(*words[:3], *words[-2:])].append(message)
    return sorted(kinds.values(), key=len, reverse=True)
