"""The montage in use, with each electrode's place on a drawing of the head."""

import pandas as pd

from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec
from rhythmlab.io.scalp_positions import scalp_position
from rhythmlab.job import Job
from rhythmlab.studies.eeg_coherence.montage import electrodes_of, load_montage
from rhythmlab.studies.eeg_coherence.params import Montage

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


def run(job: Job) -> None:
    derivations, pairs = load_montage(job.settings(Montage))
    derivation_rows = [
        {"derivation": "-".join(d.electrodes), "orientation": d.orientation, "origin": d.origin}
        for d in derivations
    ]
    pair_rows = [
        {
            "pair": pair.name,
            "first": "-".join(pair.first),
            "second": "-".join(pair.second),
            "pair_class": pair.pair_class,
            "shares_electrode": pair.shares_electrode,
        }
        for pair in pairs
    ]
    job.save_table(DERIVATIONS, pd.DataFrame(derivation_rows))
    job.save_table(PAIRS, pd.DataFrame(pair_rows))

    names = [*(name for d in derivations for name in d.electrodes), *electrodes_of(pairs)]
    positions = {name: scalp_position(name) for name in names}
    if unknown := [name for name, position in positions.items() if position is None]:
        warn(f"{listing(unknown)}: not in the 10-05 system, so left off the head maps.")
    job.save_bundle(positions={k: v.tolist() for k, v in positions.items() if v is not None})
