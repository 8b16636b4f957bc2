"""One recording: choose its trials, and find every maximum of their spectrograms in the band.

The threshold is applied later, so changing it repeats none of this.
"""

import numpy as np

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.methods.resample import resample
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.beta_events import params
from rhythmlab.studies.beta_events.params import CATCH
from rhythmlab.studies.beta_events.recording.header_check import WANTED, check_resolution
from rhythmlab.studies.beta_events.recording.maxima import find_maxima
from rhythmlab.studies.beta_events.recording.selection import (
    apply_selection,
    list_trials,
    report_selection,
)
from rhythmlab.studies.beta_events.recording.windows import cut_windows

job = current_job()
source, selection = job.settings(params.Source), job.settings(params.Selection)
spectrogram, window_s = job.settings(params.Spectrogram), job.settings(params.Window).window_s
conditions = job.settings(params.Conditions).conditions

screened = Screened(open_recording(job.row, job.settings(Read), WANTED), job.screening)
recording, channel = screened.recording, job.screening["channel"]
analysed = next(iter(job.screening["about"]["sums"]), channel)
screened.require([channel, analysed])
wanted_sfreq = min(recording.sfreq, source.max_sfreq_hz or recording.sfreq)
check_resolution(recording.path, wanted_sfreq, window_s, spectrogram)

trials = list_trials(recording, conditions, selection)
catches = trials.assign(reason=np.where(trials["reason"] == CATCH, "", "other"))
catch_windows, _ = cut_windows(screened, analysed, catches, window_s)
catches = catches[catches["reason"] == ""]
windows, start_s = cut_windows(screened, analysed, trials, window_s)
apply_selection(trials, selection, lambda: job.rng("matching", job.row["recording"]))
report_selection(recording.path, trials, conditions)

kept = trials[trials["reason"] == ""]
both = np.concatenate([windows[kept["trial"]], catch_windows[catches["trial"]]])
signals, sfreq = resample(both, recording.sfreq, wanted_sfreq)
signal, catch_signal = np.split(signals, [len(kept)])
thresholds = job.settings(params.Sweep).sweep_thresholds
job.save_bundle(
    **find_maxima(signal, sfreq, start_s, kept, spectrogram, thresholds, catch_signal),
    catches=catches[["trial", "label"]],
    selection=trials,
    components=job.screening["components"],
    channel=channel,
)
