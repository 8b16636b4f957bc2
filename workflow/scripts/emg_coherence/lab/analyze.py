"""One recording: in each condition, the coherence of every cortical channel with every muscle."""

import numpy as np
import pandas as pd

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.preparation.positions import places_on_head
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.emg_coherence.lab.params import Estimation, Pairs
from rhythmlab.studies.emg_coherence.lab.recording.pair_spectra import (
    condition_epochs,
    pair_spectra,
    peak_rows,
    quality_row,
)
from rhythmlab.studies.emg_coherence.lab.recording.signals import SlowSignals

job = current_job()
settings = job.settings(Estimation)
screened = Screened(open_recording(job.row, job.settings(Read)), job.screening)
slow = SlowSignals(screened, job.settings(Pairs))
spectra, peaks, quality, shortened = [], [], [], []
for condition, (starts, usable) in condition_epochs(screened, slow, settings, job.row).items():
    rng = job.rng("surrogates", job.row["recording"], condition)
    table, in_shares = pair_spectra(slow, starts, usable, settings, rng)
    spectra.append(table.assign(condition=condition))
    shortened.append(in_shares)
    peaks.append(peak_rows(spectra[-1], settings))
    quality.append(quality_row(screened, slow, usable) | {"condition": condition})
job.save_bundle(
    spectra=stack(spectra),
    peaks=stack(peaks),
    shortened=np.concatenate(shortened),
    quality=pd.DataFrame(quality),
    places=places_on_head(screened.recording, slow.cortex),
)
