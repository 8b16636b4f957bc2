"""One recording: choose its trials, and find every maximum of their spectrograms in the band.

The threshold is applied later, so changing it repeats none of this.
"""

import numpy as np

from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.methods.resample import resample
from rhythmlab.preparation.prepared import open_prepared
from rhythmlab.studies.beta_events import params
from rhythmlab.studies.beta_events.recording.maxima import find_maxima
from rhythmlab.studies.beta_events.recording.request import analysed_signal
from rhythmlab.studies.beta_events.recording.selection import (
    apply_selection,
    list_trials,
    report_selection,
)
from rhythmlab.studies.beta_events.recording.windows import (
    analysed_sfreq,
    check_resolution,
    cut_windows,
)

job = current_job()
selection = job.settings(params.Selection)
spectrogram = job.settings(params.Spectrogram)
window_s = job.settings(params.Window).window_s
conditions = job.settings(params.Conditions).conditions

prepared = open_prepared(job.row, job.settings(Read), job.screening)
recording = prepared.recording
signal = analysed_signal(prepared)
wanted_sfreq = analysed_sfreq(recording, job.settings(params.Sampling).max_sfreq_hz)
check_resolution(recording.path, wanted_sfreq, window_s, spectrogram)

trials = list_trials(recording, conditions, selection)
catches = trials.assign(reason=np.where(trials["reason"] == params.CATCH, "", "other"))
catch_windows, _ = cut_windows(prepared, signal, catches, window_s)
catches = catches[catches["reason"] == ""]
windows, start_s = cut_windows(prepared, signal, trials, window_s)
apply_selection(trials, selection, lambda: job.rng("matching", job.row["recording"]))
report_selection(recording.path, trials, conditions)

kept = trials[trials["reason"] == ""]
both = np.concatenate([windows[kept["trial"]], catch_windows[catches["trial"]]])
resampled, sfreq = resample(both, recording.sfreq, wanted_sfreq)
of_kept, of_catches = np.split(resampled, [len(kept)])
thresholds = job.settings(params.Sweep).sweep_thresholds
job.save_bundle(
    **find_maxima(of_kept, sfreq, start_s, kept, spectrogram, thresholds, of_catches),
    catches=catches[["trial", "label"]],
    selection=trials,
    channel=signal.name,
)
