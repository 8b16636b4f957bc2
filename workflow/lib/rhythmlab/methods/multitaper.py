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
    """The spectra and coherency of two signals, x and y. Arrays have an entry per frequency.

    Attributes:
        n_estimates: The number of tapered epochs, or whole epochs, that the jackknife leaves out.
        power_x: The one-sided power density of x, in its unit squared per Hz.
        power_y: The same for y.
        coherency: Complex, with a modulus from 0 to 1. Its phase is positive where x leads y.
        arctanh_sd: The jackknife error of arctanh |C|.
        phase_sd: The jackknife error of the phase, in radians.
    """

    n_estimates: int
    power_x: Array
    power_y: Array
    coherency: Array
    arctanh_sd: Array
    phase_sd: Array

    @property
    def magnitude(self) -> Array:
        """|C| at each frequency, not squared, from 0 to just under 1."""
        return np.asarray(np.minimum(np.abs(self.coherency), _ALMOST_ONE))

    @property
    def magnitude_sd(self) -> Array:
        """The jackknife error of |C| at each frequency."""
        return np.asarray(self.arctanh_sd * (1 - self.magnitude**2))

    @property
    def quantile(self) -> float:
        """The multiple of a jackknife error that gives a 95% interval."""
        return float(stdtrit(self.n_estimates - 1, 0.975))

    def magnitude_interval(self) -> tuple[Array, Array]:
        """The 95% interval of |C|.

        Returns:
            The low and the high end at each frequency, from 0 to 1.
        """
        z = np.arctanh(self.magnitude)
        margin = self.quantile * self.arctanh_sd
        return np.tanh(np.maximum(z - margin, 0)), np.tanh(z + margin)

    def power_interval(self, power: Array, log_sd: Array) -> tuple[Array, Array]:
        """The 95% interval of one of the two powers.

        Args:
            power: `power_x` or `power_y`, in any linear unit.
            log_sd: That signal's `log_power_sd` at each frequency.

        Returns:
            The low and the high end at each frequency, in the unit of `power`.
        """
        return power * np.exp(-self.quantile * log_sd), power * np.exp(self.quantile * log_sd)


def tapered_spectra(
    epochs: Array, sfreq: float, n_tapers: int, n_fft: int, n_freqs: int | None = None
) -> Array:
    """Each epoch's spectrum under each Slepian taper, with the epoch's mean removed.

    Args:
        epochs: Epochs × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        n_tapers: The number of tapers. For epochs of T seconds, the half-bandwidth is
            (n_tapers + 1) / 2T Hz.
        n_fft: The length that epochs are padded to, in samples. Frequencies are `sfreq / n_fft` Hz
            apart, from 0 Hz.
        n_freqs: How many of the lowest frequencies to keep. By default, all.

    Returns:
        Epochs × tapers × frequencies of complex values, in the unit per √Hz. Their mean squared
        modulus is the one-sided power density.
    """
    n_kept = min(n_freqs or n_fft, n_fft // 2 + 1)
    spectra = np.empty((len(epochs), n_tapers, n_kept), complex)
    start = 0
    for block in _spectra_in_blocks(epochs, sfreq, n_tapers, n_fft):
        spectra[start : start + len(block)] = block[..., :n_freqs]
        start += len(block)
    return spectra


def jackknife_coherence(x: Array, y: Array, *, whole_epochs: bool = False) -> Coherence:
    """Coherency, with errors from leaving out one taper of one epoch at a time.

    Args:
        x: Epochs × tapers × frequencies from `tapered_spectra`, in the signal's unit per √Hz.
        y: The same for the other signal.
        whole_epochs: Leave out an epoch's tapers together. A narrow rhythm needs this, since its
            tapers are not independent.

    Returns:
        The powers, the coherency and its errors at each frequency.
    """
    step = max(1, _BLOCK_VALUES // x[0].size)

    def blocks() -> Iterator[Array]:
        for start in range(0, len(x), step):
            yield _products(x[start : start + step], y[start : start + step], whole_epochs)

    totals = np.sum([block.sum(axis=1) for block in blocks()], axis=0)
    return _jackknife(totals, blocks())


def coherence_of_epochs(
    x: Array, y: Array, sfreq: float, n_tapers: int, n_fft: int, *, whole_epochs: bool = False
) -> Coherence:
    """`jackknife_coherence` straight from the samples. Keeping no spectra is quicker.

    Args:
        x: Epochs × samples, in any unit.
        y: The same shape, for the other signal, in any unit.
        sfreq: The sampling rate, in Hz.
        n_tapers: The number of tapers.
        n_fft: The length that epochs are padded to, in samples.
        whole_epochs: Leave out an epoch's tapers together.

    Returns:
        The powers, the coherency and its errors, at `np.fft.rfftfreq(n_fft, 1 / sfreq)`.
    """
    x_blocks = _spectra_in_blocks(x, sfreq, n_tapers, n_fft)
    y_blocks = _spectra_in_blocks(y, sfreq, n_tapers, n_fft)
    blocks = []
    totals = np.zeros((4, n_fft // 2 + 1))
    for x_spectra, y_spectra in zip(x_blocks, y_blocks, strict=True):
        products = _products(x_spectra, y_spectra, whole_epochs)
        blocks.append(products)
        totals += products.sum(axis=1)
    return _jackknife(totals, blocks)


def log_power_sd(spectra: Array) -> Array:
    """The jackknife error of the power's natural logarithm.

    Args:
        spectra: Epochs × tapers × frequencies from `tapered_spectra`, in any unit.

    Returns:
        The error at each frequency, with no unit.
    """
    power = _power(spectra).reshape(-1, spectra.shape[2])
    total = power.sum(axis=0)
    spread = _LogSpread(total)
    spread.add(np.subtract(total, power, out=power))
    return spread.jackknife_sd()


def coherence_p(magnitude: Array, n_estimates: int) -> Array:
    """The chance of at least this |C| between unrelated Gaussian signals.

    Args:
        magnitude: |C|, not squared, in any shape.
        n_estimates: The number of independent spectra behind it: epochs times tapers.

    Returns:
        A p for each magnitude.
    """
    return np.asarray((1 - magnitude**2) ** (n_estimates - 1))


def significance_level(n_estimates: int, alpha: float) -> float:
    """The |C| at which `coherence_p` is alpha.

    Args:
        n_estimates: The number of independent spectra: epochs times tapers.
        alpha: The chance of a false positive at one frequency, from 0 to 1.

    Returns:
        |C|, not squared.
    """
    return float(np.sqrt(1 - alpha ** (1 / (n_estimates - 1))))


def debiased_magnitude(magnitude: Array, n_estimates: Array | int) -> Array:
    """|C|² less its bias of (1 − |C|²)² / n, as a magnitude.

    Args:
        magnitude: |C|, not squared, in any shape.
        n_estimates: The number n of independent spectra. It broadcasts with `magnitude`.

    Returns:
        The same shape, from 0 to 1. It is 0 where the bias is the larger.
    """
    return np.asarray(np.sqrt(np.maximum(magnitude**2 - (1 - magnitude**2) ** 2 / n_estimates, 0)))


class _LogSpread:
    """Sums logarithms as deviations from the full estimate, so that squares lose no precision."""

    def __init__(self, full: Array) -> None:
        self.n_units = 0
        self._inverse = 1 / full
        self._sums = np.zeros(len(full))
        self._squares = np.zeros(len(full))

    def add(self, estimates: Array) -> None:
        """Overwrites them: units left out × frequencies."""
        estimates *= self._inverse
        deviations = np.log(estimates, out=estimates)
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
        # 0 Hz has no mirror image to fold in, nor has an even length's Nyquist frequency.
        spectra[..., 0] /= np.sqrt(2)
        if n_fft % 2 == 0:
            spectra[..., -1] /= np.sqrt(2)
        yield spectra


def _products(x: Array, y: Array, whole_epochs: bool) -> Array:
    """|x|², |y|² and the two parts of x·y*, each as the jackknife's units × frequencies."""
    products = np.empty((4, *x.shape))
    cross = y.conj()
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
    odds = _LogSpread((1 + magnitude) / (1 - magnitude))
    directions = np.zeros((2, len(xx)))  # the summed cosine and sine of the phases
    for block in blocks:
        without_unit = np.subtract(totals[:, None], block, out=block)
        cross = without_unit[2:]
        modulus = np.sqrt(np.einsum("pef,pef->ef", cross, cross))
        scale = np.sqrt(without_unit[0] * without_unit[1])
        odds.add((scale + modulus) / np.maximum(scale - modulus, 1e-15 * scale))
        directions += np.einsum("pef,ef->pf", cross, 1 / modulus)
    n = odds.n_units
    phase_sd = np.sqrt(np.maximum(2 * (n - 1) * (1 - np.hypot(*directions) / n), 0))
    return Coherence(n, xx / n, yy / n, coherency, odds.jackknife_sd() / 2, phase_sd)


def _power(values: Array, out: Array | None = None) -> Array:
    """The squared modulus, with no square root on the way."""
    squared = np.square(np.ascontiguousarray(values, complex).view(float))
    return np.asarray(np.add(squared[..., ::2], squared[..., 1::2], out=out))


@lru_cache(maxsize=8)
def _tapers(n_samples: int, n_tapers: int) -> Array:
    return np.asarray(dpss(n_samples, (n_tapers + 1) / 2, n_tapers, norm=2))
