"""Band power from moment to moment around each cue."""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from rhythmlab.arrays import Analysis, Array
from rhythmlab.io.recording import Continuous
from rhythmlab.methods.activation import segment_power
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.ecog_activation.params import Course, Epochs
from rhythmlab.studies.ecog_activation.recording.montage import Montage

STEP_S = 0.1


def course_times_s(course_s: tuple[float, float]) -> Array:
    return np.round(np.arange(course_s[0], course_s[1] + 1e-9, STEP_S), 9)


def cue_courses(
    screened: Screened[Continuous],
    montage: Montage,
    trials: pd.DataFrame,
    at_rest: Array,
    settings: tuple[Course, Epochs],
) -> Analysis:
    """For each cue: sums over its trials as times × electrodes × bands, and their number.

    `at_rest` is the run's mean spectrum at rest, electrodes × hertz, and power is relative to it.
    """
    (course, epochs), sfreq = settings, screened.signals.sfreq
    length, hertz = round(epochs.segment_s * sfreq), np.arange(at_rest.shape[1])
    in_band = np.array([(hertz >= low) & (hertz <= high) for low, high in course.bands.values()]).T
    needed, offsets = (
        np.flatnonzero(in_band.any(axis=1)),
        np.rint(course_times_s(course.course_s) * sfreq).astype(int) - length // 2,
    )
    means, runs = in_band[needed] / in_band.sum(axis=0).clip(1), screened.usable_runs(montage.good)
    usable = trials[trials["reason"] == ""]
    cues = usable["trial_type"].unique().tolist()
    sums, counts = (
        np.zeros((2, len(cues), len(offsets), len(at_rest), len(course.bands))),
        np.zeros((len(cues), len(offsets)), int),
    )
    for cue, onset_s in zip(map(cues.index, usable["trial_type"]), usable["onset_s"], strict=True):
        starts = round(onset_s * sfreq) + offsets
        for low, high in runs[(runs[:, 0] <= starts[-1]) & (runs[:, 1] > starts[0])]:
            if len(times := np.flatnonzero((starts >= low) & (starts + length <= high))):
                data = montage(
                    screened.read(montage.good, starts[times[0]], starts[times[-1]] + length)
                )
                segments = sliding_window_view(data, length, axis=1)[
                    :, starts[times] - starts[times[0]]
                ]
                power = segment_power(segments, sfreq, needed).swapaxes(0, 1)
                relative = power / np.where(at_rest > 0, at_rest, np.nan)[:, needed] @ means
                sums[:, cue, times] += relative, relative**2
                counts[cue, times] += 1
    return {"course_cues": cues, "course_sums": sums.astype(np.float32), "course_counts": counts}
