"""Independent components of a recording's channels, and the channels without some of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import R, Reader, Signals, with_reader_changed
from rhythmlab.io.results import tidy
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.ica import fit_ica
from rhythmlab.preparation.channels import further_leads, muscle_channels
from rhythmlab.preparation.request import Request
from rhythmlab.preparation.settings import Prepare
from rhythmlab.screening.screened import Screened

_MOST_SAMPLES = 200_000
_PIECE_SAMPLES = 100_000
_FEWEST_SAMPLES_EACH = 20


@dataclass(frozen=True)
class Decomposition:
    channels: list[str]
    cleaning: Array
    """Channels × channels: multiplying the samples by it takes the removed components out."""
    components: pd.DataFrame
    weights: pd.DataFrame


def components_to_remove(settings: Prepare, row: Row) -> list[int]:
    """A recording's cell of the sheet overrules the dataset's setting."""
    cell = row.get("ica_exclude")
    if not cell:
        return list(settings.ica_exclude)
    if cell.casefold() == "none":
        return []
    if not re.fullmatch(r"\[?\d+([,; ]+\d+)*\]?", cell):
        raise InputError(
            f"the sheet's ica_exclude for {row['recording']} is '{cell}'. Write numbers with "
            "spaces between them, as in `0 3`, or `none`."
        )
    return [int(number) for number in re.findall(r"\d+", cell)]


def channels_to_decompose(recording: Signals, request: Request) -> list[str]:
    """All of the analysed kind, so that the components' numbers do not depend on which are listed.

    Where muscles are analysed they stay out, or the cleaning would mix them into the brain.
    """
    kinds = {recording.kind_of(name) for name in request.channels("brain")}
    muscles = request.channels("muscle", "envelope")
    if muscles:
        muscles += muscle_channels(recording)
    channels = [n for n in recording.channels if recording.kind_of(n) in kinds and n not in muscles]
    check_enough_channels(recording, channels)
    if len(kinds) > 1:
        recording.check_same_unit(channels)
    return channels


def check_enough_channels(recording: Signals, channels: Sequence[str]) -> None:
    if len(channels) < 2:
        raise InputError(f"{recording.path}: ICA needs two or more good channels. Turn it off.")


def decompose(screened: Screened[Any], removed: Sequence[int]) -> Decomposition:
    """ICA of the screened channels, over the samples that all of them can give."""
    path = screened.signals.path
    channels = [name for name in screened.watched if name not in screened.faults]
    check_enough_channels(screened.signals, channels)
    ica = fit_ica(_spread_samples(screened, channels))
    numbers = np.arange(len(ica.unmixing))
    if not set(removed) < set(numbers.tolist()):
        raise InputError(
            f"{path}: has the ICA components 0 to {numbers[-1]}, and ica_exclude lists "
            f"{listing(removed)}. List only those that exist, and leave at least one."
        )
    if not ica.converged:
        warn(f"{path}: ICA did not converge. Check ica_components.tsv.")
    leads = further_leads(channels)
    if len(leads) == len(channels):
        leads = []  # then the names say nothing
    if leads:
        warn(
            f"{path}: ICA also takes in {listing(leads, 6)}, since the file types them like its "
            "electrodes. Their components are in ica_components.tsv with the others. To keep them "
            "out, give their types in a `channels` table."
        )
    on_brain = ica.mixing[~np.isin(channels, leads)]
    components = pd.DataFrame(
        {
            "component": numbers,
            "variance_percent": 100 * ica.variance_share,
            "brain_variance_percent": 100 * (on_brain**2).sum(axis=0) / (on_brain**2).sum(),
            "kurtosis": ica.kurtosis,
            "uniformity": ica.mixing.mean(axis=0) ** 2 / (ica.mixing**2).mean(axis=0),
            "removed": np.isin(numbers, removed),
        }
    )
    patterns = (ica.mixing / np.abs(ica.mixing).max(axis=0)).T
    weights = tidy({"component": numbers, "channel": channels}, weight=patterns)
    return Decomposition(channels, ica.cleaning_matrix(sorted(set(removed))), components, weights)


def without_components(
    recording: R, channels: Sequence[str], cleaning: Array, cleaned: Sequence[str]
) -> R:
    """The recording with the channels `cleaned` replaced. `cleaning` is over all `channels`."""
    sources = [recording.channels.index(name) for name in channels]
    row_of = {recording.channels.index(name): channels.index(name) for name in cleaned}

    def change(read: Reader) -> Reader:
        def read_cleaned(picks: Sequence[int], start: int, stop: int) -> Array:
            changed = [place for place, pick in enumerate(picks) if pick in row_of]
            if not changed:
                return read(picks, start, stop)
            rows = [row_of[picks[place]] for place in changed]
            needed = list(dict.fromkeys([*sources, *picks]))
            places = [needed.index(pick) for pick in picks]
            result = np.empty((len(picks), stop - start))
            for first in range(start, stop, _PIECE_SAMPLES):
                data = read(needed, first, min(first + _PIECE_SAMPLES, stop))
                piece = result[:, first - start : first - start + data.shape[1]]
                piece[:] = data[places]
                with np.errstate(invalid="ignore"):  # inf − inf is missing, like any NaN
                    piece[changed] = cleaning[rows] @ data[: len(sources)]
            return result

        return read_cleaned

    return with_reader_changed(recording, change)


def _spread_samples(screened: Screened[Any], channels: list[str]) -> Array:
    """Channels × usable samples, spread evenly over the whole session."""
    signals = screened.signals
    picks = [signals.channels.index(name) for name in channels]
    stride = -(-signals.n_samples // _MOST_SAMPLES)
    step = stride * max(1, _PIECE_SAMPLES // stride)
    pieces = [
        signals.read(picks, start, min(start + step, signals.n_samples))[:, ::stride].copy()
        for start in range(0, signals.n_samples, step)
    ]
    samples = np.arange(0, signals.n_samples, stride)
    is_usable = screened.reasons(samples, samples + 1, channels) == ""
    data = np.concatenate(pieces, axis=1)[:, is_usable]
    if data.shape[1] < _FEWEST_SAMPLES_EACH * len(picks) or not data.std(axis=1).any():
        raise InputError(f"{signals.path}: has too few usable samples for ICA. Turn it off.")
    return data
