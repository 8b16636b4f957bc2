"""Whether the informative sites tell more of an object at some phases than at others."""

from functools import partial

import numpy as np
import pandas as pd

from rhythmlab.errors import warn
from rhythmlab.job import current_job
from rhythmlab.methods.phase_information import smooth_over_frequency
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.phase_coding.group import coding
from rhythmlab.studies.phase_coding.group.nesting import nested_statistics
from rhythmlab.studies.phase_coding.group.pooling import Pool
from rhythmlab.studies.phase_coding.params import Frequencies, Informative, Resampling
from rhythmlab.studies.phase_coding.recording.site_phases import KEY

job = current_job()
pool = Pool(job.analyses)
freqs = job.settings(Frequencies)
draws = job.settings(Resampling)
chosen = pool.informative(job.settings(Informative).information_p)

# Over the spectrum, smoothed across frequencies.
sites, information = pool.get("near.information", chosen)
optimum = pd.DataFrame()
profile = pd.DataFrame()
centres: list[Statistic] = []
if sites.empty:
    warn(f"{job.dataset}: no paired site is informative, so coding is not measured.")
else:
    grid_hz = np.array(freqs.grid_hz())
    on_grid = information[:, :, : KEY.start]  # the key frequencies are stored after the grid
    smoothed = smooth_over_frequency(on_grid, grid_hz)
    optimum, profile = coding.phase_tuning(smoothed, grid_hz, draws, partial(job.rng, "spectrum"))
    centres += coding.centre_of_gravity(smoothed, grid_hz, draws.n_permutations, job.rng("gravity"))
job.save_table(coding.OPTIMAL_PHASE, optimum)
job.save_table(coding.INFORMATION, profile)

# At the slow and the fast frequency alone, with the controls.
optimum, profile, statistics = coding.at_key_frequencies(pool, chosen, freqs, draws, job.rng)
job.save_table(coding.KEY_PHASE, optimum)
job.save_table(coding.KEY_INFORMATION, profile)
nested = nested_statistics(pool, chosen, job.table("recordings"), freqs, draws, job.rng)
job.save_statistics([*centres, *statistics, *nested])
