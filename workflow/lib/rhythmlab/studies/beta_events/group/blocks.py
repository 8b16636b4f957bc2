"""The conditions compared among neighbouring trials, and then over subjects."""

from collections.abc import Iterator

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.design.drift import warn_if_apart, within_blocks
from rhythmlab.design.units import units_of
from rhythmlab.errors import listing, warn
from rhythmlab.methods.effect_sizes import one_sample_t_p
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.beta_events.group.features import by_label

BLOCK_TRIALS = 20
BLOCK = ["unit", "recording", "block", "trial"]


def papers_units(sheet: pd.DataFrame, task: str) -> pd.Series:
    """The paper counts people, but the sessions of mice."""
    return units_of(sheet.assign(subject="") if task == "mouse_detection" else sheet)


def sorted_by_label(analyses: Analyses) -> list[str]:
    """Recordings of stored trials with all of one condition first, so that their order is lost."""
    unordered = []
    for name, analysis in analyses.items():
        selection = analysis["selection"]
        has_no_onsets = selection["onset_s"].isna().all()
        n_label_changes = selection["label"].dropna().diff().abs().sum()
        if has_no_onsets and n_label_changes == 1:
            unordered.append(name)
    return unordered


def in_blocks_of_trials(
    trials: pd.DataFrame, sheet: pd.DataFrame, unordered: list[str]
) -> pd.DataFrame:
    """The labelled trials, with their `unit` and `block`. An `unordered` recording is one block."""
    trials = trials.dropna(subset="label")
    block = (trials["trial"] // BLOCK_TRIALS).mask(trials["recording"].isin(unordered), 0)
    return trials.assign(unit=trials["recording"].map(units_of(sheet)), block=block)


def warn_of_drift(trials: pd.DataFrame, unordered: list[str]) -> None:
    if unordered:
        warn(
            f"{listing(unordered)}: the trials are sorted by condition, so no test can allow for a "
            "drift over the session. If you can, store them in the order that they were recorded."
        )
    ordered = trials[~trials["recording"].isin(unordered)]
    for name, of_recording in ordered.groupby("recording", sort=False):
        warn_if_apart(
            f"{name}: the kept trials of the two conditions",
            *by_label(of_recording, "trial"),
            "A drift then misleads the paper's tests, but not those named `within_blocks`. "
            "`selection: all` may keep more trials side by side.",
        )


def block_statistics(blocked: pd.DataFrame, feature: str, *strata: str) -> Iterator[Statistic]:
    """Only trials that agree in the columns `strata` are compared."""
    by_subject = within_blocks(blocked[feature], blocked["label"], blocked[[*BLOCK, *strata]])
    p_means = float(one_sample_t_p(by_subject["difference"].to_numpy()))
    p_areas = signed_rank_p(by_subject["detect_probability"] - 0.5, "less")
    for name, description, p, test in (
        ("difference", "Label 1 minus label 0", p_means, "Paired t"),
        ("detect_probability", "Area under the ROC curve", p_areas, "Wilcoxon signed-rank"),
    ):
        yield mean_statistic(
            f"{feature}.within_blocks.{name}",
            f"{description}, within blocks of {BLOCK_TRIALS} trials; n counts subjects",
            by_subject[name],
            p=p,
            test=f"{test}, left-tailed",
            origin="added",
        )
