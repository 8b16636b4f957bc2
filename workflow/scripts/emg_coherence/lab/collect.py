"""Gather the recordings' pairs into tables, and average their spectra over subjects."""

import numpy as np
import pandas as pd

from rhythmlab.io.results import stacked, with_sheet
from rhythmlab.job import current_job
from rhythmlab.preparation.channels import with_one_spelling
from rhythmlab.studies.emg_coherence.lab.group import tables
from rhythmlab.studies.emg_coherence.lab.params import Estimation

job = current_job()
sheet = job.table("recordings")
settings = job.settings(Estimation)

coherence = tables.gathered(job.analyses, "spectra")
peaks = tables.gathered(job.analyses, "peaks")
job.save_table(tables.COHERENCE, coherence)
job.save_table(*with_sheet(tables.PEAKS, peaks, sheet))
step_hz = 1 / (settings.pad_factor * settings.epoch_s)
job.save_table(tables.GROUP_SPECTRA, tables.group_spectra(coherence, sheet, step_hz))
job.save_table(tables.QUALITY, stacked(job.analyses, "quality"))

# The places take the spelling that peaks.tsv has.
places = stacked(job.analyses, "places")
spelt = with_one_spelling(pd.concat([peaks["lfp"], places["channel"]]))
job.save_statistics(
    tables.muscle_statistics(peaks, sheet, settings.alpha),
    places=places.assign(channel=spelt.to_numpy()[len(peaks) :]),
    shortened=np.concatenate([analysis["shortened"] for analysis in job.analyses.values()]),
)
