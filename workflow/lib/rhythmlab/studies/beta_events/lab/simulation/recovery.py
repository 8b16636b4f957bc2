"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Iterator

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.design.contrasts import INDEPENDENT
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.beta_events.lab.simulation.cohort import PAUSE_S
from rhythmlab.studies.beta_events.lab.simulation.settings import AGEING, FOCUS


def against_truth(
    truth: Analyses, rates: pd.DataFrame, around: pd.DataFrame, comparisons: pd.DataFrame
) -> Iterator[Statistic]:
    planted = next(iter(truth.values()))["planted"]
    for name in ("bursts_per_s", "patient_extra_per_s", "per_decade"):
        yield Statistic(f"planted.{name}", "", planted[name], len(truth))
    by_channel = rates.groupby("channel")["events_per_s"].mean()
    if FOCUS in by_channel:
        rank = by_channel.rank(ascending=False)[FOCUS]
        yield Statistic("planted.focus_rank", "", rank, len(truth))

    excess_per_s = rates["events_per_s"] - rates["chance_events_per_s"]
    for name, is_there in (
        ("focus", rates["channel"] == FOCUS),
        ("elsewhere", ~rates["channel"].isin([FOCUS, AGEING])),
    ):
        by_recording = excess_per_s[is_there].groupby(rates["recording"]).mean()
        yield mean_statistic(f"planted.excess_{name}", "", by_recording)

    at_focus = around[around["channel"] == FOCUS]
    if len(at_focus):
        is_paused = at_focus["time_s"].between(0, PAUSE_S)
        per_s = at_focus["events_per_s"]
        ratio = per_s[is_paused].mean() / per_s[~is_paused].mean()
        yield Statistic("planted.pause_percent", "", 100 * ratio, len(truth))

    of_groups = comparisons[
        (comparisons["design"] == INDEPENDENT) & (comparisons["measure"] == "events_per_s")
    ]
    for row in of_groups[of_groups["channel"].isin([FOCUS, AGEING])].itertuples():
        if row.channel == FOCUS:
            name = "focus"
        elif "age" in row.adjusted_for:
            name = "ageing"
        else:
            name = "unadjusted"
        yield Statistic(
            f"planted.groups_{name}",
            "",
            row.difference,
            len(truth),
            ci_low=row.ci_low,
            ci_high=row.ci_high,
            p=row.p_corrected,
        )
