"""One condition's coherence between every cortical channel and every muscle."""

from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.design.lengths import SHARES
from rhythmlab.errors import InputError, warn
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.block_coherence import BlockSums
from rhythmlab.methods.multitaper import tapered_spectra
from rhythmlab.preparation.spans import spans_in_samples
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.emg_coherence.lab.params import Estimation
from rhythmlab.studies.emg_coherence.lab.recording.signals import SlowSignals
from rhythmlab.studies.emg_coherence.recording.epochs import FEWEST_EPOCHS

_MOST_BLOCKS = 64


def condition_epochs(
    screened: Screened[Any], slow: SlowSignals, settings: Estimation, row: Row
) -> dict[str, tuple[Array, Array]]:
    """By condition: its epochs' starts, and signals × epochs of whether each is usable."""
    length, path = round(settings.epoch_s * slow.sfreq), screened.signals.path
    if settings.coherence_band_hz[1] > slow.top_hz or length <= settings.n_tapers + 1:
        raise InputError(
            f"{path}: its rate is too low for params.coherence_band_hz, or for params.n_tapers. "
            f"Lower them."
        )
    found = {}
    for name, spans in spans_in_samples(screened.recording, settings, row).items():
        starts = slow.epoch_starts(spans, length)
        usable = slow.usable(starts, length)
        cortex, muscles = np.split(usable.astype(int), [len(slow.cortex)])
        if (most := (cortex @ muscles.T).max()) >= FEWEST_EPOCHS:
            found[name] = starts, usable
        else:
            warn(f"{path}: {name} is left out, with {most} usable epochs.")
    if not found:
        raise InputError(
            f"{path}: has too few usable epochs. Look at its quality figure, and for spans shorter "
            f"than params.epoch_s. {SET_ASIDE}"
        )
    return found


def pair_spectra(
    slow: SlowSignals, starts: Array, usable: Array, settings: Estimation, rng: np.random.Generator
) -> tuple[pd.DataFrame, Array]:
    """A row per cortical channel, muscle and frequency. Each signal is transformed once.

    With that comes each of those pairs' coherence in the band, over `SHARES` of its epochs.
    """
    length, n_cortex = round(settings.epoch_s * slow.sfreq), len(slow.cortex)
    freqs_hz = np.fft.rfftfreq(n_fft := settings.pad_factor * length, 1 / slow.sfreq)
    freqs_hz = freqs_hz[freqs_hz <= slow.top_hz + 1e-9]
    is_needed = usable[:n_cortex].any(axis=0) & usable[n_cortex:].any(axis=0)
    starts, usable = starts[is_needed], usable[:, is_needed]
    n_blocks = min(_MOST_BLOCKS, len(starts))
    blocks, sums = (
        np.arange(len(starts)) * n_blocks // len(starts),
        BlockSums(n_blocks, n_cortex, len(slow.muscles), len(freqs_hz)),
    )
    for batch, epochs in slow.epochs(starts, length):
        spectra = tapered_spectra(
            epochs.reshape(-1, length), slow.sfreq, settings.n_tapers, n_fft, len(freqs_hz)
        )
        spectra = spectra.reshape(*epochs.shape[:2], *spectra.shape[1:])
        for block in np.unique(blocks[batch]):
            own = blocks[batch] == block
            x, y = np.split(spectra[:, own], [n_cortex])
            has_x, has_y = np.split(usable[:, batch[own]], [n_cortex])
            sums.add(block, x, y, has_x, has_y)

    of_each = [sums.estimates(first) for first in range(n_cortex)]
    names = [[own.name for own in slow.cortex], [own.name for own in slow.muscles], freqs_hz]
    table = pd.MultiIndex.from_product(names, names=["lfp", "emg", "freq_hz"]).to_frame(index=False)
    table = table.assign(**{name: np.ravel([own[name] for own in of_each]) for name in of_each[0]})

    in_band = in_range(freqs_hz, settings.coherence_band_hz)
    largest, is_tested = (
        np.sort(sums.largest_by_chance(in_band, settings.n_surrogates, rng)),
        np.resize(in_band, len(table)),
    )
    p = (1 + len(largest) - np.searchsorted(largest, table["strength"])) / (1 + len(largest))
    n_allowed = int(settings.alpha * (1 + len(largest)) + 1e-9)
    level = table["chance_magnitude"] * np.sqrt(largest[-n_allowed] if n_allowed else np.inf)
    shown = np.array(["µV" if unit == "V" else unit for unit in slow.units])
    table = table.assign(
        p_corrected=np.where(is_tested & table["strength"].notna(), p, np.nan),
        corrected_level=level.where(is_tested).clip(upper=1),
        snr=table["magnitude"] / np.sqrt(1 - table["magnitude"] ** 2),
        n_epochs=sums.n_epochs.sum(axis=0).repeat(len(freqs_hz)),
        lfp_unit=shown[:n_cortex].repeat(len(slow.muscles) * len(freqs_hz)),
        emg_unit=np.resize(shown[n_cortex:].repeat(len(freqs_hz)), len(table)),
    )
    is_kept = (
        table["magnitude"].notna().to_numpy().reshape(-1, len(freqs_hz))[:, in_band].any(axis=1)
    )
    shortened = sums.shortened(in_band, SHARES).reshape(-1, len(SHARES))
    return table.dropna(subset="magnitude"), shortened[is_kept]


def peak_rows(spectra: pd.DataFrame, settings: Estimation) -> pd.DataFrame:
    """A row per pair."""

    def at_highest(column: str, band_hz: tuple[float, float]) -> pd.DataFrame:
        own = spectra[in_range(spectra["freq_hz"].to_numpy(), band_hz)]
        return own.loc[own.groupby(["lfp", "emg"], sort=False)[column].idxmax()].set_index(
            ["lfp", "emg"]
        )

    largest = at_highest("magnitude", settings.coherence_band_hz)
    peaks = (
        at_highest("emg_power_per_hz", settings.movement_band_hz)
        if settings.movement_band_hz
        else largest
    )
    band = spectra[in_range(spectra["freq_hz"].to_numpy(), settings.coherence_band_hz)].groupby(
        ["lfp", "emg"]
    )
    return peaks.assign(
        max_magnitude=largest["magnitude"],
        max_freq_hz=largest["freq_hz"],
        band_coherence=band["debiased_coherence"].mean(),
        p_corrected=band["p_corrected"].min(),
    ).reset_index()


def in_range(freqs_hz: Array, band_hz: tuple[float, float]) -> Array:
    return (freqs_hz >= band_hz[0] - 1e-9) & (freqs_hz <= band_hz[1] + 1e-9)


def quality_row(screened: Screened[Any], slow: SlowSignals, usable: Array) -> dict[str, Any]:
    cortex, muscles = np.split(usable.astype(int), [len(slow.cortex)])
    counts = cortex @ muscles.T
    lost = [
        f"{own.name} ({screened.why_lost(own) or 'no usable epoch'})"
        for own, has in zip(slow.signals, usable, strict=True)
        if not has.any()
    ]
    return {
        "sfreq_hz": slow.sfreq,
        "n_pairs": int((counts >= FEWEST_EPOCHS).sum()),
        "n_epochs_found": usable.shape[1],
        "median_n_epochs": float(np.median(counts[counts > 0])),
        "least_n_epochs": int(counts[counts > 0].min()),
        "channels_lost": ", ".join(lost),
    }
