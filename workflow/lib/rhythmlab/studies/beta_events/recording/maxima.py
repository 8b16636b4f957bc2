"""Every maximum of the trials' spectrograms within the band, whatever its power."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.methods.morlet import morlet_power
from rhythmlab.methods.spectral_events import detrend, find_spectral_events
from rhythmlab.studies.beta_events.params import Spectrogram


def find_maxima(
    signal: Array,
    sfreq: float,
    start_s: float,
    kept: pd.DataFrame,
    spectrogram: Spectrogram,
    thresholds: Sequence[float],
    catch_signal: Array,
) -> Analysis:
    """From trials × samples, and a row of `kept` for each. Catch trials only get a mean power."""
    freqs_hz = np.array(spectrogram.frequencies())
    found = find_spectral_events(signal, sfreq, freqs_hz, spectrogram.band, spectrogram.cycles, 0)
    maxima = pd.DataFrame(
        {
            "trial": kept["trial"].to_numpy()[found.trial],
            "label": kept["label"].to_numpy()[found.trial],
            "time_s": np.round(start_s + found.sample / sfreq, 9),
            "freq_hz": found.freq_hz,
            "power_fom": found.power_fom,
            "duration_s": found.duration_s,
            "fspan_hz": found.fspan_hz,
        }
    )
    in_band = np.array(spectrogram.band_frequencies())
    of_catches = morlet_power(detrend(catch_signal), sfreq, in_band, spectrogram.cycles)
    return {
        "catch_power_fom": (of_catches.mean(axis=2) / found.band_medians).mean(axis=1),
        "band_mean_fom": found.band_fom.mean(axis=1).astype(np.float32),
        "band_peak_fom": found.band_fom.max(axis=1).astype(np.float32),
        "trials": kept[["trial", "label"]].assign(mean_power_fom=found.band_fom.mean(axis=(1, 2))),
        "maxima": maxima,
        "area_above": np.array([(found.band_fom > at).mean(axis=(1, 2)) for at in thresholds]),
        "signal": signal,
        "sfreq": sfreq,
        "start_s": start_s,
    }
