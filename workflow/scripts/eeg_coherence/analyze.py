"""One recording: filter it, correct it for the eyes, and take the coherency of every pair."""

import pandas as pd

from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.preparation.prepared import open_prepared
from rhythmlab.screening.influence import influence_table
from rhythmlab.studies.eeg_coherence.params import Bands, Epoching, Montage
from rhythmlab.studies.eeg_coherence.recording import coherence, ocular_report
from rhythmlab.studies.eeg_coherence.recording.cleaning import clean_derivations
from rhythmlab.studies.eeg_coherence.recording.influence import influential_epochs
from rhythmlab.studies.eeg_coherence.recording.montage import electrodes_of, load_montage
from rhythmlab.studies.eeg_coherence.recording.usable import select_montage

job = current_job()
settings = job.settings(Epoching)
bands = job.settings(Bands).bands
_, pairs = load_montage(job.settings(Montage))

prepared = open_prepared(job.row, job.settings(Read), job.screening)
selection = select_montage(prepared, electrodes_of(pairs), job.row, settings)
derivations = coherence.needed_derivations(pairs, selection)
cleaned = clean_derivations(prepared, selection, derivations, settings)
estimates = coherence.pair_coherency(cleaned, selection, pairs, settings)

reasons = estimates["pairs"]["reason"].tolist()
correction = ocular_report.correction_outcome(cleaned, selection, settings)
coherence.report_missing(prepared.signals, reasons, correction)
quality = coherence.quality_row(prepared.signals, selection, estimates["pairs"]) | {
    "ocular_correction": correction,
    "eog_coherence_before": ocular_report.eog_coherence(cleaned, cleaned.before),
    "eog_coherence_after": ocular_report.eog_coherence(cleaned, cleaned.after),
    **ocular_report.ocular_excess(cleaned),
}

computed = [pair for pair, reason in zip(pairs, reasons, strict=True) if not reason]
influential = influential_epochs(job.row["recording"], cleaned, selection, computed, bands)
chances = estimates["pairs"]["chance_coherence"].to_numpy()
job.save_bundle(
    **estimates,
    **coherence.shortened_pairs(cleaned, selection, pairs, chances, bands),
    quality=pd.DataFrame([quality]),
    influence=influence_table(influential),
    excerpt=ocular_report.excerpt(prepared, selection, cleaned, settings),
    unit=prepared.signals.unit_of(next(iter(selection.channels.values()))),
)
