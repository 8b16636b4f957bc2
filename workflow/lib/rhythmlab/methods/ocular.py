"""Ocular correction in the frequency domain, after Gasser, Sroka & Möcks (1985).

The EOG also picks up the brain, so a plain regression on it removes brain activity. That share is
the same whether the eyes move or not, and it cancels in the difference between the cross-spectra
of epochs with much and with little ocular activity.
"""

import numpy as np
from scipy import fft
from scipy.special import fdtri

from rhythmlab.arrays import Array

FEWEST_EPOCHS = 20
_SHARE = 0.25
_LEAST_RATIO = 2.5
_NEIGHBOURS = 2
_MOVING_RATIO = 6
_FEWEST_MOVING = 5


def split_epochs(eog_spectra: Array) -> tuple[Array, Array]:
    """Find the epochs with much and with little ocular activity.

    Each frequency is judged by the power at the others. Eye movements are broadband, and judging
    by its own power would pick the epochs in which the brain happens to be strong there.

    Args:
        eog_spectra: Frequencies × EOG channels × epochs of complex spectra, in any unit.

    Returns:
        Two masks of frequencies × epochs: those in the top quarter of any EOG channel's power, and
        the quietest quarter.
    """
    power = np.abs(eog_spectra) ** 2
    elsewhere = power.sum(axis=0) - _sum_over_neighbours(power)
    rank = elsewhere.argsort(axis=2, kind="stable").argsort(axis=2).max(axis=1)
    is_low = rank <= np.quantile(rank, _SHARE, axis=1, method="lower", keepdims=True)
    is_high = (rank >= (1 - _SHARE) * power.shape[2]) & ~is_low
    return is_high, is_low


def ocular_transfer(eeg_spectra: Array, eog_spectra: Array) -> Array:
    """How much of each EOG channel reaches each EEG channel.

    H = (S_eeg,eog high − low) · (S_eog,eog high − low)⁻¹. Without a clear excess in the high epochs
    that would divide noise by noise, so such frequencies and directions are left alone.

    Args:
        eeg_spectra: Frequencies × EEG channels × epochs of complex spectra, in any unit.
        eog_spectra: Frequencies × EOG channels × epochs, for the same epochs, in any unit.

    Returns:
        Frequencies × EEG channels × EOG channels of complex gains, in EEG units per EOG unit.
    """
    n_eog = eog_spectra.shape[1]
    is_high, is_low = split_epochs(eog_spectra)
    both = np.concatenate([eog_spectra, eeg_spectra], axis=1)

    def cross_spectra(chosen: Array) -> Array:
        weights = chosen / np.maximum(chosen.sum(axis=1, keepdims=True), 1)
        # The transfer changes slowly with frequency, so neighbouring bins are pooled.
        return _sum_over_neighbours(both @ _adjoint(eog_spectra * weights[:, None]))

    high = cross_spectra(is_high)
    low = cross_spectra(is_low)

    # Whitened by the low epochs, the high ones' eigenvalues are their ratios of power.
    variances, axes = np.linalg.eigh(low[:, :n_eog])
    total_power = np.einsum("fcc->f", high[:, :n_eog]).real
    least_variance = 1e-10 * total_power[:, None] + np.finfo(float).tiny
    whiten = axes / np.sqrt(np.maximum(variances, least_variance))[:, None]
    ratios, directions = np.linalg.eigh(_adjoint(whiten) @ high[:, :n_eog] @ whiten)
    # An overlapping epoch's pooled bins are counted as two degrees of freedom, which is cautious.
    freedom = 2 * max(1, int(_SHARE * eog_spectra.shape[2]))
    is_ocular = ratios > max(_LEAST_RATIO, fdtri(freedom, freedom, 0.999))
    inverse_excess = np.divide(1, ratios - 1, out=np.zeros_like(ratios), where=is_ocular)
    basis = whiten @ directions
    return np.asarray((high - low)[:, n_eog:] @ (basis * inverse_excess[:, None]) @ _adjoint(basis))


def ocular_excess(spectra: Array, eog_spectra: Array) -> Array:
    """How far the eyes stand out in each signal.

    Brain activity that the EOG shares is in all epochs, and so does not count, as it would in a
    coherence.

    Args:
        spectra: Frequencies × signals × epochs of complex spectra, all in one unit.
        eog_spectra: Frequencies × EOG channels × epochs, for the same epochs, in any unit.

    Returns:
        For each signal, the amplitude that epochs with eye movements add to the quiet ones, over
        the first signal's quiet amplitude. All are NaN if the eyes hardly move.
    """
    power = (np.abs(spectra) ** 2).sum(axis=0)
    eog_power = (np.abs(eog_spectra) ** 2).sum(axis=0)
    quiet_level = np.quantile(eog_power, _SHARE, axis=1, keepdims=True) + np.finfo(float).tiny
    activity = (eog_power / quiet_level).max(axis=0)
    moves = activity > _MOVING_RATIO
    is_quiet = ~moves & (activity <= np.median(activity))
    if min(moves.sum(), is_quiet.sum()) < _FEWEST_MOVING:
        return np.full(len(power), np.nan)
    quiet = power[:, is_quiet].mean(axis=1)
    with np.errstate(invalid="ignore"):
        return np.asarray(np.sqrt(np.abs(power[:, moves].mean(axis=1) - quiet) / quiet[0]))


def subtract_ocular(eeg: Array, eog: Array, transfer: Array) -> Array:
    """Take the EOG's contribution out of the EEG.

    Args:
        eeg: EEG channels × samples, in the unit that `transfer` was fitted in.
        eog: EOG channels × samples, likewise.
        transfer: Frequencies × EEG channels × EOG channels, from `ocular_transfer`. The frequencies
            run in even steps from 0 Hz to the Nyquist frequency.

    Returns:
        A corrected copy of `eeg`, in its shape and unit.
    """
    n_samples = eeg.shape[1]
    n_fft = 2 * fft.next_fast_len(n_samples // 2 + len(transfer), real=True)
    eog_spectrum = fft.rfft(eog, n_fft)
    coarse = np.linspace(0, 1, len(transfer))
    fine = np.linspace(0, 1, eog_spectrum.shape[1])
    corrected = eeg.copy()
    for channel, gains in enumerate(transfer.transpose(1, 2, 0)):
        fine_gains = np.array([np.interp(fine, coarse, gain) for gain in gains])
        ocular_spectrum = (fine_gains * eog_spectrum).sum(axis=0)
        corrected[channel] -= fft.irfft(ocular_spectrum, n_fft)[:n_samples]
    return corrected


def _sum_over_neighbours(values: Array) -> Array:
    """Each frequency (the first axis) with those either side."""
    padded = np.pad(values, [(_NEIGHBOURS, _NEIGHBOURS), (0, 0), (0, 0)])
    return np.asarray(sum(padded[i : i + len(values)] for i in range(2 * _NEIGHBOURS + 1)))


def _adjoint(matrices: Array) -> Array:
    return np.asarray(matrices.conj().swapaxes(-1, -2))
