"""Spectrograms of one recording: their mean, and some single trials."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.morlet import morlet_power
from rhythmlab.methods.spectral_events import detrend
from rhythmlab.studies.beta_events.group.features import RECORDING
from rhythmlab.studies.beta_events.params import Spectrogram

SPECTROGRAM = TableSpec(
    "mean_spectrogram",
    "The example recording's mean spectrogram on label 0, or on all trials if none has that label.",
    {
        **RECORDING,
        "freq_hz": "Frequency",
        "time_s": "Seconds from the stimulus",
        "power_fom": "Mean power, in factors of the median at that frequency",
    },
)
_TRIALS_SHOWN = 10
_HZ_ABOVE_BAND = 11


def example_spectrograms(
    analysis: Analysis, settings: Spectrogram, events: pd.DataFrame
) -> tuple[pd.DataFrame, Analysis]:
    """The mean as a table, and the single trials with their events."""
    trials = analysis["trials"]
    signal = detrend(analysis["signal"])
    sfreq = analysis["sfreq"]
    is_label0 = (trials["label"] == 0).to_numpy()
    averaged = np.flatnonzero(is_label0) if is_label0.any() else np.arange(len(trials))
    shown = averaged[:_TRIALS_SHOWN]

    low_hz, high_hz = settings.band
    freqs_hz = np.array([hz for hz in settings.frequencies() if hz <= high_hz + _HZ_ABOVE_BAND])
    means = []
    singles = []
    for freq_hz in freqs_hz:
        power = morlet_power(signal, sfreq, np.array([freq_hz]), settings.cycles)[:, 0]
        power /= np.median(power)
        means.append(power[averaged].mean(axis=0))
        singles.append(power[shown])
    times_s = np.round(analysis["start_s"] + np.arange(signal.shape[1]) / sfreq, 9)
    grid = pd.MultiIndex.from_product([freqs_hz, times_s], names=["freq_hz", "time_s"])
    table = grid.to_frame(index=False).assign(power_fom=np.ravel(means))

    trial_numbers = trials["trial"].to_numpy()[shown]
    in_band = (freqs_hz >= low_hz) & (freqs_hz <= high_hz)
    return table, {
        "trial_numbers": trial_numbers,
        "band_freqs_hz": freqs_hz[in_band],
        "band_fom": np.stack(singles, axis=1)[:, in_band],
        "events": events[events["trial"].isin(trial_numbers)],
        "n_averaged": len(averaged),
        "only_label0": bool(is_label0.any()),
    }
