"""One condition's coherence between every cortical channel and every muscle."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.design.lengths import SHARES
from rhythmlab.methods.block_coherence import BlockSums
from rhythmlab.methods.multitaper import tapered_spectra
from rhythmlab.studies.emg_coherence.lab.params import Estimation
from rhythmlab.studies.emg_coherence.lab.recording.epochs import Epochs
from rhythmlab.studies.emg_coherence.recording.chain import SignalChain
from rhythmlab.units import shown_scale, shown_unit

_MOST_BLOCKS = 64
_MOST_FINE_BLOCKS = 256
_PAIR = ["lfp", "emg"]


class Blocks:
    """Consecutive epochs in blocks of about equal size, with their sums at some frequencies."""

    def __init__(self, epochs: Epochs, most: int, is_summed: Array) -> None:
        n_epochs = len(epochs.starts)
        n_blocks = min(most, n_epochs)
        self._epochs = epochs
        self._is_summed = is_summed
        self._block_of = np.arange(n_epochs) * n_blocks // n_epochs
        self.starts = epochs.starts[np.searchsorted(self._block_of, np.arange(n_blocks))]
        self.are_epochs = n_blocks == n_epochs
        n_cortex = len(epochs.has_cortex)
        self.sums = BlockSums(n_blocks, n_cortex, len(epochs.has_muscle), int(is_summed.sum()))

    def add(self, batch: Array, spectra: Array) -> None:
        """`spectra` is signals × the epochs numbered in `batch` × tapers × frequencies."""
        epochs = self._epochs
        if not self._is_summed.all():
            spectra = spectra[..., self._is_summed]
        for block in np.unique(self._block_of[batch]):
            is_in = self._block_of[batch] == block
            cortex, muscles = np.split(spectra[:, is_in], [len(epochs.has_cortex)])
            has_cortex = epochs.has_cortex[:, batch[is_in]]
            has_muscle = epochs.has_muscle[:, batch[is_in]]
            self.sums.add(block, cortex, muscles, has_cortex, has_muscle)


@dataclass(frozen=True)
class Summed:
    freqs_hz: Array
    in_band: Array
    """Which of those lie in `coherence_band_hz`."""
    coarse: Blocks
    """At every frequency. They are the independent units of the estimates and the tests."""
    fine: Blocks
    """Within the band, for the influence check."""


def sum_spectra(chain: SignalChain, epochs: Epochs, settings: Estimation) -> Summed:
    """Each signal is transformed once, whatever the number of its pairs."""
    epochs = epochs.with_any_pair()
    n_fft = settings.pad_factor * epochs.length
    freqs_hz = np.fft.rfftfreq(n_fft, 1 / chain.sfreq)
    freqs_hz = freqs_hz[freqs_hz <= chain.top_hz + 1e-9]
    in_band = in_range(freqs_hz, settings.coherence_band_hz)
    coarse = Blocks(epochs, _MOST_BLOCKS, np.ones(len(freqs_hz), bool))
    fine = Blocks(epochs, _MOST_FINE_BLOCKS, in_band)

    scales = np.array([shown_scale(unit) for unit in chain.units])[:, None, None]
    for batch, samples in chain.epochs(epochs.starts, epochs.length):
        rows = (scales * samples).reshape(-1, epochs.length)
        spectra = tapered_spectra(rows, chain.sfreq, settings.n_tapers, n_fft, len(freqs_hz))
        spectra = spectra.reshape(*samples.shape[:2], *spectra.shape[1:])
        coarse.add(batch, spectra)
        fine.add(batch, spectra)
    return Summed(freqs_hz, in_band, coarse, fine)


def pair_spectra(
    chain: SignalChain, summed: Summed, settings: Estimation, rng: np.random.Generator
) -> pd.DataFrame:
    """A row per cortical channel, muscle and frequency. `magnitude` is NaN where it is missing."""
    sums = summed.coarse.sums
    n_cortex = len(chain.cortex)
    n_freqs = len(summed.freqs_hz)
    axes = {
        "lfp": [signal.name for signal in chain.cortex],
        "emg": [signal.name for signal in chain.muscles],
        "freq_hz": summed.freqs_hz,
    }
    table = pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
    by_channel = [sums.estimates(number) for number in range(n_cortex)]
    for name in by_channel[0]:
        table[name] = np.ravel([estimates[name] for estimates in by_channel])

    by_chance = np.sort(sums.largest_by_chance(summed.in_band, settings.n_surrogates, rng))
    n_draws = 1 + len(by_chance)
    p = (n_draws - np.searchsorted(by_chance, table["strength"])) / n_draws
    n_allowed = int(settings.alpha * n_draws + 1e-9)
    level = table["chance_magnitude"] * np.sqrt(by_chance[-n_allowed] if n_allowed else np.inf)
    is_tested = np.resize(summed.in_band, len(table))
    units = np.array([shown_unit(unit) for unit in chain.units])
    return table.assign(
        p_corrected=np.where(is_tested & table["strength"].notna(), p, np.nan),
        corrected_level=level.where(is_tested).clip(upper=1),
        snr=table["magnitude"] / np.sqrt(1 - table["magnitude"] ** 2),
        n_epochs=sums.n_epochs.sum(axis=0).repeat(n_freqs),
        lfp_unit=units[:n_cortex].repeat(len(chain.muscles) * n_freqs),
        emg_unit=np.resize(units[n_cortex:].repeat(n_freqs), len(table)),
    )


def in_shares(summed: Summed, spectra: pd.DataFrame) -> Array:
    """The pairs that have a peak × `SHARES`: their coherence over that share of their epochs."""
    has_value = spectra["magnitude"].notna().to_numpy().reshape(-1, len(summed.freqs_hz))
    shortened = summed.coarse.sums.shortened(summed.in_band, SHARES).reshape(-1, len(SHARES))
    return np.asarray(shortened[has_value[:, summed.in_band].any(axis=1)])


def peak_rows(spectra: pd.DataFrame, settings: Estimation) -> pd.DataFrame:
    """A row per pair, from `pair_spectra` less its missing rows."""

    def within(band_hz: tuple[float, float]) -> pd.DataFrame:
        return spectra[in_range(spectra["freq_hz"].to_numpy(), band_hz)]

    def at_highest(column: str, band_hz: tuple[float, float]) -> pd.DataFrame:
        highest = within(band_hz).groupby(_PAIR, sort=False)[column].idxmax()
        return spectra.loc[highest].set_index(_PAIR)

    peaks = largest = at_highest("magnitude", settings.coherence_band_hz)
    if settings.movement_band_hz:
        peaks = at_highest("emg_power_per_hz", settings.movement_band_hz)
    band = within(settings.coherence_band_hz).groupby(_PAIR)
    return peaks.assign(
        max_magnitude=largest["magnitude"],
        max_freq_hz=largest["freq_hz"],
        band_coherence=band["debiased_coherence"].mean(),
        p_corrected=band["p_corrected"].min(),
    ).reset_index()


def in_range(freqs_hz: Array, band_hz: tuple[float, float]) -> Array:
    return (freqs_hz >= band_hz[0] - 1e-9) & (freqs_hz <= band_hz[1] + 1e-9)
