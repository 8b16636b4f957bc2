"""The sentences of a methods paragraph that say what was recorded, left out and kept."""

import pandas as pd

from rhythmlab.design.units import subjects_of
from rhythmlab.errors import listing
from rhythmlab.report.pages import Stored, counted


def data_sentence(stored: Stored) -> str:
    sheet = stored.table("recordings")
    subjects = subjects_of(sheet)
    sizes = subjects[sheet["group"] != ""].groupby(sheet["group"], sort=False).nunique()
    groups = f" ({listing(f'{n} {name}' for name, n in sizes.items())})" if len(sizes) else ""
    kind = "simulated recording" if stored.provenance["data"] == "simulated" else "recording"
    return f"{counted(len(sheet), kind)} from {counted(subjects.nunique(), 'subject')}{groups}"


def excluded_sentences(stored: Stored) -> str:
    rows = stored.table("exclusions")
    aside = stored.provenance["set_aside"]
    rows = rows[~rows["recording"].isin(aside) & ~rows["reason"].str.startswith("doubled")]
    is_whole = rows["onset_s"].isna() & (rows["channel"] != "")
    parts = [
        f"{counted(len(of_kind), noun)} ({_reasons(of_kind)})"
        for noun, of_kind in (("channel", rows[is_whole]), ("stretch", rows[~is_whole]))
        if len(of_kind)
    ]
    text = (
        f"Over all recordings, that left out {' and '.join(parts)}."
        if parts
        else "That left out nothing."
    )
    if aside:
        reasons = [reason.partition("sheet: ")[2] or reason for reason in aside.values()]
        why = listing(dict.fromkeys(reasons))
        text += f" Before that, we had set aside {counted(len(aside), 'recording')} ({why})."
    losses = stored.table("losses").groupby("recording")[["n_lost", "n_found"]].sum()
    kept = (100 - 100 * losses["n_lost"] / losses["n_found"]).dropna()
    if len(kept) and parts:
        span = "–".join(dict.fromkeys(f"{end:.0f}" for end in (kept.min(), kept.max())))
        text += f" The recordings kept {span}% of their data (median {kept.median():.0f}%)."
    return text


def _reasons(rows: pd.DataFrame) -> str:
    kinds = rows["reason"].str.replace("^bridged with .*", "bridged", regex=True).value_counts()
    return listing((f"{name}: {count}" for name, count in kinds.items()), 8)
