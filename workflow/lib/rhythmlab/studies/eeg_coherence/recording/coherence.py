"""The coherency of one recording's pairs at every frequency, and why any is missing."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.design.lengths import SHARES
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Continuous
from rhythmlab.methods.welch_coherence import (
    chance_coherence,
    debiased,
    debiased_wpli,
    epoch_coherency,
    epoch_wpli,
)
from rhythmlab.preparation.epochs import independent_epochs
from rhythmlab.screening.findings import COUNTS, SET_ASIDE, counted_as
from rhythmlab.studies.eeg_coherence.params import SFREQ, Spectrum
from rhythmlab.studies.eeg_coherence.recording.cleaning import Cleaned
from rhythmlab.studies.eeg_coherence.recording.montage import Electrodes, Pair
from rhythmlab.studies.eeg_coherence.recording.usable import (
    FEWEST_INDEPENDENT,
    UNLABELLED,
    Selection,
)

Sides: TypeAlias = tuple[Electrodes, Electrodes]

SHORTENED = {"debiased_coherence": "shortened", "debiased_wpli": "shortened_wpli"}
"""The measures that can be compared, and the items of an analysis that hold them over those."""


def needed_derivations(pairs: list[Pair], selection: Selection) -> list[Electrodes]:
    """Both sides of each pair, and each electrode by itself, if they can be had."""
    sides = [side for pair in pairs for side in (pair.first, pair.second)]
    wanted = dict.fromkeys([*sides, *((name,) for name in selection.channels)])
    return [derivation for derivation in wanted if set(derivation) <= set(selection.channels)]


def pair_coherency(
    cleaned: Cleaned, selection: Selection, pairs: list[Pair], spectrum: Spectrum
) -> Analysis:
    """Pairs × frequencies, each over the epochs in which all of its electrodes are usable."""
    bipolar = {pair.name: (pair.first, pair.second) for pair in pairs}
    monopolar: dict[str, Sides] = {
        f"{first}--{second}": ((first,), (second,))
        for pair in pairs
        for first, second in pair.monopolar()
    }
    of_bipolar = _describe(bipolar, cleaned, selection, spectrum)
    of_monopolar = _describe(monopolar, cleaned, selection, spectrum)

    def estimated(
        spectra: Mapping[Electrodes, Array],
        sides: Mapping[str, Sides],
        reasons: pd.Series,
        half: int | None = None,
        estimate: Callable[[Array, Array], Array] = epoch_coherency,
    ) -> Array:
        values = np.full((len(sides), len(cleaned.freqs_hz)), np.nan, dtype=complex)
        for row, (first, second) in enumerate(sides.values()):
            if not reasons[row]:
                kept = np.flatnonzero(selection.is_kept(first + second))
                if half is not None:
                    kept = np.array_split(kept, 2)[half]
                values[row] = estimate(spectra[first][:, kept], spectra[second][:, kept])
        return values

    reasons = of_bipolar["reason"]
    return {
        "freqs_hz": cleaned.freqs_hz,
        "pairs": of_bipolar,
        "coherency": estimated(cleaned.after, bipolar, reasons),
        "wpli": estimated(cleaned.after, bipolar, reasons, estimate=epoch_wpli).real,
        "uncorrected": estimated(cleaned.before, bipolar, reasons),
        "halves": np.array([estimated(cleaned.after, bipolar, reasons, half) for half in (0, 1)]),
        "monopolar_pairs": of_monopolar,
        "monopolar": estimated(cleaned.after, monopolar, of_monopolar["reason"]),
    }


def shortened_pairs(
    cleaned: Cleaned,
    selection: Selection,
    pairs: list[Pair],
    chances: Array,
    bands: Mapping[str, tuple[float, float]],
) -> dict[str, Array]:
    """`shortened` for all the pairs, by its item of the analysis."""
    in_any_band, means = band_means(cleaned.freqs_hz, bands)
    values = np.full((len(SHORTENED), len(pairs), len(bands), len(SHARES)), np.nan)
    for row in np.flatnonzero(np.isfinite(chances)):
        pair = pairs[row]
        first = cleaned.after[pair.first][in_any_band][:, None]
        second = cleaned.after[pair.second][in_any_band][:, None]
        is_kept = selection.is_kept(pair.electrodes)[None]
        values[:, row] = shortened(first, second, is_kept, chances[[row]], means)[:, 0]
    return dict(zip(SHORTENED.values(), values, strict=True))


def shortened(first: Array, second: Array, is_kept: Array, chances: Array, means: Array) -> Array:
    """`SHORTENED` × pairs × bands × `SHARES`: each measure over that share of the epochs.

    The spectra are frequencies × pairs × epochs, and `means` is as from `band_means`.
    """
    n_kept = is_kept.sum(axis=1, keepdims=True)
    counts = np.rint(n_kept * SHARES).clip(FEWEST_INDEPENDENT)
    is_early = is_kept.cumsum(axis=1)[..., None] <= counts[:, None]
    in_share = (is_early & is_kept[..., None]).astype(float)

    def summed(terms: Array) -> Array:
        """Pairs × frequencies × shares."""
        return np.asarray(np.ascontiguousarray(terms.swapaxes(0, 1)) @ in_share)

    cross = first * second.conj()
    lagged = summed(cross.imag)
    powers = summed(np.abs(first) ** 2) * summed(np.abs(second) ** 2)
    with np.errstate(invalid="ignore"):
        squared = (summed(cross.real) ** 2 + lagged**2) / powers
        coherence = debiased(squared, (chances[:, None] * n_kept / counts)[:, None])
    wpli = debiased_wpli(lagged, summed(np.abs(cross.imag)), summed(cross.imag**2))
    return np.array([means @ coherence, means @ wpli])


def band_means(freqs_hz: Array, bands: Mapping[str, tuple[float, float]]) -> tuple[Array, Array]:
    """Which bins lie in any band, and the matrix bands × those bins that averages them."""
    bins = np.array([band_bins(freqs_hz, band_hz) for band_hz in bands.values()])
    needed = np.asarray(bins.any(axis=0))
    return needed, bins[:, needed] / np.maximum(bins.sum(axis=1, keepdims=True), 1)


def band_bins(freqs_hz: Array, band_hz: tuple[float, float]) -> Array:
    return (freqs_hz >= band_hz[0] - 1e-9) & (freqs_hz < band_hz[1] - 1e-9)


def report_missing(recording: Continuous, reasons: list[str], correction: str) -> None:
    each_cause = (cause for reason in filter(None, reasons) for cause in reason.split("; "))
    causes = listing(dict.fromkeys(each_cause))
    if all(reasons):
        raise InputError(
            f"{recording.path}: no pair can be computed ({causes}). Check params.pairs and "
            f"params.electrode_labels. {SET_ASIDE}"
        )
    if any(reasons):
        n_missing = sum(map(bool, reasons))
        warn(f"{recording.path}: {n_missing} of {len(reasons)} pairs are missing ({causes}).")
    if correction in ("skipped: no EOG channel", "skipped: too few epochs"):
        warn(f"{recording.path}: ocular correction {correction}.")


def quality_row(
    recording: Continuous, selection: Selection, pairs: pd.DataFrame
) -> dict[str, object]:
    """The counts are those of the pair that lost the most."""
    computed = pairs[pairs["reason"] == ""]
    start_s, stop_s = selection.grid.interval_s
    return {
        "sfreq_hz": recording.sfreq,
        "start_s": start_s,
        "interval_s": stop_s - start_s,
        "n_epochs_found": len(selection.grid.starts_s),
        **computed.loc[computed["n_epochs"].idxmin()].drop(["pair", "reason"]),
        "n_pairs_missing": len(pairs) - len(computed),
        "electrode_faults": faults_in_words(selection.faults, selection),
        "eog_channels": ", ".join(selection.eog),
    }


def why_missing(sides: Sides, selection: Selection) -> str:
    return faults_in_words(sides[0] + sides[1], selection) or _mixed_references(sides, selection)


def chance_level(starts_s: Array, epoch_s: float) -> float:
    """The coherence that unrelated signals give over the epochs with these starts."""
    return chance_coherence(np.rint(starts_s * SFREQ).astype(int), round(epoch_s * SFREQ))


def _describe(
    pairs: Mapping[str, Sides], cleaned: Cleaned, selection: Selection, settings: Spectrum
) -> pd.DataFrame:
    rows = []
    for name, sides in pairs.items():
        reason = why_missing(sides, selection)
        dropped = np.array([UNLABELLED]) if reason else selection.why_dropped(sides[0] + sides[1])
        kept_s = selection.grid.starts_s[np.flatnonzero(dropped == "")]
        kinds = counted_as(dropped[dropped != UNLABELLED])
        n_independent = independent_epochs(kept_s, settings.epoch_s)
        if not reason and n_independent < FEWEST_INDEPENDENT:
            reason = f"too few epochs are usable ({listing(dict.fromkeys(filter(None, dropped)))})"
        elif not reason and not all(cleaned.after[side].any() for side in sides):
            reason = "a derivation has no signal"
        rows.append(
            {
                "pair": name,
                "reason": reason,
                "n_epochs": len(kept_s),
                "n_independent": n_independent,
                **{count: (kinds == count).sum() for count in COUNTS},
                "n_unlabelled": (dropped == UNLABELLED).sum(),
                "chance_coherence": np.nan if reason else chance_level(kept_s, settings.epoch_s),
            }
        )
    return pd.DataFrame(rows)


def faults_in_words(electrodes: Iterable[str], selection: Selection) -> str:
    faulty = [name for name in dict.fromkeys(electrodes) if name in selection.faults]
    return "; ".join(f"{name} {selection.faults[name]}" for name in faulty)


def _mixed_references(sides: Sides, selection: Selection) -> str:
    for side in sides:
        if len({selection.references.get(name) for name in side} - {None, ""}) > 1:
            return f"{' and '.join(side)} have different references"
    return ""
