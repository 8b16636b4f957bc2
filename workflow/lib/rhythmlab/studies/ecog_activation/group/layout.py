"""The subjects, their trials and their electrodes, and where those lie for drawing."""

from collections.abc import Mapping
from dataclasses import asdict

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.errors import listing, warn
from rhythmlab.io.cortex import talairach_to_mni, template_cortex
from rhythmlab.io.electrode_names import split_label
from rhythmlab.io.results import TableSpec
from rhythmlab.io.scalp_positions import scalp_position
from rhythmlab.methods.surface_view import view_surface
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
            f"{axis}_mm": "MNI coordinate; as given if the space is not a standard one"
            for axis in "xyz"
        },
        "surface_distance_mm": "How far that is from the template cortex",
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
        "drawn_on": "left or right (cortex), scalp, or channels",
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
_FAR_MM = 10
MOST_SHOWN = 8
_STANDARD_SPACES = ("mni", "talairach", "fsaverage", "icbm")


def subjects_table(
    sheet: pd.DataFrame, electrodes: pd.DataFrame, drawn_on: Mapping[str, str]
) -> tuple[TableSpec, pd.DataFrame]:
    is_bad = (electrodes["reason"] != "").groupby(electrodes["subject"], sort=False)
    table = pd.DataFrame({"n_electrodes": is_bad.size(), "n_bad": is_bad.sum()})
    table["drawn_on"] = pd.Series(drawn_on)
    for condition in CONDITIONS:
        table[f"n_{condition}_runs"] = (
            sheet["condition"].eq(condition).groupby(sheet["subject"]).sum()
        )
    others = sheet.drop(columns=["recording", "condition", *SUBJECTS.columns], errors="ignore")
    by_subject = others.groupby(sheet["subject"], sort=False)
    steady = [c for c in others if by_subject[c].nunique().max() == 1 and (others[c] != "").any()]
    spec = SUBJECTS.with_columns(steady, "As in the sample sheet")
    return spec, table.join(by_subject.first()[steady]).reset_index()


def cortex_view(subject: str, electrodes: pd.DataFrame, hemisphere: str) -> dict[str, Array]:
    """From the side, raised towards the electrodes."""
    towards = np.array([70 if hemisphere == "right" else -70, 0, 0.6 * electrodes["z_mm"].mean()])
    view = asdict(view_surface(*template_cortex(hemisphere), towards))
    return {f"{subject}/{name}": values.astype(np.float32) for name, values in view.items()}


def place_electrodes(subject: str, analyses: list[Analysis]) -> tuple[pd.DataFrame, str]:
    """`draw_x`, `draw_y` and `draw_z` are on the template cortex, or on the flat head."""
    channels = pd.concat([a["channels"].merge(a["positions"]) for a in analyses]).replace("", None)
    how = dict.fromkeys(["reason", "x", "y", "z", "stimulation"], "first") | {
        "amplitude_ratio": "max"
    }
    table = (
        channels.groupby("electrode", sort=False)
        .agg(how)
        .reset_index()
        .fillna({"reason": "", "stimulation": ""})
    )
    positions = table[["x", "y", "z"]].to_numpy(float)
    placed, drawn = np.isfinite(positions).all(axis=1), np.full_like(positions, np.nan)
    about = next(
        (a["about"] for a in analyses if a["positions"]["x"].notna().any()), analyses[0]["about"]
    )
    on_scalp = [scalp_position(split_label(name)[0]) for name in table["electrode"]]
    distance_mm, drawn_on = np.full(len(table), np.nan), "channels"

    if about["kind"] not in ("ecog", "seeg") and np.mean([p is not None for p in on_scalp]) >= 0.8:
        drawn = np.array([[np.nan] * 3 if p is None else [*p, 0] for p in on_scalp])
        drawn_on = "scalp"
    elif placed.any():
        if np.abs(positions[placed]).max() < 0.2:
            warn(
                f"{subject}: the electrodes' positions are all under 0.2, and were taken as metres."
            )
            positions = positions * 1000
        if not about["space"]:
            warn(
                f"{subject}: the electrodes' positions are taken as MNI. Say so, or not, in "
                "read.position_space."
            )
        if about["space"] == "talairach":
            positions = talairach_to_mni(positions)
        if about["space"].startswith(_STANDARD_SPACES) or not about["space"]:
            drawn_on = "right" if np.median(positions[placed, 0]) > 0 else "left"
            vertices = template_cortex(drawn_on)[0]
            for row in np.flatnonzero(placed):
                distances_mm = np.linalg.norm(vertices - positions[row], axis=1)
                distance_mm[row], drawn[row] = distances_mm.min(), vertices[distances_mm.argmin()]
            if len(far := table["electrode"][distance_mm > _FAR_MM]):
                warn(
                    f"{subject}: {listing(far)} lie over {_FAR_MM} mm from the {drawn_on} cortex, "
                    "and are "
                    "not drawn. Check read.position_space and read.position_unit."
                )
            drawn[distance_mm > _FAR_MM] = np.nan
            drawn_on = drawn_on if np.isfinite(drawn).any() else "channels"
        else:
            warn(
                f"{subject}: the space '{about['space']}' is not the template's, so maps are by "
                "channel."
            )
    if drawn_on != "channels" and len(
        lacking := table["electrode"][np.isnan(drawn[:, 0]) & np.isnan(distance_mm)]
    ):
        warn(f"{subject}: {listing(lacking)} have no position, and are not drawn.")
    table[["x_mm", "y_mm", "z_mm"]], table[["draw_x", "draw_y", "draw_z"]] = positions, drawn
    return table.assign(subject=subject, surface_distance_mm=distance_mm), drawn_on
