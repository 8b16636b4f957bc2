"""The analysis of lags on simulated signals whose mechanism is known. No data is used."""

from itertools import product

from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.methods.cycle_lags import cycle_lags
from rhythmlab.studies.beta_events.group.rhythmicity import MECHANISMS, remainders
from rhythmlab.studies.beta_events.simulation.mechanisms import (
    MECHANISM_NAMES,
    SFREQ,
    simulate_mechanism,
)

_N_SUBJECTS = 10
_BAND_HZ = (15, 29)

job = current_job()
frames = []
for name, number in product(MECHANISM_NAMES, range(1, _N_SUBJECTS + 1)):
    trials = simulate_mechanism(name, job.rng(name, str(number)))
    lags = cycle_lags(trials, SFREQ, _BAND_HZ)
    frames.append(remainders([lags]).assign(recording=f"sim{number:02}", signal=name))
job.save_table(MECHANISMS, stack(frames), simulated=True)
