"""Unrelated signals, and conditions that lock equally."""

from collections.abc import Callable

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods import epoch_tests, multitaper
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.scenarios import N_RESAMPLES, Null, Probe, misses

_SFREQ, _N_TAPERS, _PEAK_HZ = 100, 5, 9
_SHUFFLE = "Narrow rhythms: epochs shuffled"


def _broad(freqs_hz: Array) -> Array:
    """Flat across the tapers' band, so that the true density there is known."""
    return one_over_f(np.where(np.abs(freqs_hz - _PEAK_HZ) < 5, _PEAK_HZ, freqs_hz))


def _narrow(freqs_hz: Array) -> Array:
    return np.asarray(one_over_f(freqs_hz) + 5 * np.exp(-0.5 * (freqs_hz - _PEAK_HZ) ** 2))


def _spectra(
    magnitude: float, n_epochs: int, density: Callable[[Array], Array], rng: np.random.Generator
) -> tuple[Array, Array]:
    """Epochs × tapers at the peak, cut from two continuous signals."""
    emg, own = shaped_noise((2, n_epochs * _SFREQ), _SFREQ, density, rng)
    x, y = (
        multitaper.tapered_spectra(signal.reshape(n_epochs, -1), _SFREQ, _N_TAPERS, _SFREQ)
        for signal in (magnitude * emg + (1 - magnitude**2) ** 0.5 * own, emg)
    )
    return x[..., _PEAK_HZ], y[..., _PEAK_HZ]


def _unrelated(rng: np.random.Generator) -> dict[str, float]:
    found = {}
    for name, density in (("broad", _broad), ("narrow", _narrow)):
        x, y = _spectra(0, 60, density, rng)
        result = multitaper.jackknife_coherence(x[..., None], y[..., None])
        found[name] = float(multitaper.coherence_p(result.magnitude, result.n_estimates)[0])
    return found | {"shuffle": epoch_tests.shuffled_coherence_p(x, y, N_RESAMPLES, rng)}


def _jackknife(rng: np.random.Generator) -> dict[str, float]:
    found = {}
    for name, density in (("broad", _broad), ("narrow", _narrow)):
        x, y = _spectra(0.4, 60, density, rng)
        result = multitaper.jackknife_coherence(x[..., None], y[..., None])
        found[name] = misses(0.4, *(end[0] for end in result.magnitude_interval()))
        if name == "broad":
            found["power"] = misses(1 / _PEAK_HZ, *(end[0] for end in result.power_interval("x")))
            found["phase"] = abs(np.angle(result.coherency[0])) > 1.96 * result.phase_sd[0]
    epochs = multitaper.jackknife_coherence(x[..., None], y[..., None], whole_epochs=True)
    return found | {"epochs": misses(0.4, *(end[0] for end in epochs.magnitude_interval()))}


def _conditions(rng: np.random.Generator) -> dict[str, float]:
    locking, power = [], []
    for magnitude in rng.uniform(0.2, 0.5, 6):
        (x, y), (other_x, other_y) = (_spectra(magnitude, n, _narrow, rng) for n in (30, 90))
        locking.append(
            (
                epoch_tests.aligned_products(2j * x, y),
                epoch_tests.aligned_products(other_x, other_y),
            )
        )
        power.append(((np.abs(x) ** 2).mean(axis=1), (np.abs(other_x) ** 2).mean(axis=1)))
    coherence = epoch_tests.compare_coherence(locking, _N_TAPERS, N_RESAMPLES, rng)
    amplitude = epoch_tests.compare_power(power, N_RESAMPLES, rng)
    each = [epoch_tests.compare_coherence([unit], _N_TAPERS, 1, rng) for unit in locking]
    return {
        "coherence": coherence.p,
        "coherence_ratio": misses(1, coherence.ci_low, coherence.ci_high),
        "power": amplitude.p,
        "power_ratio": misses(1, amplitude.ci_low, amplitude.ci_high),
        "wilcoxon": signed_rank_p([own.first - own.second for own in each], "two-sided"),
    }


_EPOCHS = "|C| of narrow rhythms: jackknife of whole epochs"
NULLS = (
    Null(
        "60 s of two unrelated 1/f signals; narrow rhythms have a 9 Hz peak with a σ of 1 Hz",
        {
            "broad": Probe("Broadband signals: significance level", "paper"),
            "narrow": Probe("Narrow rhythms: significance level", "paper", use_instead=_SHUFFLE),
            "shuffle": Probe(_SHUFFLE, "added"),
        },
        _unrelated,
    ),
    Null(
        "The same, with a true |C| of 0.4",
        {
            "broad": Probe("|C| of broadband signals: jackknife", "paper", "interval"),
            "power": Probe("Power of broadband signals: jackknife", "paper", "interval"),
            "phase": Probe("Phase of broadband signals: jackknife", "paper", "interval"),
            "narrow": Probe(
                "|C| of narrow rhythms: jackknife", "paper", "interval", use_instead=_EPOCHS
            ),
            "epochs": Probe(_EPOCHS, "added", "interval"),
        },
        _jackknife,
    ),
    Null(
        "6 recordings of narrow rhythms, with 30 epochs against 90; for locking, the conditions "
        "also differ in amplitude and phase",
        {
            "coherence": Probe("Locking between conditions: epochs permuted", "added"),
            "coherence_ratio": Probe("Ratio of locking: bootstrap", "added", "interval"),
            "power": Probe("Power between conditions: epochs permuted", "added"),
            "power_ratio": Probe("Ratio of power: bootstrap", "added", "interval"),
            "wilcoxon": Probe("Locking over recordings: Wilcoxon", "added"),
        },
        _conditions,
    ),
)
