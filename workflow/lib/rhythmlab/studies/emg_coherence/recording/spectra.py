"""One recording's spectra and coherence in each condition, and at the movement's peak."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import fdtri

from rhythmlab.arrays import Analysis, Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.methods import multitaper
from rhythmlab.methods.delay import phase_slope_delay
from rhythmlab.methods.epoch_tests import shuffled_coherence_p
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.studies.emg_coherence.params import Estimation
from rhythmlab.studies.emg_coherence.recording.epochs import (
    FEWEST_EPOCHS,
    ConditionEpochs,
    cut_epochs,
)
from rhythmlab.units import shown_scale, shown_unit


@dataclass(frozen=True)
class Spectra:
    spectrum: pd.DataFrame
    peak: dict[str, Any]
    epochs: pd.DataFrame
    """A row per epoch and taper, at the peak."""
    in_band: Array
    """(LFP, EMG) × epochs × tapers × the frequencies of `movement_band_hz`."""
    movement_power: Array
    """The EMG's power at those, by one taper."""


def usable_epochs(
    analysis: Analysis, settings: Estimation, default_name: str
) -> list[ConditionEpochs]:
    about = analysis["about"]
    _check_rate(settings, about)
    conditions = list(cut_epochs(analysis, settings, default_name))
    too_few = [epochs for epochs in conditions if len(epochs.samples) < FEWEST_EPOCHS]
    if len(too_few) == len(conditions):
        counts = listing(f"{len(epochs.samples)} in {epochs.condition}" for epochs in conditions)
        raise InputError(
            f"{about['path']}: has too few usable epochs ({counts}). Look at its quality "
            f"figure, and for spans shorter than params.epoch_s. {SET_ASIDE}"
        )
    for epochs in too_few:
        warn(f"{about['path']}: {epochs.condition} is left out, with {len(epochs.samples)} epochs.")
    return conditions


def condition_spectra(
    analysis: Analysis, samples: Array, settings: Estimation, rng: np.random.Generator
) -> Spectra:
    """`samples` is epochs × samples, as indices."""
    about = analysis["about"]
    sfreq = about["sfreq"]
    lfp_epochs = _in_shown_unit(analysis["lfp"][samples], about, "lfp")
    emg_epochs = _in_shown_unit(analysis["envelope"][samples], about, "emg")
    n_fft = settings.pad_factor * samples.shape[1]
    freqs_hz = np.fft.rfftfreq(n_fft, 1 / sfreq)
    freqs_hz = freqs_hz[freqs_hz <= about["top_hz"] + 1e-9]

    def tapered(epochs: Array, n_tapers: int) -> Array:
        return multitaper.tapered_spectra(epochs, sfreq, n_tapers, n_fft, len(freqs_hz))

    lfp = tapered(lfp_epochs, settings.n_tapers)
    emg = tapered(emg_epochs, settings.n_tapers)
    result = multitaper.jackknife_coherence(lfp, emg)
    table = _spectrum_table(result, (lfp, emg), freqs_hz, settings.alpha).assign(
        lfp_unit=shown_unit(about["lfp_unit"]),
        emg_unit=shown_unit(about["emg_unit"]),
        n_epochs=len(samples),
    )

    # Several tapers flatten a peak and the slope of phase across it, so these two use one taper.
    sharp_lfp = tapered(lfp_epochs, 1)[:, 0]
    sharp_emg = tapered(emg_epochs, 1)[:, 0]
    movement = _within(freqs_hz, settings.movement_band_hz)
    movement_power = np.abs(sharp_emg[:, movement]) ** 2
    peak = movement[movement_power.mean(axis=0).argmax()]
    band = _within(freqs_hz, settings.coherence_band_hz)
    delay_s = delay_sd_s = np.nan
    if table["p"][peak] < settings.alpha:
        delay_s, delay_sd_s = phase_slope_delay(
            sharp_lfp[:, band], sharp_emg[:, band], freqs_hz[band], settings.longest_delay_s
        )

    largest = band[result.magnitude[band].argmax()]
    band_power = (np.abs(lfp[..., band]) ** 2).mean(axis=2)
    by_epoch = multitaper.jackknife_coherence(lfp[..., [peak]], emg[..., [peak]], whole_epochs=True)
    (low,), (high,) = by_epoch.magnitude_interval()
    debiased = multitaper.debiased_magnitude(result.magnitude[peak], result.n_estimates)
    p_shuffle = shuffled_coherence_p(lfp[..., peak], emg[..., peak], settings.n_permutations, rng)
    at_peak = table.iloc[peak].to_dict() | {
        "epochs_ci_low": low,
        "epochs_ci_high": high,
        "has_peak": stands_out(movement_power, settings),
        "debiased_magnitude": float(debiased),
        "p_shuffle": p_shuffle,
        "delay_s": delay_s,
        "delay_sd_s": delay_sd_s,
        "max_magnitude": result.magnitude[largest],
        "max_freq_hz": freqs_hz[largest],
        "lfp_band_power_per_hz": band_power.mean(),
    }
    epochs = {
        "lfp_real": lfp[..., peak].ravel().real,
        "lfp_imag": lfp[..., peak].ravel().imag,
        "emg_real": emg[..., peak].ravel().real,
        "emg_imag": emg[..., peak].ravel().imag,
        "band_power": band_power.ravel(),
        "onset_s": np.repeat(samples[:, 0] / sfreq, settings.n_tapers),
    }
    shared = np.abs(freqs_hz[:, None] - movement_freqs_hz(settings)).argmin(axis=0)
    return Spectra(
        spectrum=table,
        peak=at_peak,
        epochs=pd.DataFrame(epochs),
        in_band=np.array([lfp[..., shared], emg[..., shared]], dtype=np.complex64),
        movement_power=(np.abs(sharp_emg[:, shared]) ** 2).mean(axis=0),
    )


def _in_shown_unit(epochs: Array, about: Mapping[str, Any], side: str) -> Array:
    """Those of the `lfp` or of the `emg`, which must hold a signal."""
    if not np.ptp(epochs, axis=1).max() > 1e-9 * np.abs(epochs).max():
        raise InputError(
            f"{about['path']}: {' minus '.join(about[side])} is constant, so the channels are "
            f"flat or the same. Change params.{side}."
        )
    return epochs * shown_scale(about[f"{side}_unit"])


def movement_freqs_hz(settings: Estimation) -> Array:
    """The same whatever a file's rate, so that a subject's files can be pooled."""
    low_hz, high_hz = settings.movement_band_hz
    step_hz = 1 / (settings.pad_factor * settings.epoch_s)
    return np.asarray(
        step_hz * np.arange(np.ceil(low_hz / step_hz - 1e-9), high_hz / step_hz + 1e-9)
    )


def stands_out(power: Array, settings: Estimation) -> bool:
    """From epochs × frequencies: whether the mean falls on both sides of its peak beyond chance."""
    # Each epoch counts alike, since a few loud ones would make the mean rougher than chance.
    sizes = power.mean(axis=1, keepdims=True)
    shapes = (power / np.where(sizes > 0, sizes, 1)).mean(axis=0)
    peak = power.mean(axis=0).argmax()
    n_free = max(2, power.shape[1] / settings.pad_factor)
    floor = max(shapes[: peak + 1].min(), shapes[peak:].min())
    needed = fdtri(2 * len(power), 2 * len(power), 1 - settings.alpha / n_free**2)
    return bool(shapes[peak] > needed * floor)


def _spectrum_table(
    result: multitaper.Coherence, spectra: tuple[Array, Array], freqs_hz: Array, alpha: float
) -> pd.DataFrame:
    magnitude = result.magnitude
    low, high = result.magnitude_interval()
    columns = {
        "freq_hz": freqs_hz,
        "magnitude": magnitude,
        "magnitude_sd": result.magnitude_sd,
        "magnitude_ci_low": low,
        "magnitude_ci_high": high,
        "significance_level": multitaper.significance_level(result.n_estimates, alpha),
        "p": multitaper.coherence_p(magnitude, result.n_estimates),
        "phase_rad": np.angle(result.coherency),
        "phase_sd_rad": result.phase_sd,
        "variance_explained": magnitude**2,
        "snr": magnitude / np.sqrt(1 - magnitude**2),
        "transfer_gain": magnitude * np.sqrt(result.power_x / result.power_y),
    }
    for name, power, tapered in zip(
        ("lfp", "emg"), (result.power_x, result.power_y), spectra, strict=True
    ):
        sd = multitaper.log_power_sd(tapered)
        low, high = result.power_interval(power, sd)
        columns |= {
            f"{name}_power_per_hz": power,
            f"{name}_power_ci_low": low,
            f"{name}_power_ci_high": high,
            f"{name}_log_power_sd": sd,
        }
    return pd.DataFrame(columns)


def _within(freqs_hz: Array, band_hz: tuple[float, float]) -> Array:
    return np.flatnonzero((freqs_hz >= band_hz[0] - 1e-9) & (freqs_hz <= band_hz[1] + 1e-9))


def quality_row(about: Mapping[str, Any], epochs: ConditionEpochs) -> dict[str, Any]:
    channels = {name: " minus ".join(about[name]) for name in ("emg", "lfp")}
    rates = {"raw_sfreq_hz": about["raw_sfreq"], "sfreq_hz": about["sfreq"]}
    return channels | rates | epochs.counts | {"n_epochs": len(epochs.samples)}


def _check_rate(settings: Estimation, about: Mapping[str, Any]) -> None:
    for name in ("movement_band_hz", "coherence_band_hz"):
        if getattr(settings, name)[1] > about["top_hz"]:
            raise InputError(
                f"{about['path']}: holds nothing above {about['top_hz']:g} Hz. Lower params.{name}."
            )
    if round(settings.epoch_s * about["sfreq"]) <= settings.n_tapers + 1:
        raise InputError(
            f"{about['path']}: an epoch has too few samples for its tapers. Raise params.epoch_s, "
            "or lower params.n_tapers."
        )
