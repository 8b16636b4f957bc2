"""What the preparation did, for a methods paragraph."""

import pandas as pd

from rhythmlab.errors import listing

_MOST_NAMED = 6


def preparation_sentences(table: pd.DataFrame) -> str:
    """For a methods paragraph, from preparation.tsv. It is empty where nothing was changed."""
    sentences = [_ica_sentence(table)]
    for kind, rows in table[table["reference"] != "recorded"].groupby("reference", sort=False):
        sentence = _reference_sentence(str(kind), rows)
        if len(rows) < len(table):
            sentence += f" That was done in {len(rows)} of the {len(table)} recordings."
        sentences.append(sentence)
    if unreached := _names(table["left_as_recorded"]):
        sentences.append(f"Channels of another kind stayed as recorded ({listing(unreached)}).")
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
        pairs = listing(_names(rows["bipolar_pairs"]), _MOST_NAMED)
        return f"Signals were the differences of neighbouring electrodes ({pairs})."
    if kind == "laplacian":
        positions = " or ".join(rows["positions"].unique())
        return (
            "The surface Laplacian was taken by spherical splines (Perrin et al. 1989; stiffness "
            f"4, regularisation 10⁻⁵) over up to {rows['n_reference_channels'].max()} electrodes, "
            f"less any that were left out, on the sphere that fits their {positions} positions."
        )
    if kind == "average":
        return (
            f"Signals were taken against the common average of up to "
            f"{rows['n_reference_channels'].max()} electrodes, less any that were left out."
        )
    if kind != "listed":
        raise NotImplementedError(f"the reference `{kind}` has no sentence")
    names = _names(rows["reference_channels"])
    if len(names) == 1:
        return f"Signals were taken against {names[0]}."
    chosen = listing(names) if len(names) <= _MOST_NAMED else f"{count} chosen electrodes"
    return f"Signals were taken against the mean of {chosen}."


def _names(cells: pd.Series) -> list[str]:
    """Each name once, from cells that list several."""
    return list(dict.fromkeys(name for cell in cells for name in cell.split(", ") if name))


def _span(values: pd.Series) -> str:
    return "–".join(dict.fromkeys(f"{end:.0f}" for end in (values.min(), values.max())))
