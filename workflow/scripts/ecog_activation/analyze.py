"""One run: the spectrum of every cue and rest on each good electrode, against their average."""

import numpy as np

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import continuous
from rhythmlab.job import current_job
from rhythmlab.studies.ecog_activation import params
from rhythmlab.studies.ecog_activation.recording import epoch_spectra
from rhythmlab.studies.ecog_activation.recording.channels import (
    brain_channels,
    judge_channels,
    monitor_channels,
    place_channels,
)
from rhythmlab.studies.ecog_activation.recording.header_check import WANTED
from rhythmlab.studies.ecog_activation.recording.trials import list_trials, warn_of_left_out

job = current_job()
settings, of_channels = job.settings(params.Epochs), job.settings(params.Channels)
read, of_monitor = job.settings(Read), job.settings(params.Monitor)
recording = continuous(open_recording(job.row, read, WANTED))
is_feedback = job.row.get("condition", "").casefold() == params.FEEDBACK
trials = list_trials(recording, settings, is_feedback=is_feedback)
kind, monitor = monitor_channels(recording, of_monitor)
picks = brain_channels(recording, of_channels, monitor)
start_s, stop_s = settings.window_s
length = round((stop_s - start_s) * recording.sfreq)

# Bad electrodes go first, and then the trials on which a good one is flat or NaN.
epochs = epoch_spectra.list_epochs(recording, trials, start_s, length)
sizes, dead = epoch_spectra.survey_epochs(recording, picks, epochs["start"], length)
listed = job.row.get("bad_channels", "")
channels = judge_channels(recording, picks, sizes, dead, listed, of_channels)
is_good = (channels["reason"] == "").to_numpy()
good, lost = np.array(picks)[is_good].tolist(), epochs["trial"][dead[:, is_good].any(axis=1)]
trials.loc[trials["trial"].isin(lost), "reason"] = "flat or NaN"
epochs = epoch_spectra.list_epochs(recording, trials, start_s, length)
warn_of_left_out(recording, trials)

starts = epochs["start"]
levels = [
    epoch_spectra.monitor_level(recording, kind, monitor, at, length, of_monitor.line_hz)
    for at in starts
]
job.save_bundle(
    trials=trials,
    epochs=epochs.assign(monitor=levels),
    channels=channels,
    power=epoch_spectra.referenced_spectra(recording, good, starts, length, settings),
    positions=place_channels(recording, channels["electrode"].tolist()),
    excerpt=epoch_spectra.excerpt(recording, good, starts.iloc[0] / recording.sfreq - start_s),
    about={
        "path": str(recording.path),
        "sfreq": recording.sfreq,
        "unit": recording.units[good[0]],
        "kind": recording.kinds[good[0]],
        "monitor": kind,
        "space": (job.row.get("position_space") or read.position_space or "").casefold(),
        "window_s": settings.window_s,
    },
)
