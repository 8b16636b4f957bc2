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
band_hz = job.settings(Surrogates).band
units = papers_units(job.table("recordings"), job.settings(Task).task)

# By unit and signal, the lags of each recording.
lags: dict[tuple[str, str], list[CycleLags]] = {}
for recording, analysis in job.analyses.items():
    trials = detrend(analysis["signal"])
    surrogate = same_spectrum(trials, job.rng("surrogate", recording))
    for name, signal in (("data", trials), ("surrogate", surrogate)):
        of_recording = cycle_lags(signal, analysis["sfreq"], band_hz)
        lags.setdefault((units[recording], name), []).append(of_recording)

frames = []
above_percent = []
for (unit, name), of_unit in lags.items():
    frames.append(remainders(of_unit).assign(recording=unit, signal=name))
    if name == "data":
        shares = [of_recording.above_share for of_recording in of_unit]
        above_percent.append(100 * np.mean(shares))
table = stack(frames)
job.save_table(RHYTHMICITY, table)

time_above = mean_statistic(
    "rhythm.time_above_percent", "Time at over twice the median envelope", above_percent
)
of_rhythm = rhythm_statistics(table) if len(table) else ()
job.save_statistics([time_above, *of_rhythm])
