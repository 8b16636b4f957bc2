"""One recording: filter it, correct it for the eyes, and take the coherency of every pair."""

from collections import Counter

import pandas as pd

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.eeg_coherence import params
from rhythmlab.studies.eeg_coherence.recording import cleaning, coherence
from rhythmlab.studies.eeg_coherence.recording.montage import electrodes_of, load_montage
from rhythmlab.studies.eeg_coherence.recording.usable import select

job = current_job()
channels, spectrum = job.settings(params.Channels), job.settings(params.Spectrum)
kinds = channels, job.settings(params.Interval), job.settings(params.Cleaning), spectrum
_, pairs = load_montage(job.settings(params.Montage))

screened = Screened(open_recording(job.row, job.settings(Read)), job.screening)
selection = select(screened, electrodes_of(pairs), job.row, kinds)
derivations = coherence.needed_derivations(pairs, selection)
cleaned = cleaning.clean_derivations(screened, selection, derivations, spectrum)
found = coherence.pair_coherency(cleaned, selection, pairs, spectrum)

outcome, reasons = (
    cleaning.correction_outcome(cleaned, selection, channels),
    found["pairs"]["reason"],
)
coherence.report_missing(screened.signals, reasons.tolist(), outcome)
quality = coherence.quality_row(screened.signals, selection, found["pairs"]) | {
    "ocular_correction": outcome,
    "eog_coherence_before": cleaning.eog_coherence(cleaned, cleaned.before),
    "eog_coherence_after": cleaning.eog_coherence(cleaned, cleaned.after),
    **cleaning.ocular_excess(cleaned),
}
computed = [pair for pair, reason in zip(pairs, reasons, strict=True) if not reason]
bands = job.settings(params.Bands).bands
carried = coherence.carrying_epochs(job.row["recording"], cleaned, selection, computed, bands)
chances = found["pairs"]["chance_coherence"].to_numpy()
job.save_bundle(
    **found,
    **coherence.shortened_pairs(cleaned, selection, pairs, chances, bands),
    quality=pd.DataFrame([quality]),
    influence=list(carried),
    excerpt=cleaning.excerpt(screened, selection, cleaned, spectrum),
    unit=Counter(screened.recording.units).most_common(1)[0][0],
)
