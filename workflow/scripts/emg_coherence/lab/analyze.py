"""One recording: in each condition, the coherence of every cortical channel with every muscle."""

from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.io.read_settings import Read
from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.preparation.positions import places_on_head
from rhythmlab.preparation.prepared import open_prepared
from rhythmlab.screening.influence import influence_table
from rhythmlab.studies.emg_coherence.lab.params import Estimation
from rhythmlab.studies.emg_coherence.lab.recording.epochs import condition_epochs, quality_row
from rhythmlab.studies.emg_coherence.lab.recording.influence import influential_epochs
from rhythmlab.studies.emg_coherence.lab.recording.pair_spectra import (
    in_shares,
    pair_spectra,
    peak_rows,
    sum_spectra,
)
from rhythmlab.studies.emg_coherence.params import Filters
from rhythmlab.studies.emg_coherence.recording.chain import SignalChain

job = current_job()
recording = job.row["recording"]
settings = job.settings(Estimation)

prepared = open_prepared(job.row, job.settings(Read), job.screening)
chain = SignalChain(prepared, prepared.brain, job.settings(Filters))
spectra = []
shortened = []
quality = []
influential: list[dict[str, Any]] = []
for epochs in condition_epochs(prepared, chain, settings, job.row):
    summed = sum_spectra(chain, epochs, settings)
    rng = job.rng("surrogates", recording, epochs.condition)
    table = pair_spectra(chain, summed, settings, rng)
    spectra.append(table.dropna(subset="magnitude").assign(condition=epochs.condition))
    shortened.append(in_shares(summed, table))
    quality.append(quality_row(prepared, chain, epochs))
    influential += influential_epochs(recording, epochs.condition, chain, summed.fine)

job.save_bundle(
    spectra=stack(spectra),
    peaks=stack([peak_rows(table, settings) for table in spectra]),
    shortened=np.concatenate(shortened),
    quality=pd.DataFrame(quality),
    influence=influence_table(influential),
    places=places_on_head(prepared.recording, chain.cortex),
)
