"""One recording: filter and correct each channel once, and set it against every other."""

import pandas as pd

from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.preparation.positions import places_on_head
from rhythmlab.preparation.prepared import open_prepared
from rhythmlab.screening.influence import influence_table
from rhythmlab.studies.eeg_coherence.lab.recording.all_pairs import (
    all_pairs,
    cap_spectra,
    influential_epochs,
)
from rhythmlab.studies.eeg_coherence.lab.recording.cap import select_cap
from rhythmlab.studies.eeg_coherence.params import Bands, Epoching
from rhythmlab.studies.eeg_coherence.recording import coherence
from rhythmlab.studies.eeg_coherence.recording.cleaning import clean_derivations
from rhythmlab.studies.eeg_coherence.recording.ocular_report import correction_outcome

job = current_job()
settings = job.settings(Epoching)
bands = job.settings(Bands)

prepared = open_prepared(job.row, job.settings(Read), job.screening)
selection = select_cap(prepared, job.row, settings, bands)
usable = [signal.parts for signal in prepared.brain if set(signal.parts) <= set(selection.channels)]
cleaned = clean_derivations(prepared, selection, usable, settings)
in_any_band, means = coherence.band_means(cleaned.freqs_hz, bands.bands)
cap = cap_spectra(cleaned, selection, prepared.brain, in_any_band)
estimates = all_pairs(cap, selection, settings.epoch_s, means)

pairs = estimates["pairs"].assign(pair="")
correction = correction_outcome(cleaned, selection, settings)
coherence.report_missing(prepared.signals, pairs["reason"].tolist(), correction)
quality = coherence.quality_row(prepared.signals, selection, pairs) | {
    "ocular_correction": correction,
    "n_labelled": int(selection.grid.is_labelled.sum()),
    "n_usual": pairs["n_epochs"][pairs["reason"] == ""].mean(),
}
influential = influential_epochs(job.row["recording"], cap, selection, bands.bands)
job.save_bundle(
    **estimates,
    freqs_hz=cap.freqs_hz,
    quality=pd.DataFrame([quality]),
    influence=influence_table(influential),
    places=places_on_head(prepared.recording, cap.signals),
)
