"""Coherence of many pairs from sums over blocks of epochs, so that its memory has a bound.

The blocks are the independent units, whatever the tapers or the epochs within one share.
"""

import math

import numpy as np
from scipy.special import stdtrit

from rhythmlab.arrays import Array

_VALUES_AT_ONCE = 1 << 22
_ALMOST_ONE = 1 - 1e-7
"""The cap on |C|, which keeps its arctanh finite."""


class BlockSums:
    """Spectra of every pair of a first and a second signal, summed within each block of epochs.

    A pair's sums run over the epochs that both its signals have.

    Args:
        n_blocks: The number of blocks.
        n_first: The number of first signals, such as cortical channels.
        n_second: The number of second signals, such as muscles.
        n_freqs: The number of frequencies.

    Attributes:
        cross: Blocks × first signals × second signals × frequencies: the summed cross-spectrum, in
            the product of the two signals' units per Hz.
        first: The same shape: the first signal's summed power, in its unit squared per Hz.
        second: Likewise for the second signal.
        n_epochs: Blocks × first signals × second signals: the number of epochs in each sum.
    """

    def __init__(self, n_blocks: int, n_first: int, n_second: int, n_freqs: int) -> None:
        shape = (n_blocks, n_first, n_second, n_freqs)
        self.cross = np.zeros(shape, np.complex64)
        self.first = np.zeros(shape, np.float32)
        self.second = np.zeros(shape, np.float32)
        self.n_epochs = np.zeros(shape[:3], int)

    def add(self, block: int, x: Array, y: Array, has_x: Array, has_y: Array) -> None:
        """Add epochs to one block.

        Args:
            block: The block's index.
            x: First signals × epochs × tapers × frequencies of complex spectra, in the signals'
                unit per √Hz, as `multitaper.tapered_spectra` scales them.
            y: The same for the second signals.
            has_x: First signals × epochs: True where the epoch counts.
            has_y: The same for the second signals.
        """
        # An epoch that is zero in either signal adds nothing to their cross-spectrum.
        x = x * has_x[..., None, None]
        y = y * has_y[..., None, None]
        n_tapers = x.shape[2]
        cross = _by_frequency(x) @ _by_frequency(y).conj().swapaxes(1, 2)
        self.cross[block] += cross.transpose(1, 2, 0) / n_tapers

        # Each signal's power is summed over the epochs that its partner has.
        power_x = (x.real**2 + x.imag**2).mean(axis=2)
        power_y = (y.real**2 + y.imag**2).mean(axis=2)
        self.first[block] += has_y.astype(float) @ power_x
        self.second[block] += (has_x.astype(float) @ power_y).swapaxes(0, 1)
        self.n_epochs[block] += has_x.astype(int) @ has_y.T

    def estimates(self, first: int) -> dict[str, Array]:
        """The coherence of one first signal with every second signal.

        Args:
            first: The first signal's index.

        Returns:
            Second signals × frequencies of each measure. All but the powers are NaN for a pair
            with under two blocks.

            - `magnitude`: |C|, from 0 to 1, with its jackknife error `magnitude_sd` and its 95%
              interval from `magnitude_ci_low` to `magnitude_ci_high`.
            - `phase_rad`: In radians, positive where the first signal leads.
            - `debiased_coherence`: |C|² without its bias. It can be negative.
            - `strength`: The squared cross-spectrum over its mean by chance, so about 1 for
              unrelated signals. `p` is the chance of as much, uncorrected.
            - `chance_magnitude`: The |C| at which `strength` would be 1.
            - `lfp_power_per_hz`, `emg_power_per_hz`: The first and the second signal's power
              density, in its unit squared per Hz.
        """
        xy = self.cross[:, first].astype(complex)
        xx = self.first[:, first].astype(float)
        yy = self.second[:, first].astype(float)
        sum_xy = xy.sum(axis=0)
        sum_xx = xx.sum(axis=0)
        sum_yy = yy.sum(axis=0)

        epochs_by_block = self.n_epochs[:, first, :, None]
        n_epochs = epochs_by_block.sum(axis=0)
        has_epochs = epochs_by_block > 0
        too_few_blocks = has_epochs.sum(axis=0) < 2
        n_blocks = np.where(too_few_blocks, np.nan, has_epochs.sum(axis=0))

        with np.errstate(invalid="ignore", divide="ignore"):
            scale = np.where(too_few_blocks, np.nan, np.sqrt(sum_xx * sum_yy))
            magnitude = np.minimum(np.abs(sum_xy) / scale, _ALMOST_ONE)

            # The jackknife works on z = arctanh |C|, which is close to normal.
            z = np.arctanh(magnitude)
            without_block = np.abs(sum_xy - xy) / np.sqrt((sum_xx - xx) * (sum_yy - yy))
            z_without_block = np.arctanh(np.minimum(without_block, _ALMOST_ONE))
            z_error = _jackknife_error(z_without_block, has_epochs, n_blocks)
            z_margin = stdtrit(n_blocks - 1, 0.975) * z_error

            # Products within a block carry the bias, so only those between blocks count.
            within_blocks = (np.abs(xy) ** 2).sum(axis=0)
            between_blocks = np.abs(sum_xy) ** 2 - within_blocks
            strength = np.abs(sum_xy) ** 2 / within_blocks
            return {
                "magnitude": magnitude,
                "magnitude_sd": z_error * (1 - magnitude**2),
                "magnitude_ci_low": np.tanh(np.maximum(z - z_margin, 0)),
                "magnitude_ci_high": np.tanh(z + z_margin),
                "phase_rad": np.where(too_few_blocks, np.nan, np.angle(sum_xy)),
                "debiased_coherence": between_blocks / (scale**2 - (xx * yy).sum(axis=0)),
                "p": np.maximum(1 - strength / n_blocks, 0) ** (n_blocks - 1),
                "strength": np.where(too_few_blocks, np.nan, strength),
                "chance_magnitude": np.sqrt(within_blocks) / scale,
                "lfp_power_per_hz": sum_xx / n_epochs,
                "emg_power_per_hz": sum_yy / n_epochs,
            }

    def shortened(self, within: Array, shares: Array) -> Array:
        """The coherence in a band, had the recording been shorter.

        Args:
            within: A mask over the frequencies, True in the band.
            shares: A vector of shares of each pair's epochs, from 0 to 1.

        Returns:
            First signals × second signals × shares: the band's mean debiased |C|², from the first
            blocks (two or more) that hold about that share of the pair's epochs.
        """
        xy = self.cross[..., within].astype(complex)
        xx = self.first[..., within].astype(float)
        yy = self.second[..., within].astype(float)
        # As `debiased_coherence` in `estimates`, over the blocks up to each one.
        with np.errstate(invalid="ignore", divide="ignore"):
            cross_between = np.abs(xy.cumsum(axis=0)) ** 2 - (np.abs(xy) ** 2).cumsum(axis=0)
            power_between = xx.cumsum(axis=0) * yy.cumsum(axis=0) - (xx * yy).cumsum(axis=0)
            coherence_so_far = (cross_between / power_between).mean(axis=3)

        epochs_so_far = self.n_epochs.cumsum(axis=0)[..., None]
        blocks_so_far = (self.n_epochs > 0).cumsum(axis=0)[..., None]
        wanted_epochs = epochs_so_far[-1] * shares
        misfit = np.where(blocks_so_far > 1, np.abs(epochs_so_far - wanted_epochs), np.inf)
        last_block = misfit.argmin(axis=0)
        return np.asarray(np.take_along_axis(coherence_so_far[..., None], last_block[None], 0)[0])

    def largest_by_chance(
        self, within: Array, n_surrogates: int, rng: np.random.Generator
    ) -> Array:
        """The null distribution of the largest `strength` over all pairs and a band.

        A surrogate turns every block by a random angle. That is the same for all pairs and
        frequencies, so it keeps what they share.

        Args:
            within: A mask over the frequencies, True in the band.
            n_surrogates: The number of surrogates.
            rng: The source of the angles.

        Returns:
            The largest `strength` in each surrogate, with no unit.
        """
        n_blocks = len(self.cross)
        is_tested = (self.n_epochs > 0).sum(axis=0) > 1
        # Blocks × tests. With columns of length 1, a column's squared sum is its `strength`.
        cross = self.cross[..., within][:, is_tested].reshape(n_blocks, -1).astype(complex)
        lengths = np.linalg.norm(cross, axis=0).clip(np.finfo(float).tiny)
        cross = (cross / lengths).astype(np.complex64)

        turns = np.exp(2j * np.pi * rng.random((n_surrogates, n_blocks))).astype(np.complex64)
        n_batches = math.ceil(n_surrogates * max(cross.shape[1], 1) / _VALUES_AT_ONCE)
        largest = [
            np.abs(batch @ cross).max(axis=1, initial=0) ** 2
            for batch in np.array_split(turns, n_batches)
        ]
        return np.concatenate(largest)


def _by_frequency(spectra: Array) -> Array:
    """Signals × epochs × tapers × frequencies to frequencies × signals × (epochs · tapers)."""
    pooled = spectra.reshape(len(spectra), -1, spectra.shape[3])
    return np.ascontiguousarray(pooled.transpose(2, 0, 1))


def _jackknife_error(without_block: Array, has_epochs: Array, n_blocks: Array) -> Array:
    """From an estimate without each block (the first axis) in turn. Empty blocks do not count."""
    mean = (without_block * has_epochs).sum(axis=0) / n_blocks
    deviations = (without_block - mean) * has_epochs
    return np.asarray(np.sqrt((deviations**2).sum(axis=0) * (n_blocks - 1) / n_blocks))
