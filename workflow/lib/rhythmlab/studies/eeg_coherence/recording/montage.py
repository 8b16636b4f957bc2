"""Derivations and the pairs between them, from the settings and their tables."""

import re
from dataclasses import dataclass
from itertools import combinations
from typing import TypeAlias

from rhythmlab.errors import InputError
from rhythmlab.io.tables.text_table import read_text_table
from rhythmlab.preparation.names import electrode_key
from rhythmlab.studies.eeg_coherence.params import Montage

Electrodes: TypeAlias = tuple[str, ...]
"""A derivation: the first electrode minus the second, or one electrode as recorded."""

_DERIVATION = r"[^\W_]+(?:-[^\W_]+)?"


@dataclass(frozen=True)
class Derivation:
    electrodes: Electrodes
    orientation: str
    origin: str


@dataclass(frozen=True)
class Pair:
    name: str
    first: Electrodes
    second: Electrodes
    pair_class: str

    @property
    def electrodes(self) -> Electrodes:
        return self.first + self.second

    @property
    def shares_electrode(self) -> bool:
        return bool(set(self.first) & set(self.second))

    def monopolar(self) -> list[tuple[str, str]]:
        """The corresponding electrodes of the two sides, where they differ."""
        ends = [(self.first[end], self.second[end]) for end in (0, -1)]
        return [(a, b) for a, b in dict.fromkeys(ends) if a != b]


def load_montage(settings: Montage) -> tuple[list[Derivation], list[Pair]]:
    spellings: dict[str, str] = {}

    def electrodes(text: str) -> Electrodes:
        return tuple(spellings.setdefault(electrode_key(name), name) for name in text.split("-"))

    table = read_text_table(settings.derivations_table(), ["derivation"], ["orientation", "origin"])
    derivations = []
    for number, row in enumerate(table.rows()):
        text = _tidy(row["derivation"])
        if not re.fullmatch(_DERIVATION, text):
            raise table.error(number, f"'{text}' is not a derivation. Write it as in F4-C4.")
        details = (row.get(column, "").casefold() for column in ("orientation", "origin"))
        derivations.append(Derivation(electrodes(text), *details))
    orientations = {frozenset(d.electrodes): d.orientation for d in derivations}

    pairs: dict[frozenset[frozenset[str]], Pair] = {}
    for where, typed, stated_class in _listed_pairs(settings, derivations):
        name = _tidy(typed)
        if not re.fullmatch(f"{_DERIVATION}--{_DERIVATION}", name):
            raise InputError(f"{where}: '{typed}' is not a pair. Write it as in F4-C4--F3-C3.")
        first, second = map(electrodes, name.split("--"))
        sides = frozenset([frozenset(first), frozenset(second)])
        if len(sides) < 2 or any(len(set(side)) < len(side) for side in (first, second)):
            raise InputError(f"{where}: {name} sets a signal against itself. Correct it.")
        if sides in pairs:
            raise InputError(f"{where}: {name} repeats {pairs[sides].name}. Keep one.")
        pair_class = stated_class or _classify(
            first, second, orientations.get(frozenset(first), "")
        )
        pairs[sides] = Pair(name, first, second, pair_class)
    if not pairs:
        raise InputError(f"{settings.files()[-1]}: gives no pair. Add a row for each.")
    return derivations, list(pairs.values())


def electrodes_of(pairs: list[Pair]) -> list[str]:
    return list(dict.fromkeys(electrode for pair in pairs for electrode in pair.electrodes))


def _listed_pairs(settings: Montage, derivations: list[Derivation]) -> list[tuple[str, str, str]]:
    """Where each pair was given, its name, and its class if stated."""
    if path := settings.pairs_table():
        table = read_text_table(path, ["pair"], ["class"])
        return [
            (f"{path}, line {line}", row["pair"], "_".join(row.get("class", "").casefold().split()))
            for line, row in zip(table.lines, table.rows(), strict=True)
        ]
    if isinstance(settings.pairs, tuple):
        return [("params.pairs", name, "") for name in settings.pairs]
    names = ["-".join(derivation.electrodes) for derivation in derivations]
    return [(str(settings.derivations_table()), f"{a}--{b}", "") for a, b in combinations(names, 2)]


def _tidy(text: str) -> str:
    """Word processors turn `--` into a dash."""
    return re.sub(r"\s+", "", text).replace("—", "--").replace("−", "-")


def _classify(first: Electrodes, second: Electrodes, orientation: str) -> str:
    if {_mirror(name) for name in first} == set(map(electrode_key, second)):
        return f"interhemispheric_{orientation}".rstrip("_")
    sides = {int(name[-1]) % 2 for name in first + second if name[-1].isdigit()}
    return "intrahemispheric" if len(sides) == 1 else "other"


def _mirror(electrode: str) -> str:
    """Odd numbers are on the left, and the next even number is opposite."""

    def opposite(number: re.Match[str]) -> str:
        return str(int(number[0]) + (1 if int(number[0]) % 2 else -1))

    return re.sub(r"\d+$", opposite, electrode_key(electrode))
