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
    measures = zip(
        sites.itertuples(),
        rates_hz,
        pool.get("rate_information")[1],
        pool.get("rate_p")[1],
        strict=True,
    )
    frames = []
    for site, rate_hz, information, p in measures:
        frame = tidy(
            axes, rate_hz=rate_hz, information_percent=100 * information[:, :-1], p=p[:, :-1]
        )
        shown = frame[(frame["object"] == 1) | np.isfinite(frame["p"])]
        frames.append(shown.assign(recording=site.recording, site=site.site))
    return stack(frames)
