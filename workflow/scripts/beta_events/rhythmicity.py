"""Whether beta is rhythmic only while it is strong, and whether noise would seem so too."""

import numpy as np

from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.methods.cycle_lags import CycleLags, cycle_lags
from rhythmlab.methods.noise import same_spectrum
from rhythmlab.methods.spectral_events import detrend
from rhythmlab.report.statistics import mean_statistic
from rhythmlab.studies.beta_events.group.blocks import papers_units
from rhythmlab.studies.beta_events.group.rhythmicity import (
    RHYTHMICITY,
    remainders,
    rhythm_statistics,
)
from rhythmlab.studies.beta_events.params import Surrogates, Task

job = current_job()
band_hz, units = (
    job.settings(Surrogates).band,
    papers_units(job.table("recordings"), job.settings(Task).task),
)

lags: dict[tuple[str, str], list[CycleLags]] = {}
for recording, analysis in job.analyses.items():
    trials = detrend(analysis["signal"])
    for name, signal in (
        ("data", trials),
        ("surrogate", same_spectrum(trials, job.rng("surrogate", recording))),
    ):
        lags.setdefault((units[recording], name), []).append(
            cycle_lags(signal, analysis["sfreq"], band_hz)
        )

table = stack(
    [remainders(own).assign(recording=unit, signal=name) for (unit, name), own in lags.items()]
)
job.save_table(RHYTHMICITY, table)
shares = [
    100 * np.mean([one.above_share for one in own])
    for (_, name), own in lags.items()
    if name == "data"
]
above = mean_statistic(
    "rhythm.time_above_percent", "Time at over twice the median envelope", shares
)
job.save_statistics([above, *(rhythm_statistics(table) if len(table) else ())])
