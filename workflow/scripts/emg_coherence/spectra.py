"""Cut each recording's conditions into epochs, and take their multitaper coherence."""

from typing import Any

import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.job import current_job
from rhythmlab.preparation.spans import WHOLE_RECORDING
from rhythmlab.studies.emg_coherence.group.peaks import COHERENCE, PEAKS, QUALITY, peak_statistics
from rhythmlab.studies.emg_coherence.group.pooling import parts_by_unit
from rhythmlab.studies.emg_coherence.params import Estimation
from rhythmlab.studies.emg_coherence.recording.epochs import FEWEST_EPOCHS
from rhythmlab.studies.emg_coherence.recording.spectra import (
    condition_spectra,
    quality_row,
    usable_epochs,
)

job = current_job()
settings = job.settings(Estimation)
sheet = job.table("recordings")
condition_of = sheet.set_index("recording")["condition"]
spectra = []
peaks: list[dict[str, Any]] = []
at_peaks = []
quality = []
in_band: dict[str, Array] = {}
for recording, analysis in job.analyses.items():
    for epochs in usable_epochs(analysis, settings, condition_of[recording] or WHOLE_RECORDING):
        key = {"recording": recording, "condition": epochs.condition}
        pair = {name: "-".join(analysis["about"][name]) for name in ("lfp", "emg")}
        quality.append(key | quality_row(analysis["about"], epochs))
        if len(epochs.samples) >= FEWEST_EPOCHS:
            rng = job.rng("shuffle", recording, epochs.condition)
            found = condition_spectra(analysis, epochs.samples, settings, rng)
            spectra.append(found.spectrum.assign(**key, **pair))
            in_band[f"spectra{len(peaks)}"] = found.in_band
            in_band[f"movement{len(peaks)}"] = found.movement_power
            peaks.append(found.peak | key | pair)
            at_peaks.append(found.epochs.assign(**key))

job.save_table(COHERENCE, pd.concat(spectra))
job.save_table(PEAKS, pd.DataFrame(peaks))
job.save_table(QUALITY, pd.DataFrame(quality))
kept = {"epochs": pd.concat(at_peaks), **in_band}
units = parts_by_unit(kept, sheet, settings.n_tapers)
job.save_statistics(peak_statistics(pd.DataFrame(peaks), units, settings), **kept)
