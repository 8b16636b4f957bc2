"""The sites and trials that were used, and behaviour against chance."""

import numpy as np
import pandas as pd

from rhythmlab.errors import InputError, listing
from rhythmlab.io.results import TableSpec
from rhythmlab.job import Job
from rhythmlab.methods.intervals import binomial_p
from rhythmlab.report.statistics import Statistic, mean_statistic, statistics_frame
from rhythmlab.studies.phase_coding.params import Chance, Informative
from rhythmlab.studies.phase_coding.pooling import SITE, Pool

SITES = TableSpec(
    "sites",
    "Every site, whether it was included, and the electrodes that it was paired with.",
    {
        **SITE,
        "included": "Whether it met the inclusion rules",
        "reason": "Why not",
        "n_trials": "Correct trials from its first spike to its last",
        "delay_rate_hz": "Firing rate in the delay",
        "lfp_electrode": "The electrode whose phase it is set against",
        "distance_mm": "How far that is",
        "far_electrode": "The one for the control at `far_distance_mm`",
        "p_object1": "Permutation p of the delay rate's information on the first object",
        "p_object2": "On the second",
        "informative": "Whether it enters the analyses of coding",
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


def run(job: Job) -> None:
    pool = Pool(job)
    sites = pool.sites.assign(
        included=pool.sites["reason"] == "", p_object1=np.nan, p_object2=np.nan
    )
    if not sites["included"].any():
        raise InputError(
            f"{job.dataset}: no site meets the inclusion rules (there are sites "
            f"{listing(sites['reason'].unique())}). Check the spikes, or lower those params."
        )
    tested, p = pool.get("rate_p")
    if len(tested):
        sites.loc[tested.index, ["p_object1", "p_object2"]] = p[..., -1]
    sites["informative"] = sites.index.isin(
        pool.informative(job.settings(Informative).information_p)
    )
    job.save_table(SITES, sites)

    trials, chance = job.stacked("trials"), job.settings(Chance).chance
    job.save_table(TRIALS, trials.rename(columns={"onset": "onset_s"}))
    outcomes = trials[trials["has_outcome"]].groupby("recording", sort=False)["correct"]
    behaviour = pd.DataFrame(
        {"n_trials": outcomes.count(), "correct_percent": 100 * outcomes.mean()}
    )
    behaviour["p"] = binomial_p(
        outcomes.sum().to_numpy(int), outcomes.count().to_numpy(int), chance
    )
    job.save_table(BEHAVIOUR, behaviour.reset_index().assign(chance_percent=100 * chance))

    judged = sites["informative"][sites["p_object1"].notna()]
    statistics = [
        Statistic(
            "sites.included",
            "Sites that meet the inclusion rules",
            sites["included"].sum(),
            len(sites),
        ),
        Statistic(
            "sites.informative_percent",
            "Of those, the informative ones",
            100 * judged.mean(),
            len(judged),
        ),
        mean_statistic(
            "behaviour.correct_percent",
            "Correct trials",
            behaviour["correct_percent"],
            p=behaviour["p"].max(),
            test="Binomial against chance; the highest p of any session",
        ),
    ]
    job.save_bundle(statistics=statistics_frame(statistics))
