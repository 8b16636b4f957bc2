"""LFP power through the trial, and the evoked potential, as means over sites."""

import pandas as pd

from rhythmlab.errors import InputError, listing
from rhythmlab.job import current_job
from rhythmlab.studies.phase_coding.group.lfp_power import EVOKED, POWER, mean_evoked, mean_power
from rhythmlab.studies.phase_coding.group.pooling import Pool
from rhythmlab.studies.phase_coding.params import Frequencies, Timeline

job = current_job()
pool = Pool(job.analyses)
timeline = job.settings(Timeline)
sites, power = pool.get("power")
units = sites["lfp_unit"].unique()
if len(units) > 1:
    raise InputError(
        f"{job.dataset}: its LFPs are in {listing(units)}. Give read.unit, or split the dataset."
    )
spectra = pd.DataFrame()
evoked = pd.DataFrame()
if len(sites):
    spectra = mean_power(power, timeline, job.settings(Frequencies)).assign(lfp_unit=units[0])
    evoked = mean_evoked(pool.values("evoked"), timeline).assign(lfp_unit=units[0])
job.save_table(POWER, spectra)
job.save_table(EVOKED, evoked)
