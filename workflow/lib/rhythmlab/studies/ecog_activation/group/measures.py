"""What can be compared between subjects whose electrodes differ."""

import numpy as np
import pandas as pd

from rhythmlab.preparation.channels import with_one_spelling
from rhythmlab.studies.compared import long_measures
from rhythmlab.studies.ecog_activation.group import pooling

ITEMS = {
    **pooling.CUE,
    "electrode": "A scalp electrode, or `mean` over a subject's grid, whose names match no other's",
    **pooling.BAND,
}


def change_measures(
    activation: pd.DataFrame, subjects: pd.DataFrame, sheet: pd.DataFrame
) -> pd.DataFrame:
    """Task against rest in decibels. A subject's pooled runs stand under the first of them."""
    first_runs = sheet.drop_duplicates(["subject", "condition"])
    table = activation.drop(columns="recording")
    table = table.merge(first_runs[["subject", "condition", "recording"]])
    is_scalp = (subjects["drawn_on"] == "scalp").all()
    table = table.assign(
        change_db=10 * np.log10(table["task_power"] / table["rest_power"]),
        electrode=with_one_spelling(table["electrode"]) if is_scalp else "mean",
    )
    by_item = table.groupby(["recording", *ITEMS], sort=False)
    means = by_item[["change_db", "n_task"]].mean().reset_index()
    return long_measures(means.assign(condition=""), ITEMS, {"change_db": "n_task"})
