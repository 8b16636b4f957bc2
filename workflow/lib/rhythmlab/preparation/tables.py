"""What the preparation did to each recording, as tables and in words."""

import pandas as pd

from rhythmlab.arrays import Analyses, Analysis
from rhythmlab.errors import listing
from rhythmlab.io.results import TableSpec, stack
from rhythmlab.preparation.references import Reference
from rhythmlab.screening.findings import WHOLE

_RECORDING = {"recording": "The recording's id"}
_COMPONENT = {"component": "The number to list in `ica_exclude`"}
_MOST_NAMED = 6

PREPARATION = TableSpec(
    "preparation",
    "The reference of each recording, and what ICA took out of it.",
    {
        **_RECORDING,
        "reference": "`recorded`, `average`, `laplacian`, `bipolar`, or `listed` channels",
        "reference_channels": "Those that it is taken from, less any that the screening left out. "
        "While one has a fault, the others serve",
        "n_reference_channels": "Their number",
        "reference_electrode": "The electrode that the file was recorded against, if it is known",
        "n_components": "The ICA components; 0 if ICA is off",
        "components_removed": "Those that were taken out",
        "variance_removed_percent": "Their share of the variance over all decomposed channels",
    },
)
COMPONENTS = TableSpec(
    "ica_components",
    "The ICA components of each recording, largest first. Empty if ICA is off.",
    {
        **_RECORDING,
        **_COMPONENT,
        "variance_percent": "Its share of the variance over all channels",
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
    findings = screening["findings"]
    gone = set(findings["channel"][findings["start"] == WHOLE])
    members = [name for name in reference.members if name not in gone]
    row: dict[str, object] = {
        "reference": reference.kind,
        "reference_channels": ", ".join(members),
        "n_reference_channels": len(members),
        "reference_electrode": done["reference_electrode"],
        "n_components": 0,
        "components_removed": "",
        "variance_removed_percent": 0.0,
    }
    if "components" in screening:
        components = screening["components"]
        removed = components[components["removed"]]
        row["n_components"] = len(components)
        row["components_removed"] = " ".join(map(str, removed["component"]))
        row["variance_removed_percent"] = removed["variance_percent"].sum()
    return row


def ica_rows(screenings: Analyses, item: str) -> pd.DataFrame:
    """That table of each recording that was decomposed, one below another."""
    decomposed = {name: screening for name, screening in screenings.items() if item in screening}
    return stack([screening[item].assign(recording=name) for name, screening in decomposed.items()])


def preparation_sentences(table: pd.DataFrame) -> str:
    """For a methods paragraph, from preparation.tsv. It is empty where nothing was changed."""
    sentences = [_ica_sentence(table)]
    for kind, rows in table[table["reference"] != "recorded"].groupby("reference", sort=False):
        sentence = _reference_sentence(str(kind), rows)
        if len(rows) < len(table):
            sentence += f" That was done in {len(rows)} of the {len(table)} recordings."
        sentences.append(sentence)
    if electrodes := [name for name in table["reference_electrode"].unique() if name]:
        sentences.append(f"The recording reference ({listing(electrodes)}) counted as 0 V.")
    return " ".join(filter(None, sentences))


def _ica_sentence(table: pd.DataFrame) -> str:
    cleaned = table[table["components_removed"] != ""]
    if cleaned.empty:
        return ""
    counts = _span(cleaned["components_removed"].str.split().str.len())
    where = "" if len(cleaned) == len(table) else f" from {len(cleaned)} of {len(table)} recordings"
    return (
        f"Independent components (FastICA) were removed{where}: {counts} of "
        f"{_span(cleaned['n_components'])} a recording, which held "
        f"{_span(cleaned['variance_removed_percent'])}% of the variance."
    )


def _reference_sentence(kind: str, rows: pd.DataFrame) -> str:
    count = _span(rows["n_reference_channels"])
    if kind == "bipolar":
        return "Each electrode was taken against its neighbour, as a bipolar pair."
    if kind == "laplacian":
        return (
            f"The surface Laplacian was taken by spherical splines (Perrin et al. 1989) over up to "
            f"{rows['n_reference_channels'].max()} electrodes, less any that were left out."
        )
    if kind == "average":
        return (
            f"Signals were taken against the common average of up to "
            f"{rows['n_reference_channels'].max()} electrodes, less any that were left out."
        )
    if kind != "listed":
        raise NotImplementedError(f"the reference `{kind}` has no sentence")
    names = list(dict.fromkeys(", ".join(rows["reference_channels"]).split(", ")))
    if len(names) == 1:
        return f"Signals were taken against {names[0]}."
    chosen = listing(names) if len(names) <= _MOST_NAMED else f"{count} chosen electrodes"
    return f"Signals were taken against the mean of {chosen}."


def _span(values: pd.Series) -> str:
    return "–".join(dict.fromkeys(f"{end:.0f}" for end in (values.min(), values.max())))
