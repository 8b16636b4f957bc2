"""The subjects, their trials and their electrodes."""

from collections.abc import Mapping

import pandas as pd

from rhythmlab.io.results import TableSpec
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.params import CONDITIONS

ELECTRODES = TableSpec(
    "electrodes",
    "Each subject's electrodes.",
    {
        **pooling.SUBJECT,
        **pooling.ELECTRODE,
        "reason": "Why it was left out of one run or more",
        "amplitude_ratio": "Its usual amplitude over the median channel's; the highest of any run",
        **{
            f"{axis}_mm": "MNI coordinate, or in the surface RAS of the subject's own cortex; "
            "else as given"
            for axis in "xyz"
        },
        "surface_distance_mm": "How far that is from the cortex, the subject's own or the "
        "template's",
        "stimulation": "The cue that stimulating it evoked",
    },
)
SUBJECTS = TableSpec(
    "subjects",
    "The subjects, with the sheet's columns that are the same for all of each one's runs.",
    {
        **pooling.SUBJECT,
        "n_electrodes": "Electrodes",
        "n_bad": "Those left out of one run or more",
        "drawn_on": "left or right (cortex), glass, scalp, or channels",
        **{f"n_{condition}_runs": f"Runs of {condition}" for condition in CONDITIONS},
    },
)
TRIALS = TableSpec(
    "trials",
    "Every cue, and why any was left out.",
    {
        "recording": "The run's id",
        "trial": "Its position in the run, counted from 0",
        "trial_type": "The cue",
        "onset_s": "Its start",
        "rest_onset_s": "The start of the rest after it",
        "reason": "Why it was left out",
    },
)
MOST_SHOWN = 8


def subjects_table(
    sheet: pd.DataFrame, electrodes: pd.DataFrame, drawn_on: Mapping[str, str]
) -> tuple[TableSpec, pd.DataFrame]:
    """A row per subject, and `SUBJECTS` with those of the sheet's columns that the rows gained."""
    is_bad = (electrodes["reason"] != "").groupby(electrodes["subject"], sort=False)
    table = pd.DataFrame({"n_electrodes": is_bad.size(), "n_bad": is_bad.sum()})
    table["drawn_on"] = pd.Series(drawn_on)
    for condition in CONDITIONS:
        is_of_condition = sheet["condition"] == condition
        table[f"n_{condition}_runs"] = is_of_condition.groupby(sheet["subject"]).sum()
    others = sheet.drop(columns=["recording", "condition", *SUBJECTS.columns], errors="ignore")
    by_subject = others.groupby(sheet["subject"], sort=False)
    constant = [
        column
        for column in others
        if by_subject[column].nunique().max() == 1 and (others[column] != "").any()
    ]
    spec = SUBJECTS.with_columns(constant, "As in the sample sheet")
    return spec, table.join(by_subject.first()[constant]).reset_index()
