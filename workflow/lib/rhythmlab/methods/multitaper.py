"""Multitaper spectra and coherency, with jackknife errors (Thomson & Chave 1991)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from scipy import fft
from scipy.signal.windows import dpss
from scipy.special import stdtrit

from rhythmlab.arrays import Array

_BLOCK_VALUES = 1 << 14
_ALMOST_ONE = 1 - 1e-15


@dataclass(frozen=True)
class Coherence:
    """Arrays over frequency. `n_estimates` counts the units that the jackknife leaves out."""

    n_estimates: int
    power_x: Array
    power_y: Array
    coherency: Array
    """Its phase is positive where x leads y."""
    log_power_x_sd: Array
    log_power_y_sd: Array
    arctanh_sd: Array
    """Of arctanh |C|."""
    phase_sd: Array

    @property
    def magnitude(self) -> Array:
        return np.asarray(np.minimum(np.abs(self.coherency), _ALMOST_ONE))

    @property
    def magnitude_sd(self) -> Array:
        return np.asarray(self.arctanh_sd * (1 - self.magnitude**2))

    @property
    def quantile(self) -> float:
        """The multiple of a jackknife error that gives a 95% interval."""
        return float(stdtrit(self.n_estimates - 1, 0.975))

    def magnitude_interval(self) -> tuple[Array, Array]:
        z, margin = np.arctanh(self.magnitude), self.quantile * self.arctanh_sd
        return np.tanh(np.maximum(z - margin, 0)), np.tanh(z + margin)

    def power_interval(self, signal: Literal["x", "y"]) -> tuple[Array, Array]:
        power = self.power_x if signal == "x" else self.power_y
        margin = self.quantile * (self.log_power_x_sd if signal == "x" else self.log_power_y_sd)
        return power * np.exp(-margin), power * np.exp(margin)


def tapered_spectra(
    epochs: Array, sfreq: float, n_tapers: int, n_fft: int, n_freqs: int | None = None
) -> Array:
    """Epochs × samples to epochs × tapers × frequencies, with each epoch's mean removed.

    The half-bandwidth is (n_tapers + 1) / 2T. The mean squared modulus is the one-sided power
    density. `n_freqs` keeps only the lowest frequencies.
    """
    tapers = _tapers(epochs.shape[1], n_tapers) * np.sqrt(2 / sfreq)
    centred = epochs - epochs.mean(axis=1, keepdims=True)
    n_freqs = min(n_freqs or n_fft, n_fft // 2 + 1)
    spectra = np.empty((len(epochs), n_tapers, n_freqs), dtype=complex)
    step = max(1, 4 * _BLOCK_VALUES // (n_tapers * n_fft))
    padded = np.zeros((step, n_tapers, n_fft))
    for start in range(0, len(epochs), step):
        block = centred[start : start + step, None]
        np.multiply(block, tapers, out=padded[: len(block), :, : epochs.shape[1]])
        spectra[start : start + step] = fft.rfft(padded[: len(block)])[..., :n_freqs]
    # These two frequencies have no mirror image to fold in.
    spectra[..., [0, -1] if 2 * (n_freqs - 1) == n_fft else 0] /= np.sqrt(2)
    return spectra


def jackknife_coherence(x: Array, y: Array, *, whole_epochs: bool = False) -> Coherence:
    """From two results of `tapered_spectra`, leaving out one taper of one epoch at a time.

    The tapers of a narrow rhythm are not independent, and then `whole_epochs` must be left out.
    """
    x, y = np.ascontiguousarray(x, complex), np.ascontiguousarray(y, complex)
    if not whole_epochs:
        x, y = x.reshape(-1, 1, x.shape[-1]), y.reshape(-1, 1, y.shape[-1])
    n, _, n_freqs = x.shape
    xx, yy = (_summed_power(own.reshape(-1, n_freqs)) / x.shape[1] for own in (x, y))
    step = max(1, _BLOCK_VALUES // x[0].size)
    xy = (
        np.sum(
            [
                (x[at : at + step] * y[at : at + step].conj()).sum(axis=(0, 1))
                for at in range(0, n, step)
            ],
            axis=0,
        )
        / x.shape[1]
    )
    coherency = xy / np.sqrt(xx * yy)
    magnitude = np.minimum(np.abs(coherency), _ALMOST_ONE)
    # 2·arctanh |C| is the logarithm of these odds.
    inverse_full = 1 / xx, 1 / yy, (1 - magnitude) / (1 + magnitude)

    # Deviations from the full estimate, so that the sums of squares lose no precision.
    sums, squares = np.zeros((2, 3, n_freqs))
    directions = np.zeros(n_freqs, dtype=complex)
    for products in _unit_products(x, y):
        rest_xx, rest_yy, rest_xy = (
            np.subtract(total, own, out=own)
            for total, own in zip((xx, yy, xy), products, strict=True)
        )
        modulus, scale = np.sqrt(_power(rest_xy)), np.sqrt(rest_xx * rest_yy)
        odds = (scale + modulus) / np.maximum(scale - modulus, 1e-15 * scale)
        for row, deviation in enumerate((rest_xx, rest_yy, odds)):
            deviation *= inverse_full[row]
            np.log(deviation, out=deviation)
            sums[row] += deviation.sum(axis=0)
            squares[row] += np.einsum("ef,ef->f", deviation, deviation)
        inverse = 1 / modulus
        directions += np.einsum("ef,ef->f", rest_xy.real, inverse) + 1j * np.einsum(
            "ef,ef->f", rest_xy.imag, inverse
        )
    sd = np.sqrt(np.maximum(squares - sums**2 / n, 0) * (n - 1) / n)
    phase_sd = np.sqrt(np.maximum(2 * (n - 1) * (1 - np.abs(directions) / n), 0))
    return Coherence(n, xx / n, yy / n, coherency, sd[0], sd[1], sd[2] / 2, phase_sd)


def coherence_p(magnitude: Array, n_estimates: int) -> Array:
    """The chance of at least this |C| between unrelated Gaussian signals."""
    return np.asarray((1 - magnitude**2) ** (n_estimates - 1))


def significance_level(n_estimates: int, alpha: float) -> float:
    """The |C| at which `coherence_p` is alpha."""
    return float(np.sqrt(1 - alpha ** (1 / (n_estimates - 1))))


def debiased_magnitude(magnitude: Array, n_estimates: Array | int) -> Array:
    """|C|² less its bias of (1 − |C|²)² / n, as a magnitude."""
    return np.asarray(np.sqrt(np.maximum(magnitude**2 - (1 - magnitude**2) ** 2 / n_estimates, 0)))


def _unit_products(x: Array, y: Array) -> Iterator[list[Array]]:
    """|x|², |y|² and x·y*, averaged over axis 1, a cache-sized block of axis 0 at a time."""
    step = max(1, _BLOCK_VALUES // x[0].size)
    for start in range(0, len(x), step):
        a, b = x[start : start + step], y[start : start + step]
        products = _power(a), _power(b), a * b.conj()
        yield [own.mean(axis=1) if x.shape[1] > 1 else own[:, 0] for own in products]


def _summed_power(values: Array) -> Array:
    squares = np.einsum("ef,ef->f", values.view(float), values.view(float))
    return np.asarray(squares[::2] + squares[1::2])


def _power(values: Array) -> Array:
    squared = np.square(values.view(float))
    return np.asarray(squared[..., ::2] + squared[..., 1::2])


@lru_cache(maxsize=8)
def _tapers(n_samples: int, n_tapers: int) -> Array:
    return np.asarray(dpss(n_samples, (n_tapers + 1) / 2, n_tapers, norm=2))
