"""The coherency of one recording's pairs at every frequency, and why any is missing."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import product
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.design.lengths import SHARES
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Continuous
from rhythmlab.methods.influence import is_loud
from rhythmlab.methods.welch_coherence import (
    chance_coherence,
    debiased,
    debiased_wpli,
    epoch_coherency,
    epoch_wpli,
)
from rhythmlab.screening.findings import COUNTS, SET_ASIDE, counted_as
from rhythmlab.screening.influence import check_influence
from rhythmlab.studies.eeg_coherence.params import SFREQ, Spectrum
from rhythmlab.studies.eeg_coherence.recording.cleaning import Cleaned
from rhythmlab.studies.eeg_coherence.recording.montage import Electrodes, Pair
from rhythmlab.studies.eeg_coherence.recording.usable import (
    FEWEST_INDEPENDENT,
    UNLABELLED,
    Selection,
    independent_epochs,
)

Sides: TypeAlias = tuple[Electrodes, Electrodes]
_LEAST_CHANGE = 0.04

SHORTENED = {"debiased_coherence": "shortened", "debiased_wpli": "shortened_wpli"}
"""The measures that can be compared, and the items of an analysis that hold them over those."""


def needed_derivations(pairs: list[Pair], selection: Selection) -> list[Electrodes]:
    """Both sides of each pair, and each electrode as recorded, if they can be had."""
    wanted = [
        *(side for pair in pairs for side in (pair.first, pair.second)),
        *((name,) for name in selection.channels),
    ]
    return [own for own in dict.fromkeys(wanted) if set(own) <= set(selection.channels)]


def pair_coherency(
    cleaned: Cleaned, selection: Selection, pairs: list[Pair], spectrum: Spectrum
) -> Analysis:
    """Pairs × frequencies, each over the epochs in which all of its electrodes are usable."""
    bipolar = {pair.name: (pair.first, pair.second) for pair in pairs}
    monopolar: dict[str, Sides] = {
        f"{a}--{b}": ((a,), (b,)) for p in pairs for a, b in p.monopolar()
    }
    described = [_describe(own, cleaned, selection, spectrum) for own in (bipolar, monopolar)]

    def of(
        spectra: Mapping[Electrodes, Array],
        sides: Mapping[str, Sides],
        reasons: pd.Series,
        half: int | None = None,
        estimate: Callable[[Array, Array], Array] = epoch_coherency,
    ) -> Array:
        found = np.full((len(sides), len(cleaned.freqs_hz)), np.nan, dtype=complex)
        for row, (first, second) in enumerate(sides.values()):
            if not reasons[row]:
                kept = np.flatnonzero(selection.why_dropped(first + second) == "")
                kept = kept if half is None else np.array_split(kept, 2)[half]
                found[row] = estimate(spectra[first][:, kept], spectra[second][:, kept])
        return found

    reasons = described[0]["reason"]
    return {
        "freqs_hz": cleaned.freqs_hz,
        "pairs": described[0],
        "coherency": of(cleaned.after, bipolar, reasons),
        "wpli": of(cleaned.after, bipolar, reasons, estimate=epoch_wpli).real,
        "uncorrected": of(cleaned.before, bipolar, reasons),
        "halves": np.array([of(cleaned.after, bipolar, reasons, half) for half in (0, 1)]),
        "monopolar_pairs": described[1],
        "monopolar": of(cleaned.after, monopolar, described[1]["reason"]),
    }


def shortened_pairs(
    cleaned: Cleaned,
    selection: Selection,
    pairs: list[Pair],
    chances: Array,
    bands: Mapping[str, tuple[float, float]],
) -> dict[str, Array]:
    """`shortened` for all the pairs."""
    needed, means = band_means(cleaned.freqs_hz, bands)
    found = np.full((len(SHORTENED), len(pairs), len(bands), len(SHARES)), np.nan)
    for row in np.flatnonzero(np.isfinite(chances)):
        kept = selection.why_dropped(pairs[row].electrodes) == ""
        x, y = (
            cleaned.after[side][needed][:, None] for side in (pairs[row].first, pairs[row].second)
        )
        found[:, row] = shortened(x, y, kept[None], chances[[row]], means)[:, 0]
    return dict(zip(SHORTENED.values(), found, strict=True))


def shortened(first: Array, second: Array, kept: Array, chances: Array, means: Array) -> Array:
    """`SHORTENED` × pairs × bands × `SHARES`: each measure over that share of the epochs.

    The spectra are frequencies × pairs × epochs, and `means` is as from `band_means`.
    """
    n_kept, so_far = kept.sum(axis=1, keepdims=True), kept.cumsum(axis=1)
    counts = np.rint(n_kept * SHARES).clip(FEWEST_INDEPENDENT)
    is_in = ((so_far[..., None] <= counts[:, None]) & kept[..., None]).astype(float)
    cross = first * second.conj()
    terms = (
        cross.real,
        cross.imag,
        np.abs(first) ** 2,
        np.abs(second) ** 2,
        np.abs(cross.imag),
        cross.imag**2,
    )
    real, lagged, xx, yy, absolute, squares = (
        np.ascontiguousarray(own.swapaxes(0, 1)) @ is_in for own in terms
    )
    with np.errstate(invalid="ignore"):
        coherence = debiased(
            (real**2 + lagged**2) / (xx * yy), (chances[:, None] * n_kept / counts)[:, None]
        )
    return np.array([means @ coherence, means @ debiased_wpli(lagged, absolute, squares)])


def band_means(freqs_hz: Array, bands: Mapping[str, tuple[float, float]]) -> tuple[Array, Array]:
    """Which bins lie in any band, and the matrix bands × those bins that averages them."""
    bins = np.array([band_bins(freqs_hz, band_hz) for band_hz in bands.values()])
    needed = np.asarray(bins.any(axis=0))
    return needed, bins[:, needed] / np.maximum(bins.sum(axis=1, keepdims=True), 1)


def carrying_epochs(
    recording: str,
    cleaned: Cleaned,
    selection: Selection,
    pairs: list[Pair],
    bands: Mapping[str, tuple[float, float]],
) -> Iterator[dict[str, Any]]:
    """The pairs and bands whose coherence a few epochs carry."""
    onsets_s = selection.interval_s[0] + selection.epoch_starts_s
    labels = np.array([f"{onset_s:g}" for onset_s in onsets_s])
    for pair, (band, band_hz) in product(pairs, bands.items()):
        kept, bins = (
            selection.why_dropped(pair.electrodes) == "",
            band_bins(cleaned.freqs_hz, band_hz),
        )
        x, y = (cleaned.after[side][bins][:, kept].T for side in (pair.first, pair.second))
        cross = x * y.conj()
        terms = np.stack([cross.real, cross.imag, np.abs(x) ** 2, np.abs(y) ** 2], axis=1)
        name = f"the coherence of {pair.name} in {band}"
        if bins.any():
            yield from check_influence(
                recording,
                name,
                ("the epochs at {} s", labels[kept].tolist()),
                terms,
                _coherence,
                _LEAST_CHANGE,
                is_loud(terms[:, 2].mean(axis=1)) | is_loud(terms[:, 3].mean(axis=1)),
            )


def band_bins(freqs_hz: Array, band_hz: tuple[float, float]) -> Array:
    return (freqs_hz >= band_hz[0] - 1e-9) & (freqs_hz < band_hz[1] - 1e-9)


def report_missing(recording: Continuous, reasons: list[str], correction: str) -> None:
    causes = listing(dict.fromkeys(c for reason in reasons if reason for c in reason.split("; ")))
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
    return {
        "sfreq_hz": recording.sfreq,
        "start_s": selection.interval_s[0],
        "interval_s": selection.interval_s[1] - selection.interval_s[0],
        "n_epochs_found": len(selection.epoch_starts_s),
        **computed.loc[computed["n_epochs"].idxmin()].drop(["pair", "reason"]),
        "n_pairs_missing": len(pairs) - len(computed),
        "electrode_faults": _faults(selection.faults, selection),
        "eog_channels": ", ".join(selection.eog),
    }


def why_missing(sides: Sides, selection: Selection) -> str:
    return _faults(sides[0] + sides[1], selection) or _mixed_references(sides, selection)


def _coherence(sums: Array) -> Array:
    return np.asarray(
        ((sums[:, 0] ** 2 + sums[:, 1] ** 2) / (sums[:, 2] * sums[:, 3])).mean(axis=1)
    )


def _describe(
    pairs: Mapping[str, Sides], cleaned: Cleaned, selection: Selection, settings: Spectrum
) -> pd.DataFrame:
    rows, epoch = [], round(settings.epoch_s * SFREQ)
    for name, sides in pairs.items():
        reason = why_missing(sides, selection)
        dropped = np.array([UNLABELLED]) if reason else selection.why_dropped(sides[0] + sides[1])
        kept_s = selection.epoch_starts_s[np.flatnonzero(dropped == "")]
        kinds = counted_as(dropped[dropped != UNLABELLED])
        n_independent = independent_epochs(kept_s, settings.epoch_s)
        if not reason and n_independent < FEWEST_INDEPENDENT:
            reason = f"too few epochs are usable ({listing(dict.fromkeys(filter(None, dropped)))})"
        elif not reason and not all(cleaned.after[side].any() for side in sides):
            reason = "a derivation has no signal"
        row = {
            "pair": name,
            "reason": reason,
            "n_epochs": len(kept_s),
            "n_independent": n_independent,
        }
        row |= {count: (kinds == count).sum() for count in COUNTS}
        chance = np.nan if reason else chance_coherence(np.rint(kept_s * SFREQ).astype(int), epoch)
        rows.append(
            row | {"n_unlabelled": (dropped == UNLABELLED).sum(), "chance_coherence": chance}
        )
    return pd.DataFrame(rows)


def _faults(electrodes: Iterable[str], selection: Selection) -> str:
    faulty = [name for name in dict.fromkeys(electrodes) if name in selection.faults]
    return "; ".join(f"{name} {selection.faults[name]}" for name in faulty)


def _mixed_references(sides: Sides, selection: Selection) -> str:
    for side in sides:
        if len({selection.references.get(name) for name in side} - {None, ""}) > 1:
            return f"{' and '.join(side)} have different references"
    return ""
