"""Average the bins into bands, and gather the recordings into tables."""

import pandas as pd

from rhythmlab.io.results import with_sheet
from rhythmlab.job import current_job
from rhythmlab.studies.eeg_coherence.group.bands import (
    COHERENCE,
    MONOPOLAR,
    band_tables,
    one_row_each,
)
from rhythmlab.studies.eeg_coherence.group.subjects import pooled_by_subject, shortened_rows
from rhythmlab.studies.eeg_coherence.params import Bands, Montage
from rhythmlab.studies.eeg_coherence.recording.montage import load_montage

job = current_job()
bands = job.settings(Bands).bands
sheet = job.table("recordings")
_, pairs = load_montage(job.settings(Montage))
tables = [band_tables(name, analysis, bands, pairs) for name, analysis in job.analyses.items()]
bipolar, monopolar = (pd.concat(parts, ignore_index=True) for parts in zip(*tables, strict=True))
job.save_table(*with_sheet(COHERENCE, bipolar, sheet))
job.save_table(*with_sheet(MONOPOLAR, monopolar, sheet))
job.save_table(*with_sheet(*one_row_each(bipolar), sheet))

job.save_bundle(
    halves=bipolar[["recording", "halves_agree"]],
    **shortened_rows(job.analyses),
    pooled=pooled_by_subject(job.analyses, sheet, bands),
)
