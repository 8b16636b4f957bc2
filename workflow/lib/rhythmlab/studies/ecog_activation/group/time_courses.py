"""Band power around the cue, with a subject's runs of one condition pooled."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.io.results import TableSpec
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.params import Course
from rhythmlab.studies.ecog_activation.recording.time_course import course_times_s

TIME_COURSES = TableSpec(
    "time_courses",
    "Band power around the cue, against its mean in the same run's rest.",
    {
        **pooling.SUBJECT,
        **pooling.CONDITION,
        "trial_type": "The cue, or the feedback target",
        **pooling.ELECTRODE,
        **pooling.BAND,
        "time_s": "The middle of a segment of `segment_s`, in seconds from the cue",
        "change_db": "The mean power over trials against that at rest, in decibels",
        "sem_db": "Its standard error over trials",
        "n_trials": "Trials with no fault at that time",
    },
)


def subject_courses(analyses: Analyses, runs: pd.DataFrame, settings: Course) -> pd.DataFrame:
    """From the design's rows of one subject and condition."""
    keys = ["trial_type", "time_s", "electrode", "band"]
    frames = []
    for name in runs["recording"]:
        analysis = analyses[name]
        electrodes = analysis["channels"].query("reason == ''")["electrode"]
        axes = [
            analysis["course_cues"],
            course_times_s(settings.course_s),
            electrodes,
            list(settings.bands),
        ]
        total, squares = analysis["course_sums"].astype(float)
        n_trials = np.broadcast_to(analysis["course_counts"][..., None, None], total.shape)
        columns = {"total": total.ravel(), "squares": squares.ravel(), "n_trials": n_trials.ravel()}
        frames.append(pd.DataFrame(columns, pd.MultiIndex.from_product(axes, names=keys)))
    sums = pd.concat(frames).groupby(keys, sort=False).sum().query("n_trials > 1 and total > 0")
    n = sums["n_trials"]
    mean = sums["total"] / n
    sem = np.sqrt((sums["squares"] / n - mean**2).clip(0) / (n - 1))
    sem_db = 10 / np.log(10) * sem / mean  # by the slope of the logarithm at the mean
    table = sums.assign(change_db=10 * np.log10(mean), sem_db=sem_db).reset_index()
    return table.assign(subject=runs["subject"].iloc[0], condition=runs["condition"].iloc[0])
