"""The one signal to analyse: a channel, with ICA components taken out if the user lists any."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.ica import fit_ica
from rhythmlab.studies.beta_events.params import Source

_MOST_ICA_SAMPLES = 200_000
_PIECE_SAMPLES = 100_000


@dataclass(frozen=True)
class Derivation:
    """A weighted sum of channels."""

    name: str
    picks: list[int]
    weights: Array
    components: pd.DataFrame


def derive_channel(recording: Continuous | Trials, settings: Source, row: Row) -> Derivation:
    channel = choose_channel(recording, row.get("channel") or settings.channel)
    name = recording.channels[channel]
    removed = _listed_components(row) if "ica_exclude" in row else list(settings.ica_exclude)
    if not (settings.ica or removed):
        return Derivation(name, [channel], np.ones(1), pd.DataFrame())

    picks = [
        index
        for index, other in enumerate(recording.channels)
        if recording.kinds[index] == recording.kinds[channel]
        and other not in recording.bad_channels
    ]
    if len(picks) < 2:
        raise InputError(f"{recording.path}: ICA needs two or more good channels. Turn it off.")
    ica = fit_ica(_ica_samples(recording, picks))
    count = len(ica.unmixing)
    if removed and (max(removed) >= count or len(set(removed)) == count):
        raise InputError(
            f"{recording.path}: has the ICA components 0 to {count - 1}, and ica_exclude lists "
            f"{listing(removed)}. List only those that exist, and leave at least one."
        )
    if not ica.converged:
        warn(f"{recording.path}: ICA did not converge. Check ica_components.tsv.")
    components = pd.DataFrame(
        {
            "component": np.arange(count),
            "variance_percent": 100 * ica.variance_share,
            "kurtosis": ica.kurtosis,
            "uniformity": ica.mixing.mean(axis=0) ** 2 / (ica.mixing**2).mean(axis=0),
            "removed": np.isin(np.arange(count), removed),
        }
    )
    weights = ica.cleaning_matrix(sorted(set(removed)))[picks.index(channel)]
    return Derivation(name, picks, weights, components)


def choose_channel(recording: Continuous | Trials, name: str | None) -> int:
    signals = [index for index, kind in enumerate(recording.kinds) if kind != "stim"]
    if name is None and len(signals) != 1:
        raise InputError(
            f"{recording.path}: has several channels ({listing(recording.channels)}). Name the "
            "one to analyse in params.channel."
        )
    index = signals[0] if name is None else recording.channel_index(name, "`channel`")
    if recording.channels[index] in recording.bad_channels:
        raise InputError(
            f"{recording.path}: marks the channel {recording.channels[index]} as bad. Choose "
            "another, in params.channel or in a `channel` column of the sheet."
        )
    return index


def _listed_components(row: Row) -> list[int]:
    cell = row["ica_exclude"]
    if cell.casefold() == "none":
        return []
    if not re.fullmatch(r"\[?\d+([,; ]+\d+)*\]?", cell):
        raise InputError(
            f"the sheet's ica_exclude for {row['recording']} is '{cell}'. Write numbers with "
            "spaces between them, as in `0 3`, or `none`."
        )
    return [int(number) for number in re.findall(r"\d+", cell)]


def _ica_samples(recording: Continuous | Trials, picks: list[int]) -> Array:
    """Samples spread evenly over the whole session, outside BAD spans."""
    if isinstance(recording, Trials):
        data = np.concatenate(list(recording.data[:, picks]), axis=1)
        data = data[:, :: -(-data.shape[1] // _MOST_ICA_SAMPLES)]
    else:
        stride = -(-recording.n_samples // _MOST_ICA_SAMPLES)
        step = stride * max(1, _PIECE_SAMPLES // stride)
        pieces = [
            recording.read(picks, start, min(start + step, recording.n_samples))[:, ::stride].copy()
            for start in range(0, recording.n_samples, step)
        ]
        times_s = np.arange(0, recording.n_samples, stride) / recording.sfreq
        is_bad = recording.in_bad_span(times_s, times_s + 1 / recording.sfreq)
        data = np.concatenate(pieces, axis=1)[:, ~is_bad]
    data = data[:, np.isfinite(data).all(axis=0)]
    if data.shape[1] < 20 * len(picks) or not data.std(axis=1).any():
        raise InputError(f"{recording.path}: has too few usable samples for ICA. Turn it off.")
    return data
