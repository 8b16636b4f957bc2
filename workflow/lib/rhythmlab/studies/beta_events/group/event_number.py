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
    frames, length = [], max(trials["n_events"].max(), 2) + 1
    for recording, own in trials.groupby("recording", sort=False):
        sides = by_label(own, "n_events")
        if all(map(len, sides)):
            first, second = (
                np.bincount(side.astype(int), minlength=length) / len(side) for side in sides
            )
            separation = np.cumsum((second - first)[::-1])[::-1].round(9) + 0.0
            columns = {
                "n_events": np.arange(length),
                "share_label1": first,
                "share_label0": second,
                "separation": separation,
            }
            frames.append(
                pd.DataFrame(columns).assign(
                    recording=recording, is_best=separation == separation.max()
                )
            )
    return stack(frames)


def number_statistics(table: pd.DataFrame) -> Iterator[Statistic]:
    # Where nothing separates at all, no number is the best.
    best, n = table[table["is_best"] & (table["separation"] > 0)], table["recording"].nunique()
    for name, description, count in (
        ("two", "Subjects for whom no criterion beats two events", (best["n_events"] == 2).sum()),
        (
            "two_if_lowest",
            "Those for whom two is the lowest of the best",
            (best.groupby("recording")["n_events"].min() == 2).sum(),
        ),
    ):
        yield share_statistic(f"best_criterion.{name}_percent", description, count, n)
    for number, own in table[table["n_events"] <= 4].groupby("n_events"):
        d = cohens_d(own["share_label0"].to_numpy(), own["share_label1"].to_numpy())
        yield Statistic(
            f"trials_with_{number}_events.cohens_d", "Their share on label 0 against label 1", d, n
        )


def with_single_time(trials: pd.DataFrame) -> pd.DataFrame:
    return trials.assign(**{SINGLE_TIME: trials["last_time_s"].where(trials["n_events"] == 1)})
