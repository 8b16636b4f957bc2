"""One run: the spectrum of every cue and rest on each good electrode, and its time course."""

import pandas as pd

from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.preparation.prepared import open_prepared
from rhythmlab.studies.ecog_activation.params import Course, Epochs, Monitor
from rhythmlab.studies.ecog_activation.recording.electrodes import describe_signals, place_signals
from rhythmlab.studies.ecog_activation.recording.monitor import find_monitor, monitor_level
from rhythmlab.studies.ecog_activation.recording.run import select_run
from rhythmlab.studies.ecog_activation.recording.spectra import epoch_spectra, excerpt
from rhythmlab.studies.ecog_activation.recording.time_course import cue_courses
from rhythmlab.studies.ecog_activation.recording.trials import warn_of_left_out

job = current_job()
read = job.settings(Read)
settings = job.settings(Epochs)

run = select_run(open_prepared(job.row, read, job.screening), job.row, settings)
recording = run.prepared.recording
warn_of_left_out(recording, run.trials)

power = epoch_spectra(run, settings)
is_rest = run.epochs["is_rest"]
at_rest = (power[is_rest] if is_rest.any() else power).mean(axis=0, dtype=float)
courses = cue_courses(run, at_rest, job.settings(Course), settings)

monitor = find_monitor(recording, job.settings(Monitor))
line_hz = job.settings(Monitor).line_hz
levels = [
    monitor_level(recording, monitor, start, run.epoch_samples, line_hz)
    for start in run.epochs["start"]
]

amplitude = pd.Series(job.screening["amplitude"], job.screening["about"]["measured"])
kinds = [recording.kind_of(name) for name in run.good]
job.save_bundle(
    trials=run.trials,
    epochs=run.epochs.assign(monitor=levels),
    channels=describe_signals(run, amplitude),
    positions=place_signals(recording, run.prepared.brain),
    power=power,
    **courses,
    excerpt=excerpt(run, settings),
    about={
        "path": str(recording.path),
        "sfreq": recording.sfreq,
        "unit": run.prepared.unit_of(run.signals[0]),
        "kind": kinds[0],
        "monitor": monitor.kind,
        "has_depth": "seeg" in kinds or "dbs" in kinds,
        "freesurfer": job.row.get("freesurfer", ""),
        "space": (job.row.get("position_space") or read.position_space or "").casefold(),
        "window_s": settings.window_s,
    },
)
