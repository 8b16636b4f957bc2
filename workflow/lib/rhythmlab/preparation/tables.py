"""What the preparation did to each recording, as tables."""

from collections.abc import Sequence

import pandas as pd

from rhythmlab.arrays import Analyses, Analysis
from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec, stack
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.references import Reference
from rhythmlab.screening.findings import WHOLE

_RECORDING = {"recording": "The recording's id"}
_COMPONENT = {"component": "The number to list in `ica_exclude`"}

PREPARATION = TableSpec(
    "preparation",
    "The reference of each recording, and what ICA took out of it.",
    {
        **_RECORDING,
        "reference": "`recorded`, `average`, `laplacian`, `bipolar`, or `listed` channels",
        "reference_channels": "Those that it is taken from, less any that the screening left out. "
        "While one has a fault, the others serve",
        "n_reference_channels": "Their number",
        "reference_electrode": "The electrode that the file was recorded against, if it took part",
        "bipolar_pairs": "The pairs that were analysed, each as one electrode less another",
        "positions": "Of a Laplacian: whether they were `measured`, or the `standard` ones",
        "left_as_recorded": "Analysed channels that the reference does not reach, since they are "
        "of another kind",
        "n_components": "The ICA components; 0 if ICA is off",
        "components_removed": "Those that were taken out",
        "variance_removed_percent": "Their share of the variance over the brain's electrodes",
    },
)
COMPONENTS = TableSpec(
    "ica_components",
    "The ICA components of each recording, largest first. Empty if ICA is off.",
    {
        **_RECORDING,
        **_COMPONENT,
        "variance_percent": "Its share of the variance over all channels",
        "brain_variance_percent": "That over the brain's electrodes, without any further leads",
        "kurtosis": "Excess kurtosis: large for artefacts that come in bouts",
        "uniformity": "1 if it is the same on all channels, 0 if its weights cancel",
        "removed": "Whether it was taken out",
    },
)
COMPONENT_WEIGHTS = TableSpec(
    "ica_weights",
    "How each ICA component shows on each channel. Empty if ICA is off.",
    {
        **_RECORDING,
        **_COMPONENT,
        "channel": "The channel",
        "weight": "The component's size there, as a share of its largest",
    },
)


def preparation_row(screening: Analysis) -> dict[str, object]:
    done = screening["preparation"]
    reference = Reference.from_stored(done["reference"])
    gone = _left_out(screening)
    members = [name for name in reference.members if name not in gone]
    row: dict[str, object] = {
        "reference": reference.kind,
        "reference_channels": ", ".join(members),
        "n_reference_channels": len(members),
        "reference_electrode": done["reference_electrode"],
        "bipolar_pairs": ", ".join(pair.name for pair in _pairs_used(done, reference, gone)),
        "positions": reference.positions,
        "left_as_recorded": ", ".join(_unreached(done, reference)),
        "n_components": 0,
        "components_removed": "",
        "variance_removed_percent": 0.0,
    }
    if "components" in screening:
        components = screening["components"]
        removed = components[components["removed"]]
        row["n_components"] = len(components)
        row["components_removed"] = " ".join(map(str, removed["component"]))
        row["variance_removed_percent"] = removed["brain_variance_percent"].sum()
    return row


def warn_of_stand_ins(screening: Analysis) -> None:
    """Where an electrode's usual partner is lost, it is set against another place in the brain."""
    done = screening["preparation"]
    reference = Reference.from_stored(done["reference"])
    if not done["one_pair_each"]:
        return
    used = _pairs_used(done, reference, _left_out(screening))
    if unusual := [pair.name for pair in used if pair != reference.pairs_at(pair.parts[0])[0]]:
        warn(
            f"{screening['about']['path']}: the next electrode was left out, so another pair is "
            f"analysed ({listing(unusual, 6)}). It may not compare with that of other recordings."
        )


def _left_out(screening: Analysis) -> set[str]:
    findings = screening["findings"]
    return set(findings["channel"][findings["start"] == WHOLE])


def _single_channels(done: Analysis) -> list[str]:
    return [parts[0] for _, parts in done["requested"]["brain"] if len(parts) == 1]


def _pairs_used(done: Analysis, reference: Reference, gone: set[str]) -> list[Derived]:
    def usable(pairs: Sequence[Derived]) -> list[Derived]:
        return [pair for pair in pairs if gone.isdisjoint(pair.parts)]

    if not done["one_pair_each"]:
        return usable(reference.pairs)
    return [
        pair for name in _single_channels(done) for pair in usable(reference.pairs_at(name))[:1]
    ]


def _unreached(done: Analysis, reference: Reference) -> list[str]:
    if not reference.referred or reference.replaces_channels:
        return []
    return [name for name in _single_channels(done) if name not in reference.referred]


def ica_rows(screenings: Analyses, item: str) -> pd.DataFrame:
    """That table of each recording that was decomposed, one below another."""
    decomposed = {name: screening for name, screening in screenings.items() if item in screening}
    return stack([screening[item].assign(recording=name) for name, screening in decomposed.items()])
