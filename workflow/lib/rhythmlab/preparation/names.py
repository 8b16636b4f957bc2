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
_FULL_ROWS = ("af", "f", "fc", "c", "cp", "p", "po")
"""The rows of the 10-10 system that have a 1, a 2 and a 3."""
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


def is_mastoid(label: str) -> bool:
    """Or an ear lobe, or the electrode of a cap that stands for either."""
    return split_label(label)[0] in ("m1", "m2", "a1", "a2", "tp9", "tp10")


def scalp_electrodes(labels: Collection[str]) -> list[str]:
    """Those that are named by the 10-20 system, less any strip that is numbered like it.

    A strip may be F1, F2, F3, but a cap with those has electrodes on the midline. It may lack the
    one of a row, such as FCz, if it was recorded against that.
    """
    named = {label: split_label(label)[0] for label in labels if is_scalp_name(label)}
    names = set(named.values())
    has_midline = any(name.endswith("z") for name in names)

    def is_in_strip(name: str) -> bool:
        row = name.rstrip("0123456789")
        is_full_row = {f"{row}1", f"{row}2", f"{row}3"} <= names
        return is_full_row and not (has_midline and row in _FULL_ROWS)

    return [label for label, name in named.items() if not is_in_strip(name)]


def is_scalp_cap(labels: Collection[str]) -> bool:
    """Whether most of these are electrodes of the 10-20 system."""
    return len(scalp_electrodes(labels)) >= _MOSTLY_SCALP * len(labels)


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
