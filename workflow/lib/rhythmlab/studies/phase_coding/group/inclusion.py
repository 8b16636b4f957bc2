"""The sites and trials that were used, and behaviour against chance."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.io.results import TableSpec
from rhythmlab.methods.intervals import binomial_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.phase_coding.group.pooling import SITE, Pool

STABILITY = (
    "`stops` if it is silent for a tenth of the time; `drifts` if one third has twice the rate "
    "of another, or it steps threefold; else `stable`"
)
SITES = TableSpec(
    "sites",
    "Every site, whether it was included, and the electrodes that it was paired with.",
    {
        **SITE,
        "included": "Whether it met the inclusion rules",
        "reason": "Why not",
        "n_trials": "Correct trials from its first spike to its last, less any long silence",
        "delay_rate_hz": "Firing rate in the delay",
        "lfp_electrode": "The electrode whose phase it is set against",
        "distance_mm": "How far that is",
        "far_electrode": "The one for the control at `far_distance_mm`",
        "p_object1": "Permutation p of the delay rate's information on the first object",
        "p_object2": "On the second",
        "informative": "Whether it enters the analyses of coding",
        "electrode": "The electrode that it is on",
        "stability": STABILITY,
    },
)
TRIALS = TableSpec(
    "trials",
    "Every trial, and why any was left out.",
    {
        "recording": SITE["recording"],
        "trial": "Its position in the recording, counted from 0",
        "onset_s": "Time of the first object in a continuous recording",
        "object1": "The first object",
        "object2": "The second",
        "correct": "1 or 0; 1 if the data does not say",
        "reason": "Why it was left out",
    },
)
BEHAVIOUR = TableSpec(
    "behaviour",
    "Performance in each session that records outcomes.",
    {
        "recording": SITE["recording"],
        "n_trials": "Trials with an outcome",
        "correct_percent": "Those that were correct",
        "chance_percent": "What guessing gives",
        "p": "One-sided binomial test against that",
    },
)


def sites_table(pool: Pool, information_p: float) -> pd.DataFrame:
    sites = pool.sites.assign(
        included=pool.sites["reason"] == "", p_object1=np.nan, p_object2=np.nan
    )
    tested, p = pool.get("rate_p")
    if len(tested):
        p_in_delay = p[..., -1]
        sites.loc[tested.index, ["p_object1", "p_object2"]] = p_in_delay
    return sites.assign(informative=sites.index.isin(pool.informative(information_p)))


def behaviour_table(trials: pd.DataFrame, chance: float) -> pd.DataFrame:
    outcomes = trials[trials["has_outcome"]].groupby("recording", sort=False)["correct"]
    table = pd.DataFrame({"n_trials": outcomes.count(), "correct_percent": 100 * outcomes.mean()})
    p = binomial_p(outcomes.sum().to_numpy(int), outcomes.count().to_numpy(int), chance)
    return table.reset_index().assign(p=p, chance_percent=100 * chance)


def inclusion_statistics(sites: pd.DataFrame, behaviour: pd.DataFrame) -> Iterator[Statistic]:
    judged = sites["informative"][sites["p_object1"].notna()]
    description = "Sites that meet the inclusion rules"
    yield Statistic("sites.included", description, sites["included"].sum(), len(sites))
    description = "Of those, the informative ones"
    yield Statistic("sites.informative_percent", description, 100 * judged.mean(), len(judged))
    yield mean_statistic(
        "behaviour.correct_percent",
        "Correct trials",
        behaviour["correct_percent"],
        p=behaviour["p"].max(),
        test="Binomial against chance; the highest p of any session",
    )
