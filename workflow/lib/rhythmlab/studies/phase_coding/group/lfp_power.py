"""LFP power through the trial, with and without the evoked potential."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.results import TableSpec, tidy
from rhythmlab.studies.phase_coding.group.pooling import FREQUENCY, N_SITES, TIME, mean_and_sem
from rhythmlab.studies.phase_coding.params import Frequencies, Timeline
from rhythmlab.studies.phase_coding.recording.site_lfp import evoked_times
from rhythmlab.studies.phase_coding.recording.windows import SPECTRAL_WINDOW_S, window_centres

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


def mean_power(power: Array, timeline: Timeline, freqs: Frequencies) -> pd.DataFrame:
    """From sites × (evoked potential kept, removed) × frequencies × windows."""
    freqs_hz = np.array(freqs.grid_hz())
    times_s = window_centres(timeline.trial_s, SPECTRAL_WINDOW_S)
    # The windows that lie inside the baseline, or the nearest one.
    room_s = (np.ptp(timeline.baseline_s) - SPECTRAL_WINDOW_S) / 2
    overhang_s = np.abs(times_s - np.mean(timeline.baseline_s)) - room_s
    in_baseline = overhang_s <= max(overhang_s.min(), 0) + 1e-9
    baseline = power[..., in_baseline].mean(axis=3, keepdims=True)
    return tidy(
        {"evoked": ["kept", "removed"], "freq_hz": freqs_hz, "time_s": times_s},
        power_per_hz=power.mean(axis=0),
        power_times_freq=power.mean(axis=0) * freqs_hz[:, None],
        change_percent=100 * (power / baseline - 1).mean(axis=0),
        n_sites=len(power),
    )


def mean_evoked(evoked: Array, timeline: Timeline) -> pd.DataFrame:
    mean, sem = mean_and_sem(evoked)
    return tidy({"time_s": evoked_times(timeline)}, lfp=mean, lfp_sem=sem)
