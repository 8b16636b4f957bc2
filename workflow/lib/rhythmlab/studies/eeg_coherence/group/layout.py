"""The montage in use, with each electrode's place on a drawing of the head."""

import pandas as pd

from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec
from rhythmlab.preparation.positions import scalp_position
from rhythmlab.studies.eeg_coherence.recording.montage import Derivation, Pair, electrodes_of

DERIVATIONS = TableSpec(
    "derivations",
    "The bipolar derivations of the montage.",
    {
        "derivation": "The first electrode minus the second",
        "orientation": "sagittal or lateral",
        "origin": "`protocol` if the protocol's text implies it, `chosen` if it is our choice",
    },
)
PAIRS = TableSpec(
    "pairs",
    "The pairs of derivations whose coherence is computed.",
    {
        "pair": "As it was given",
        "first": "Its first derivation",
        "second": "Its second",
        "pair_class": "Such as interhemispheric_sagittal",
        "shares_electrode": "Whether both have an electrode in common, which alone gives coherence",
    },
)


def derivations_table(derivations: list[Derivation]) -> pd.DataFrame:
    return pd.DataFrame(
        vars(derivation) | {"derivation": "-".join(derivation.electrodes)}
        for derivation in derivations
    )


def pairs_table(pairs: list[Pair]) -> pd.DataFrame:
    rows = [
        (
            pair.name,
            "-".join(pair.first),
            "-".join(pair.second),
            pair.pair_class,
            pair.shares_electrode,
        )
        for pair in pairs
    ]
    return pd.DataFrame(rows, columns=list(PAIRS.columns))


def head_positions(derivations: list[Derivation], pairs: list[Pair]) -> dict[str, list[float]]:
    """By electrode, its x and y on the drawing. Those with no known place are left out."""
    names = [name for derivation in derivations for name in derivation.electrodes]
    names += electrodes_of(pairs)
    positions = {name: scalp_position(name) for name in names}
    unknown = [name for name, position in positions.items() if position is None]
    if unknown:
        warn(f"{listing(unknown)}: not in the 10-05 system, so left off the head maps.")
    return {name: place.tolist() for name, place in positions.items() if place is not None}
