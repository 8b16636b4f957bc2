"""The recordings' spectra and peaks as tables, and the peaks' means over subjects."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.io.results import TableSpec
from rhythmlab.methods.multitaper import debiased_magnitude
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.emg_coherence.group.pooling import (
    Part,
    Units,
    movement_peak,
    pooled_products,
)
from rhythmlab.studies.emg_coherence.params import Estimation
from rhythmlab.studies.emg_coherence.recording.spectra import movement_freqs_hz

_KEY = {
    "recording": "The recording's id",
    "condition": "The trial type; else the sheet's condition, or `all`",
}
_SPECTRUM = {
    "magnitude": "|C|, not squared",
    "magnitude_sd": "Its jackknife error, taken on the arctanh scale",
    "magnitude_ci_low": "Lower end of its 95% jackknife interval. For narrow rhythms it is too "
    "short: use epochs_ci_low in peaks.tsv",
    "magnitude_ci_high": "Upper end",
    "significance_level": "The |C| that unrelated signals exceed with probability `alpha`",
    "p": "The chance of this |C|, not corrected over frequencies. For narrow rhythms it rejects "
    "too often: use p_shuffle in peaks.tsv",
    "phase_rad": "Phase of the coherence and of the transfer function; positive if the LFP leads",
    "phase_sd_rad": "Its jackknife error",
    "variance_explained": "|C|²",
    "snr": "Signal-to-noise ratio of amplitudes, |C| / √(1 − |C|²)",
    "transfer_gain": "Gain from the EMG envelope to the LFP, in lfp_unit per emg_unit",
    **{
        f"{signal}_{column}": meaning
        for signal in ("lfp", "emg")
        for column, meaning in {
            "power_per_hz": f"One-sided power density, in {signal}_unit² per Hz",
            "power_ci_low": "Lower end of its 95% jackknife interval",
            "power_ci_high": "Upper end",
            "log_power_sd": "Jackknife error of its natural logarithm",
            "unit": "µV, or a.u. if the file does not say",
        }.items()
    },
    "n_epochs": "Epochs used",
    "lfp": "The cortical channel, or the two that were subtracted",
    "emg": "The muscle's",
}
COHERENCE = TableSpec(
    "coherence",
    "Spectra and coherence of the LFP and the EMG envelope, at every frequency.",
    {**_KEY, "freq_hz": "Frequency", **_SPECTRUM},
)
PEAKS = TableSpec(
    "peaks",
    "The values at the movement's own peak frequency, for each recording and condition.",
    {
        **_KEY,
        "freq_hz": "Where the EMG envelope's power is highest within `movement_band_hz`",
        "has_peak": "Whether the power falls on both sides of it by more than chance gives",
        **_SPECTRUM,
        "debiased_magnitude": "|C| at the peak, less the bias of a finite number of epochs",
        "epochs_ci_low": "Lower end of the 95% interval of |C|, with whole epochs left out",
        "epochs_ci_high": "Upper end",
        "p_shuffle": "The chance of this |C| when whole epochs are paired at random",
        "delay_s": "How long the LFP comes after the EMG, from the slope of phase; n/a unless "
        "the coherence at the peak is significant",
        "delay_sd_s": "Its jackknife error",
        "max_magnitude": "The largest |C| within `coherence_band_hz`, which is biased upwards",
        "max_freq_hz": "Its frequency",
        "lfp_band_power_per_hz": "Mean LFP power density over that band, in lfp_unit² per Hz",
    },
)
QUALITY = TableSpec(
    "quality",
    "The channels, rates and epochs of each recording and condition.",
    {
        **_KEY,
        "emg": "The EMG channels",
        "lfp": "The LFP channels",
        "raw_sfreq_hz": "The file's sampling rate",
        "sfreq_hz": "The rate after subsampling",
        "n_epochs": "Epochs kept",
        "n_outside": "Epochs dropped for leaving the recording",
        "n_bad_span": "Epochs dropped for a BAD span or a join within the filters' reach",
        "n_flat_or_nan": "Epochs dropped for a flat or NaN stretch within that reach",
        "n_artefact": "Epochs dropped for anything else that the screening found there",
        "n_short_spans": "Spans too short to hold an epoch",
    },
)


def peak_statistics(peaks: pd.DataFrame, units: Units, settings: Estimation) -> Iterator[Statistic]:
    """Each condition's means over subjects, with a subject's recordings pooled first."""
    by_part = peaks.set_index(["recording", "condition"])
    rows = []
    for unit in units.values():
        for condition in dict.fromkeys(part.condition for part in unit):
            parts = [part for part in unit if part.condition == condition]
            part_peaks = by_part.loc[[(part.recording, condition) for part in parts]]
            if len(parts) == 1:
                row = part_peaks.iloc[0].to_dict()
            else:
                row = _pooled_peak(parts, part_peaks, settings)
            rows.append(row | {"condition": condition})
    columns = ("freq_hz", "magnitude", "debiased_magnitude", "snr", "delay_s", "max_magnitude")
    for condition, of_subjects in pd.DataFrame(rows).groupby("condition", sort=False):
        for column in columns:
            description = f"{PEAKS.columns[column]}; n counts subjects"
            yield mean_statistic(f"{condition}.{column}", description, of_subjects[column])


def _pooled_peak(parts: list[Part], peaks: pd.DataFrame, settings: Estimation) -> dict[str, float]:
    """The mean of several short files' |C| would keep the bias of each."""
    products = pooled_products(parts)
    # With the phase turned to 0 and the powers scaled to 1, the real cross-spectrum's mean is |C|.
    magnitude = products[:, 2].mean()
    n_estimates = len(products) * settings.n_tapers
    timed = peaks.dropna(subset="delay_s")
    delay_s = np.average(timed["delay_s"], weights=timed["n_epochs"]) if len(timed) else np.nan
    return {
        "freq_hz": movement_freqs_hz(settings)[movement_peak(parts)],
        "magnitude": magnitude,
        "debiased_magnitude": float(debiased_magnitude(magnitude, n_estimates)),
        "snr": magnitude / np.sqrt(1 - magnitude**2),
        "delay_s": delay_s,
        "max_magnitude": np.average(peaks["max_magnitude"], weights=peaks["n_epochs"]),
    }
