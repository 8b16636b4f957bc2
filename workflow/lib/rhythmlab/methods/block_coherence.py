"""Coherence of many pairs from sums over blocks of epochs, so that its memory has a bound.

The blocks are the independent units, whatever the tapers or the epochs within one share.
"""

import numpy as np
from scipy.special import stdtrit

from rhythmlab.arrays import Array

_VALUES_AT_ONCE = 1 << 22


class BlockSums:
    """Blocks × first signals × second signals × frequencies, over the epochs that both have."""

    def __init__(self, n_blocks: int, n_first: int, n_second: int, n_freqs: int) -> None:
        shape = (n_blocks, n_first, n_second, n_freqs)
        self.cross = np.zeros(shape, np.complex64)
        self.first, self.second = np.zeros((2, *shape), np.float32)
        self.n_epochs = np.zeros(shape[:3], int)

    def add(self, block: int, x: Array, y: Array, has_x: Array, has_y: Array) -> None:
        """Each is signals × epochs × tapers × frequencies, with signals × epochs of what counts."""
        x, y = x * has_x[..., None, None], y * has_y[..., None, None]
        n_tapers, n_freqs = x.shape[2:]
        flat_x, flat_y = (
            np.ascontiguousarray(own.reshape(len(own), -1, n_freqs).transpose(2, 0, 1))
            for own in (x, y)
        )
        self.cross[block] += (flat_x @ flat_y.conj().swapaxes(1, 2)).transpose(1, 2, 0) / n_tapers
        power_x, power_y = ((own.real**2 + own.imag**2).mean(axis=2) for own in (x, y))
        self.first[block] += has_y.astype(float) @ power_x
        self.second[block] += (has_x.astype(float) @ power_y).swapaxes(0, 1)
        self.n_epochs[block] += has_x.astype(int) @ has_y.T

    def estimates(self, first: int) -> dict[str, Array]:
        """Of one first signal: second signals × frequencies. NaN with under two blocks."""
        xy, xx, yy = (
            self.cross[:, first].astype(complex),
            self.first[:, first].astype(float),
            self.second[:, first].astype(float),
        )
        counts = self.n_epochs[:, first, :, None]
        is_there, n_epochs = counts > 0, counts.sum(axis=0)
        n = np.where(is_there.sum(axis=0) > 1, is_there.sum(axis=0), np.nan)
        sum_xy, sum_xx, sum_yy = xy.sum(axis=0), xx.sum(axis=0), yy.sum(axis=0)
        with np.errstate(invalid="ignore", divide="ignore"):
            scale = np.sqrt(sum_xx * sum_yy) * (n / n)
            magnitude, chance = (
                np.minimum(np.abs(sum_xy) / scale, 1 - 1e-7),
                (np.abs(xy) ** 2).sum(axis=0),
            )
            left_out = np.arctanh(
                np.minimum(np.abs(sum_xy - xy) / np.sqrt((sum_xx - xx) * (sum_yy - yy)), 1 - 1e-7)
            )
            deviations = (left_out - (left_out * is_there).sum(axis=0) / n) * is_there
            z, error = np.arctanh(magnitude), np.sqrt((deviations**2).sum(axis=0) * (n - 1) / n)
            margin, strength = stdtrit(n - 1, 0.975) * error, np.abs(sum_xy) ** 2 / chance
            return {
                "magnitude": magnitude,
                "magnitude_sd": error * (1 - magnitude**2),
                "magnitude_ci_low": np.tanh(np.maximum(z - margin, 0)),
                "magnitude_ci_high": np.tanh(z + margin),
                "phase_rad": np.angle(sum_xy) * (n / n),
                # Products within a block carry the bias, so only those between blocks count.
                "debiased_coherence": (np.abs(sum_xy) ** 2 - chance)
                / (scale**2 - (xx * yy).sum(axis=0)),
                "p": np.maximum(1 - strength / n, 0) ** (n - 1),
                "strength": strength * (n / n),
                "chance_magnitude": np.sqrt(chance) / scale,
                "lfp_power_per_hz": sum_xx / n_epochs,
                "emg_power_per_hz": sum_yy / n_epochs,
            }

    def shortened(self, within: Array, shares: Array) -> Array:
        """First × second signals × shares: the mean debiased |C|² over the frequencies `within`,
        from the first blocks that hold about that share of the pair's epochs."""
        xy, xx, yy = (
            self.cross[..., within].astype(complex),
            self.first[..., within].astype(float),
            self.second[..., within].astype(float),
        )
        with np.errstate(invalid="ignore", divide="ignore"):
            top = np.abs(xy.cumsum(axis=0)) ** 2 - (np.abs(xy) ** 2).cumsum(axis=0)
            so_far = (
                top / (xx.cumsum(axis=0) * yy.cumsum(axis=0) - (xx * yy).cumsum(axis=0))
            ).mean(axis=3)
        counts = self.n_epochs.cumsum(axis=0)[..., None]
        misfit = np.where(
            (self.n_epochs > 0).cumsum(axis=0)[..., None] > 1,
            np.abs(counts - counts[-1] * shares),
            np.inf,
        )
        return np.asarray(np.take_along_axis(so_far[..., None], misfit.argmin(axis=0)[None], 0)[0])

    def largest_by_chance(
        self, within: Array, n_surrogates: int, rng: np.random.Generator
    ) -> Array:
        """The largest `strength` over all pairs and the frequencies `within`, in each surrogate.

        A surrogate turns every block by a random angle. That is the same for all pairs and
        frequencies, so it keeps what they share.
        """
        n_blocks = len(self.cross)
        is_tested = (self.n_epochs > 0).sum(axis=0) > 1
        sums = self.cross[..., within][:, is_tested].reshape(n_blocks, -1).astype(complex)
        sums = (sums / np.linalg.norm(sums, axis=0).clip(np.finfo(float).tiny)).astype(np.complex64)
        turns = np.exp(2j * np.pi * rng.random((n_surrogates, n_blocks))).astype(np.complex64)
        parts = np.array_split(turns, -(-n_surrogates * max(sums.shape[1], 1) // _VALUES_AT_ONCE))
        return np.concatenate([np.abs(own @ sums).max(axis=1, initial=0) ** 2 for own in parts])
