"""One recording: filter it, correct it for the eyes, and take the coherency of every pair."""

from collections import Counter

import pandas as pd

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import continuous
from rhythmlab.job import current_job
from rhythmlab.studies.eeg_coherence import params
from rhythmlab.studies.eeg_coherence.recording.cleaning import (
    correct_eyes,
    excerpt,
    filter_stretches,
)
from rhythmlab.studies.eeg_coherence.recording.coherence import (
    pair_coherency,
    quality_row,
    report_missing,
)
from rhythmlab.studies.eeg_coherence.recording.montage import electrodes_of, load_montage
from rhythmlab.studies.eeg_coherence.recording.usable import select

job = current_job()
channels, spectrum = job.settings(params.Channels), job.settings(params.Spectrum)
interval, cleaning = job.settings(params.Interval), job.settings(params.Cleaning)
_, pairs = load_montage(job.settings(params.Montage))

recording = continuous(open_recording(job.row, job.settings(Read)))
selection = select(
    recording, electrodes_of(pairs), job.row, (channels, interval, cleaning, spectrum)
)
stretches = filter_stretches(selection, recording.sfreq, spectrum)
corrected = correct_eyes(stretches, selection, channels, spectrum)
found = pair_coherency(corrected, selection, pairs, spectrum, recording.sfreq)

reasons = found["pairs"]["reason"].tolist()
report_missing(recording, reasons, corrected.outcome)
job.save_bundle(
    **found,
    quality=pd.DataFrame([quality_row(recording, selection, corrected, spectrum, reasons)]),
    excerpt=excerpt(stretches, corrected.traces, selection),
    unit=Counter(recording.units).most_common(1)[0][0],
)
