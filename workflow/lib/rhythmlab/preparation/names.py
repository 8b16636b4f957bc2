"""Find 10-20 electrodes among channel labels as labs write them."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rhythmlab.errors import InputError, listing

if TYPE_CHECKING:  # planning matches names, and should not wait for pandas
    from rhythmlab.io.recording import Signals

OLD_NAMES = {"t3": "t7", "t4": "t8", "t5": "p7", "t6": "p8"}
_REFERENCE = re.compile(r"ref\d*|le|re|av[eg]?|ar|car|cms|nz|nose|org|g\d*|([am][12]+\+?)+")
_ON_SCALP = re.compile(
    r"(n|fp|af[pf]?|f|f[fc]?[ct]|fcc|ftt|[ct]|[ct]{1,2}pp?|p{1,2}o{1,2}|p|oi?|i|a|m|cb)(z|\d{1,2}h?)"
)
_MOSTLY_SCALP = 2 / 3


@dataclass(frozen=True)
class Match:
    index: int
    reference: str
    """The label's suffix in lower case, such as `a1`; empty if it has none."""


def electrode_key(name: str) -> str:
    """Equal for two spellings of one electrode."""
    folded = name.strip().casefold()
    return OLD_NAMES.get(folded, folded)


def split_label(label: str) -> tuple[str, str]:
    """`EEG T3-LE` gives (`t7`, `le`)."""
    bare = re.sub(r"^eeg[\s_:-]*", "", label.strip().casefold()).strip(". ")
    electrode, *rest = re.split(r"\s*[-:_]\s*", bare, maxsplit=1)
    return electrode_key(electrode.strip(". ")), "".join(rest)


def channel_key(label: str) -> tuple[str, str]:
    """Equal for two spellings of one channel. `-REF` only says that it is as recorded."""
    electrode, reference = split_label(label)
    return electrode, "" if reference == "ref" else reference


def is_scalp_name(label: str) -> bool:
    return bool(_ON_SCALP.fullmatch(split_label(label)[0]))


def is_scalp_cap(labels: Collection[str]) -> bool:
    """Whether most of these are named by the 10-20 system.

    A strip numbered F1, F2, F3 looks like that too, but a cap with those has an Fz.
    """
    names = {split_label(label)[0] for label in labels if is_scalp_name(label)}
    rows = {name.rstrip("0123456789") for name in names}
    has_strip = any(
        {f"{row}1", f"{row}2", f"{row}3"} <= names and f"{row}z" not in names for row in rows
    )
    return sum(map(is_scalp_name, labels)) >= _MOSTLY_SCALP * len(labels) and not has_strip


def match_electrodes(
    signals: "Signals", electrodes: Iterable[str], stated: Mapping[str, str]
) -> dict[str, Match]:
    """The channel of each electrode that the file has. `stated` has the user's own labels."""
    labels = [split_label(label) for label in signals.channels]
    # `F3-Cz` is F3 if most channels end so, but in a bipolar montage it is not.
    suffix, count = Counter(suffix for _, suffix in labels).most_common(1)[0]
    shared = suffix if count > max(len(labels) / 2, 2) else ""
    candidates: dict[str, list[Match]] = {}
    for index, (key, reference) in enumerate(labels):
        if reference in ("", shared) or _REFERENCE.fullmatch(reference):
            candidates.setdefault(key, []).append(Match(index, reference))
    for electrode, label in stated.items():
        index = signals.channel_index(label, "params.electrode_labels")
        candidates[electrode_key(electrode)] = [Match(index, "")]

    matches = {}
    for electrode in electrodes:
        found = candidates.get(electrode_key(electrode), [])
        if len(found) > 1:
            names = [signals.channels[match.index] for match in found]
            raise InputError(
                f"{signals.path}: {electrode} could be any of {listing(names)}. Choose one, as in "
                f"params.electrode_labels: {{{electrode}: '{names[0]}'}}."
            )
        if found:
            matches[electrode] = found[0]
    return matches
