"""One run: the spectrum of every cue and rest on each good electrode, and its time course."""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import continuous
from rhythmlab.job import current_job
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.ecog_activation.params import FEEDBACK, Course, Epochs, Monitor, Reference
from rhythmlab.studies.ecog_activation.recording import epoch_spectra
from rhythmlab.studies.ecog_activation.recording.channels import (
    judge_channels,
    monitor_channels,
    place_channels,
)
from rhythmlab.studies.ecog_activation.recording.header_check import WANTED
from rhythmlab.studies.ecog_activation.recording.montage import montage_of
from rhythmlab.studies.ecog_activation.recording.time_course import cue_courses
from rhythmlab.studies.ecog_activation.recording.trials import list_trials, warn_of_left_out

job = current_job()
settings, read, of_monitor = job.settings(Epochs), job.settings(Read), job.settings(Monitor)
screened = Screened(continuous(open_recording(job.row, read, WANTED)), job.screening)
recording, (start_s, stop_s) = screened.recording, settings.window_s
is_feedback = job.row.get("condition", "").casefold() == FEEDBACK
trials = list_trials(recording, settings, is_feedback=is_feedback)
length = round((stop_s - start_s) * recording.sfreq)

# Bad electrodes go first, and then the trials on which a good one has a fault.
epochs = epoch_spectra.list_epochs(recording, trials, start_s, length)
faults = epoch_spectra.epoch_faults(screened, screened.watched, epochs, length)
channels = judge_channels(screened, job.screening, epoch_spectra.by_trial(faults, epochs))
good = channels["electrode"][channels["reason"] == ""].tolist()
trials = epoch_spectra.rule_out_trials(recording.path, trials, faults[good], epochs)
epochs = epoch_spectra.list_epochs(recording, trials, start_s, length)
warn_of_left_out(recording, trials)

starts, first_good = epochs["start"], recording.channels.index(good[0])
positions = place_channels(recording, channels["electrode"].tolist())
montage = montage_of(recording.path, channels, positions, job.settings(Reference))
power = epoch_spectra.referenced_spectra(screened, montage, starts, length, settings)
at_rest = power[epochs["is_rest"] | ~epochs["is_rest"].any()].mean(axis=0, dtype=float)
kind, monitor = monitor_channels(recording, of_monitor)
levels = [
    epoch_spectra.monitor_level(recording, kind, monitor, at, length, of_monitor.line_hz)
    for at in starts
]
job.save_bundle(
    trials=trials,
    epochs=epochs.assign(monitor=levels),
    channels=montage.channels,
    power=power,
    positions=montage.positions,
    **cue_courses(screened, montage, trials, at_rest, (job.settings(Course), settings)),
    excerpt=epoch_spectra.excerpt(recording, montage, starts.iloc[0] / recording.sfreq - start_s),
    about={
        "path": str(recording.path),
        "sfreq": recording.sfreq,
        "unit": recording.units[first_good],
        "kind": recording.kinds[first_good],
        "monitor": kind,
        "has_depth": any(
            recording.kinds[recording.channels.index(name)] in ("seeg", "dbs") for name in good
        ),
        "freesurfer": job.row.get("freesurfer", ""),
        "space": (job.row.get("position_space") or read.position_space or "").casefold(),
        "window_s": settings.window_s,
    },
)
