"""How many events best tell the conditions apart, and what a single event's timing adds."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.io.results import TableSpec, stack
from rhythmlab.methods.effect_sizes import cohens_d
from rhythmlab.report.statistics import Statistic, share_statistic
from rhythmlab.studies.beta_events.group.features import RECORDING, by_label

NUMBERS = TableSpec(
    "event_numbers",
    "Each number of events: how common it is in each condition, and how well it classifies.",
    {
        **RECORDING,
        "n_events": "Events in a trial",
        "share_label1": "Trials with that number, on label 1",
        "share_label0": "On label 0",
        "separation": "True less false positive rate, if so many or more are taken to mean label 0",
        "is_best": "Whether no other number separates better",
    },
)
SINGLE = TableSpec(
    "single_event_timing",
    "The mean time of the event, in the trials that have exactly one.",
    {
        **RECORDING,
        "mean_label1": "On label 1, in seconds from the stimulus",
        "mean_label0": "On label 0",
    },
)
SINGLE_TIME = "single_time_s"


def number_table(trials: pd.DataFrame) -> pd.DataFrame:
    """The rows of `NUMBERS`, for each recording that has trials on both labels."""
    n_numbers = max(trials["n_events"].max(), 2) + 1
    frames = []
    for recording, of_recording in trials.groupby("recording", sort=False):
        on_label1, on_label0 = by_label(of_recording, "n_events")
        if not (len(on_label1) and len(on_label0)):
            continue
        share_label1 = np.bincount(on_label1.astype(int), minlength=n_numbers) / len(on_label1)
        share_label0 = np.bincount(on_label0.astype(int), minlength=n_numbers) / len(on_label0)
        # Summed from the top, for "so many events or more".
        separation = np.cumsum((share_label0 - share_label1)[::-1])[::-1]
        # Rounding keeps ties tied, and adding zero turns -0.0 into 0.0.
        separation = separation.round(9) + 0.0
        columns = {
            "n_events": np.arange(n_numbers),
            "share_label1": share_label1,
            "share_label0": share_label0,
            "separation": separation,
            "recording": recording,
            "is_best": separation == separation.max(),
        }
        frames.append(pd.DataFrame(columns))
    return stack(frames)


def number_statistics(table: pd.DataFrame) -> Iterator[Statistic]:
    n_subjects = table["recording"].nunique()
    # Where nothing separates at all, no number is the best.
    best = table[table["is_best"] & (table["separation"] > 0)]
    yield share_statistic(
        "best_criterion.two_percent",
        "Subjects for whom no criterion beats two events",
        (best["n_events"] == 2).sum(),
        n_subjects,
    )
    lowest_best = best.groupby("recording")["n_events"].min()
    yield share_statistic(
        "best_criterion.two_if_lowest_percent",
        "Those for whom two is the lowest of the best",
        (lowest_best == 2).sum(),
        n_subjects,
    )
    for number, shares in table[table["n_events"] <= 4].groupby("n_events"):
        yield Statistic(
            f"trials_with_{number}_events.cohens_d",
            "Their share on label 0 against label 1",
            cohens_d(shares["share_label0"].to_numpy(), shares["share_label1"].to_numpy()),
            n_subjects,
        )


def with_single_time(trials: pd.DataFrame) -> pd.DataFrame:
    """Add the time of a trial's only event, which is NaN if it has none or several."""
    return trials.assign(**{SINGLE_TIME: trials["last_time_s"].where(trials["n_events"] == 1)})
