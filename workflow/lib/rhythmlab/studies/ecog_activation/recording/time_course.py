"""Band power from moment to moment around each cue."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythmlab.arrays import Analysis, Array
from rhythmlab.methods.activation import segment_power
from rhythmlab.studies.ecog_activation.params import Course, Epochs
from rhythmlab.studies.ecog_activation.recording.run import Run

STEP_S = 0.1


def course_times_s(course_s: tuple[float, float]) -> Array:
    return np.round(np.arange(course_s[0], course_s[1] + 1e-9, STEP_S), 9)


def cue_courses(run: Run, at_rest: Array, course: Course, epochs: Epochs) -> Analysis:
    """For each cue: sums over its trials as times × signals × bands, and their number.

    `at_rest` is the run's mean spectrum at rest, signals × hertz, and power is relative to it.
    """
    sfreq = run.prepared.signals.sfreq
    length = round(epochs.segment_s * sfreq)
    offsets = np.rint(course_times_s(course.course_s) * sfreq).astype(int) - length // 2
    hertz = np.arange(at_rest.shape[1])
    in_band = np.array([(hertz >= low) & (hertz <= high) for low, high in course.bands.values()]).T
    needed_hz = np.flatnonzero(in_band.any(axis=1))
    band_means = in_band[needed_hz] / in_band.sum(axis=0).clip(1)
    baseline = np.where(at_rest > 0, at_rest, np.nan)[:, needed_hz]

    trials = run.trials[run.trials["reason"] == ""]
    cues = trials["trial_type"].unique().tolist()
    sums = np.zeros((2, len(cues), len(offsets), len(at_rest), len(course.bands)))
    counts = np.zeros((len(cues), len(offsets)), int)
    usable = run.prepared.usable_runs(run.good)
    for trial in trials.itertuples():
        cue = cues.index(trial.trial_type)
        starts = round(trial.onset_s * sfreq) + offsets
        for first, stop in usable[(usable[:, 0] <= starts[-1]) & (usable[:, 1] > starts[0])]:
            times = np.flatnonzero((starts >= first) & (starts + length <= stop))
            if not len(times):
                continue
            inside = starts[times]
            data = run.read(inside[0], inside[-1] + length)
            segments = sliding_window_view(data, length, axis=1)[:, inside - inside[0]]
            power = segment_power(segments, sfreq, needed_hz).swapaxes(0, 1)
            relative = power / baseline @ band_means
            sums[:, cue, times] += relative, relative**2
            counts[cue, times] += 1
    return {"course_cues": cues, "course_sums": sums.astype(np.float32), "course_counts": counts}
