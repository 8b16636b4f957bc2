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
        yield Statistic(
            "planted.focus_rank", "", by_channel.rank(ascending=False)[FOCUS], len(truth)
        )
    excess = rates["events_per_s"] - rates["chance_events_per_s"]
    for name, is_there in (
        ("focus", rates["channel"] == FOCUS),
        ("elsewhere", ~rates["channel"].isin([FOCUS, AGEING])),
    ):
        yield mean_statistic(
            f"planted.excess_{name}", "", excess[is_there].groupby(rates["recording"]).mean()
        )
    at_focus = around[around["channel"] == FOCUS]
    if len(at_focus):
        is_paused = at_focus["time_s"].between(0, PAUSE_S)
        ratio = (
            at_focus["events_per_s"][is_paused].mean() / at_focus["events_per_s"][~is_paused].mean()
        )
        yield Statistic("planted.pause_percent", "", 100 * ratio, len(truth))
    of_groups = comparisons[
        (comparisons["design"] == INDEPENDENT) & (comparisons["measure"] == "events_per_s")
    ]
    for row in of_groups[of_groups["channel"].isin([FOCUS, AGEING])].itertuples():
        name = (
            "focus"
            if row.channel == FOCUS
            else "ageing"
            if "age" in row.adjusted_for
            else "unadjusted"
        )
        yield Statistic(
            f"planted.groups_{name}",
            "",
            row.difference,
            len(truth),
            row.ci_low,
            row.ci_high,
            row.p_corrected,
        )
