"""Multitaper spectra and coherency, with jackknife errors (Thomson & Chave 1991)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import fft
from scipy.signal.windows import dpss
from scipy.special import stdtrit

from rhythmlab.arrays import Array

_BLOCK_VALUES = 1 << 15
_ALMOST_ONE = 1 - 1e-15


@dataclass(frozen=True)
class Coherence:
    """Arrays over frequency. `n_estimates` counts the units that the jackknife leaves out."""

    n_estimates: int
    power_x: Array
    power_y: Array
    coherency: Array
    """Its phase is positive where x leads y."""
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

    def power_interval(self, power: Array, log_sd: Array) -> tuple[Array, Array]:
        """For one of its two powers, and that signal's `log_power_sd`."""
        return power * np.exp(-self.quantile * log_sd), power * np.exp(self.quantile * log_sd)


def tapered_spectra(
    epochs: Array, sfreq: float, n_tapers: int, n_fft: int, n_freqs: int | None = None
) -> Array:
    """Epochs × samples to epochs × tapers × frequencies, with each epoch's mean removed.

    The half-bandwidth is (n_tapers + 1) / 2T. The mean squared modulus is the one-sided power
    density. `n_freqs` keeps only the lowest frequencies.
    """
    spectra = np.empty((len(epochs), n_tapers, min(n_freqs or n_fft, n_fft // 2 + 1)), complex)
    start = 0
    for block in _spectra_in_blocks(epochs, sfreq, n_tapers, n_fft):
        spectra[start : start + len(block)] = block[..., :n_freqs]
        start += len(block)
    return spectra


def jackknife_coherence(x: Array, y: Array, *, whole_epochs: bool = False) -> Coherence:
    """From two results of `tapered_spectra`, leaving out one taper of one epoch at a time.

    The tapers of a narrow rhythm are not independent, and then `whole_epochs` must be left out.
    """
    step = max(1, _BLOCK_VALUES // x[0].size)

    def blocks() -> Iterator[Array]:
        for at in range(0, len(x), step):
            yield _products(x[at : at + step], y[at : at + step], whole_epochs)

    return _jackknife(np.sum([block.sum(axis=1) for block in blocks()], axis=0), blocks())


def coherence_of_epochs(
    x: Array, y: Array, sfreq: float, n_tapers: int, n_fft: int, *, whole_epochs: bool = False
) -> Coherence:
    """`jackknife_coherence` from two sets of epochs × samples. Keeping no spectra is quicker."""
    blocks, totals = [], np.zeros((4, n_fft // 2 + 1))
    for a, b in zip(*(_spectra_in_blocks(s, sfreq, n_tapers, n_fft) for s in (x, y)), strict=True):
        blocks.append(_products(a, b, whole_epochs))
        totals += blocks[-1].sum(axis=1)
    return _jackknife(totals, blocks)


def log_power_sd(spectra: Array) -> Array:
    """The jackknife error of the power's logarithm, from a result of `tapered_spectra`."""
    power = _power(spectra).reshape(-1, spectra.shape[2])
    spread = _LogSpread(total := power.sum(axis=0))
    spread.add(np.subtract(total, power, out=power))
    return spread.jackknife_sd()


def coherence_p(magnitude: Array, n_estimates: int) -> Array:
    """The chance of at least this |C| between unrelated Gaussian signals."""
    return np.asarray((1 - magnitude**2) ** (n_estimates - 1))


def significance_level(n_estimates: int, alpha: float) -> float:
    """The |C| at which `coherence_p` is alpha."""
    return float(np.sqrt(1 - alpha ** (1 / (n_estimates - 1))))


def debiased_magnitude(magnitude: Array, n_estimates: Array | int) -> Array:
    """|C|² less its bias of (1 − |C|²)² / n, as a magnitude."""
    return np.asarray(np.sqrt(np.maximum(magnitude**2 - (1 - magnitude**2) ** 2 / n_estimates, 0)))


class _LogSpread:
    """Sums logarithms as deviations from the full estimate, so that squares lose no precision."""

    def __init__(self, full: Array) -> None:
        self._inverse, self.n_units = 1 / full, 0
        self._sums, self._squares = np.zeros((2, len(full)))

    def add(self, estimates: Array) -> None:
        """Overwrites them: units left out × frequencies."""
        deviations = np.log(np.multiply(estimates, self._inverse, out=estimates), out=estimates)
        self.n_units += len(deviations)
        self._sums += deviations.sum(axis=0)
        self._squares += np.einsum("ef,ef->f", deviations, deviations)

    def jackknife_sd(self) -> Array:
        spread = np.maximum(self._squares - self._sums**2 / self.n_units, 0)
        return np.asarray(np.sqrt(spread * (self.n_units - 1) / self.n_units))


def _spectra_in_blocks(epochs: Array, sfreq: float, n_tapers: int, n_fft: int) -> Iterator[Array]:
    """As many epochs at a time as stay in the cache."""
    tapers = _tapers(epochs.shape[1], n_tapers) * np.sqrt(2 / sfreq)
    step = 4 * max(1, _BLOCK_VALUES // (2 * n_tapers * n_fft))  # the FFT takes rows in fours
    padded = np.zeros((step, n_tapers, n_fft))
    for start in range(0, len(epochs), step):
        block = epochs[start : start + step, None]
        centred = block - block.mean(axis=2, keepdims=True)
        np.multiply(centred, tapers, out=padded[: len(block), :, : epochs.shape[1]])
        spectra = fft.rfft(padded[: len(block)])
        # These two frequencies have no mirror image to fold in.
        spectra[..., :: n_fft if n_fft % 2 else n_fft // 2] /= np.sqrt(2)
        yield spectra


def _products(x: Array, y: Array, whole_epochs: bool) -> Array:
    """|x|², |y|² and the two parts of x·y*, each as the jackknife's units × frequencies."""
    products, cross = np.empty((4, *x.shape)), y.conj()
    cross *= x
    _power(x, out=products[0])
    _power(y, out=products[1])
    products[2], products[3] = cross.real, cross.imag
    return products.mean(axis=2) if whole_epochs else products.reshape(4, -1, x.shape[2])


def _jackknife(totals: Array, blocks: Iterable[Array]) -> Coherence:
    """From blocks of `_products`, which it overwrites, and their sum over all units."""
    xx, yy, real, imaginary = totals
    coherency = (real + 1j * imaginary) / np.sqrt(xx * yy)
    magnitude = np.minimum(np.abs(coherency), _ALMOST_ONE)
    # 2·arctanh |C| is the logarithm of the odds (1 + |C|) / (1 − |C|).
    odds, directions = _LogSpread((1 + magnitude) / (1 - magnitude)), np.zeros((2, len(xx)))
    for block in blocks:
        rest = np.subtract(totals[:, None], block, out=block)
        modulus = np.sqrt(np.einsum("pef,pef->ef", rest[2:], rest[2:]))
        scale = np.sqrt(rest[0] * rest[1])
        odds.add((scale + modulus) / np.maximum(scale - modulus, 1e-15 * scale))
        directions += np.einsum("pef,ef->pf", rest[2:], 1 / modulus)
    n = odds.n_units
    phase_sd = np.sqrt(np.maximum(2 * (n - 1) * (1 - np.hypot(*directions) / n), 0))
    return Coherence(n, xx / n, yy / n, coherency, odds.jackknife_sd() / 2, phase_sd)


def _power(values: Array, out: Array | None = None) -> Array:
    squared = np.square(np.ascontiguousarray(values, complex).view(float))
    return np.asarray(np.add(squared[..., ::2], squared[..., 1::2], out=out))


@lru_cache(maxsize=8)
def _tapers(n_samples: int, n_tapers: int) -> Array:
    return np.asarray(dpss(n_samples, (n_tapers + 1) / 2, n_tapers, norm=2))
