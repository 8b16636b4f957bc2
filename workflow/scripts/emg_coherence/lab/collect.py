"""Gather the recordings' pairs into tables, and average their spectra over subjects."""

import numpy as np
import pandas as pd

from rhythmlab.io.results import stacked, with_sheet
from rhythmlab.job import current_job
from rhythmlab.preparation.channels import with_one_spelling
from rhythmlab.screening.losses import LOSSES, judge_losses
from rhythmlab.studies.emg_coherence.lab.group import tables
from rhythmlab.studies.emg_coherence.lab.params import Estimation

job = current_job()
sheet, settings = job.table("recordings"), job.settings(Estimation)
coherence, peaks = (tables.gathered(job.analyses, name) for name in ("spectra", "peaks"))
job.save_table(tables.COHERENCE, coherence)
job.save_table(*with_sheet(tables.PEAKS, peaks, sheet))
step_hz = 1 / (settings.pad_factor * settings.epoch_s)
job.save_table(tables.GROUP_SPECTRA, tables.group_spectra(coherence, sheet, step_hz))

quality = stacked(job.analyses, "quality")
job.save_table(tables.QUALITY, quality)
n_lost = quality["n_epochs_found"] - quality["median_n_epochs"]
counts = quality[["recording"]].assign(
    part=quality["condition"], n_found=quality["n_epochs_found"], n_lost=n_lost
)
job.save_table(LOSSES, judge_losses(counts, sheet))

places = stacked(job.analyses, "places")
spelling = with_one_spelling(pd.concat([peaks["lfp"], places["channel"]])).to_numpy()[len(peaks) :]
job.save_statistics(
    tables.muscle_statistics(peaks, sheet, settings.alpha),
    places=places.assign(channel=spelling),
    shortened=np.concatenate([own["shortened"] for own in job.analyses.values()]),
)
