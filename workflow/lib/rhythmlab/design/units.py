"""The independent unit: the subject where the sheet names one, and else the recording."""

import pandas as pd


def subjects_of(rows: pd.DataFrame) -> pd.Series:
    """A recording with no subject counts as one of its own."""
    return rows["subject"].mask(rows["subject"] == "", rows["recording"])


def units_of(sheet: pd.DataFrame) -> pd.Series:
    """By recording, the id of its subject's first recording, which no other subject can share."""
    is_named = sheet["subject"] != ""
    first = sheet.groupby([is_named, subjects_of(sheet)])["recording"].transform("first")
    return first.set_axis(sheet["recording"])


def pool_trials(table: pd.DataFrame, units: pd.Series) -> pd.DataFrame:
    """A table with `recording` and `trial`, as if each unit had been one recording."""
    if units.is_unique:
        return table
    trial = table["recording"] + "/" + table["trial"].astype(str)
    return table.assign(recording=table["recording"].map(units), trial=trial)
