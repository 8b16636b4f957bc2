"""One recording: filter and correct each channel once, and set it against every other."""

import pandas as pd

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import check_bands
from rhythmlab.job import current_job
from rhythmlab.preparation.positions import places_on_head
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.eeg_coherence.lab.params import Cap
from rhythmlab.studies.eeg_coherence.lab.recording.all_pairs import all_pairs, cap_spectra
from rhythmlab.studies.eeg_coherence.lab.recording.header_check import select_cap
from rhythmlab.studies.eeg_coherence.params import Bands, Channels, Cleaning, Interval, Spectrum
from rhythmlab.studies.eeg_coherence.recording.cleaning import clean_derivations, correction_outcome
from rhythmlab.studies.eeg_coherence.recording.coherence import (
    band_means,
    quality_row,
    report_missing,
)
from rhythmlab.studies.eeg_coherence.recording.usable import UNLABELLED

job = current_job()
cap, channels, spectrum, bands = (
    job.settings(Cap),
    job.settings(Channels),
    job.settings(Spectrum),
    job.settings(Bands).bands,
)
screened = Screened(open_recording(job.row, job.settings(Read)), job.screening)
check_bands(str(screened.signals.path), screened.signals.sfreq, bands)
signals, n_paired, selection = select_cap(
    screened, job.row, cap, (channels, job.settings(Interval), job.settings(Cleaning), spectrum)
)

usable = [own.parts for own in signals if set(own.parts) <= set(selection.channels)]
cleaned = clean_derivations(screened, selection, usable, spectrum)
needed, means = band_means(cleaned.freqs_hz, bands)
spectra, kept = cap_spectra(cleaned, selection, signals, needed, cap)
signals = signals[:n_paired]
found = all_pairs(spectra[:, :n_paired], kept[:n_paired], signals, selection, spectrum, means)

outcome = correction_outcome(cleaned, selection, channels)
report_missing(screened.signals, found["pairs"]["reason"].tolist(), outcome)
pairs = found["pairs"].assign(pair="")
quality = quality_row(screened.signals, selection, pairs) | {
    "ocular_correction": outcome,
    "n_labelled": int((next(iter(selection.dropped.values())) != UNLABELLED).sum()),
    "n_usual": pairs["n_epochs"][pairs["reason"] == ""].mean(),
}
job.save_bundle(
    **found,
    freqs_hz=cleaned.freqs_hz[needed],
    quality=pd.DataFrame([quality]),
    places=places_on_head(screened.recording, signals),
)
