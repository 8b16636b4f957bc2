"""Firing rates and their information about the objects, through the trial."""

import numpy as np
import pandas as pd

from rhythmlab.io.results import TableSpec, stack, tidy
from rhythmlab.studies.phase_coding.group.pooling import OBJECT, SITE, TIME, Pool
from rhythmlab.studies.phase_coding.params import Timeline
from rhythmlab.studies.phase_coding.recording.windows import RATE_WINDOW_S, window_centres

RATES = TableSpec(
    "rates",
    "Each site's firing rate and information, in 100 ms windows at 25 ms steps.",
    {
        **SITE,
        **OBJECT,
        **TIME,
        "rate_hz": "Mean firing rate on correct trials",
        "information_percent": "Variance explained by the object, averaged over the other "
        "object's identity, less its bias",
        "p": "From permuting the object within the other's identity; not corrected over windows",
    },
)


def rates_table(pool: Pool, timeline: Timeline) -> pd.DataFrame:
    axes = {"object": [1, 2], "time_s": window_centres(timeline.trial_s, RATE_WINDOW_S)}
    sites, rates_hz = pool.get("rate_hz")
    informations = pool.values("rate_information")
    p_values = pool.values("rate_p")
    frames = []
    for site, rate_hz, information, p in zip(
        sites.itertuples(), rates_hz, informations, p_values, strict=True
    ):
        # The last window is the whole delay, which is no part of the time course.
        frame = tidy(
            axes, rate_hz=rate_hz, information_percent=100 * information[:, :-1], p=p[:, :-1]
        )
        # The first object's rows carry the rate, even where the trials have no objects.
        shown = frame[(frame["object"] == 1) | np.isfinite(frame["p"])]
        frames.append(shown.assign(recording=site.recording, site=site.site))
    return stack(frames)
