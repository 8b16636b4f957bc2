"""LFP power through the trial, with and without the evoked potential."""

import numpy as np
import pandas as pd

from rhythmlab.errors import InputError, listing
from rhythmlab.io.results import TableSpec
from rhythmlab.job import Job
from rhythmlab.studies.phase_coding.params import Frequencies, Timeline
from rhythmlab.studies.phase_coding.pooling import (
    FREQUENCY,
    N_SITES,
    TIME,
    Pool,
    mean_and_sem,
    tidy,
)
from rhythmlab.studies.phase_coding.site_lfp import evoked_times
from rhythmlab.studies.phase_coding.windows import SPECTRAL_WINDOW_S, window_centres

_UNIT = {"lfp_unit": "µV, or a.u. if the files do not say"}
POWER = TableSpec(
    "power",
    "Mean LFP power of the included sites on correct trials, in 250 ms windows.",
    {
        "evoked": "Whether the evoked potential is `kept` or `removed`",
        **FREQUENCY,
        **TIME,
        "power_per_hz": "Power density, in lfp_unit² per Hz",
        "power_times_freq": "The same normalised by 1/f, in lfp_unit²",
        "change_percent": "Each site's change from its mean over `baseline_s`",
        **_UNIT,
        **N_SITES,
    },
)
EVOKED = TableSpec(
    "evoked",
    "The evoked potential: the mean LFP of correct trials.",
    {**TIME, "lfp": "Mean over sites, in lfp_unit", "lfp_sem": "Its standard error", **_UNIT},
)


def run(job: Job) -> None:
    pool, timeline = Pool(job), job.settings(Timeline)
    sites, power = pool.get("power")
    spectra = evoked = pd.DataFrame()
    if len(sites):
        if sites["lfp_unit"].nunique() > 1:
            units = listing(sites["lfp_unit"].unique())
            raise InputError(
                f"{job.dataset}: its LFPs are in {units}. Give read.unit, or split the dataset."
            )
        freqs_hz = np.array(job.settings(Frequencies).grid_hz())
        times_s = window_centres(timeline.trial_s, SPECTRAL_WINDOW_S)
        # The windows that lie inside the baseline, or the nearest one.
        overhang = (
            np.abs(times_s - np.mean(timeline.baseline_s))
            - (np.ptp(timeline.baseline_s) - SPECTRAL_WINDOW_S) / 2
        )
        baseline = power[..., overhang <= max(overhang.min(), 0) + 1e-9].mean(axis=3, keepdims=True)
        spectra = tidy(
            {"evoked": ["kept", "removed"], "freq_hz": freqs_hz, "time_s": times_s},
            power_per_hz=power.mean(axis=0),
            power_times_freq=power.mean(axis=0) * freqs_hz[:, None],
            change_percent=100 * (power / baseline - 1).mean(axis=0),
        ).assign(lfp_unit=sites["lfp_unit"].iloc[0], n_sites=len(sites))
        mean, sem = mean_and_sem(pool.get("evoked")[1])
        evoked = tidy({"time_s": evoked_times(timeline)}, lfp=mean, lfp_sem=sem)
        evoked["lfp_unit"] = sites["lfp_unit"].iloc[0]
    job.save_table(POWER, spectra)
    job.save_table(EVOKED, evoked)
