"""The one signal to analyse: a channel, with ICA components taken out if the user lists any."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.ica import fit_ica
from rhythmlab.screening.rules import Role, ScreeningRules
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.beta_events.params import Source

_MOST_ICA_SAMPLES = 200_000
_PIECE_SAMPLES = 100_000


def watch_channel(
    name: str, band_hz: tuple[float, float], weights: Mapping[str, float] | None = None
) -> ScreeningRules:
    """With ICA's `weights`, the signal is judged after cleaning, which may remove its artefacts."""
    watch = ScreeningRules({name: "brain"}, (1, 2 * band_hz[1]), bursts_hz=band_hz)
    if weights is None:
        return watch
    roles: dict[str, Role] = dict.fromkeys(weights, "part")
    return replace(
        watch, roles=roles | {f"{name} after ICA": "brain"}, sums={f"{name} after ICA": weights}
    )


def watch_for_ica(recording: Continuous | Trials, name: str) -> ScreeningRules:
    """The channels of its kind, for NaN, flat and saturated stretches alone."""
    kind = recording.kinds[recording.channels.index(name)]
    alike = [
        other for other, own in zip(recording.channels, recording.kinds, strict=True) if own == kind
    ]
    return ScreeningRules(dict.fromkeys(alike, "part"), (1, 60))


def components_to_remove(settings: Source, row: Row) -> list[int]:
    return _listed_components(row) if "ica_exclude" in row else list(settings.ica_exclude)


def ica_weights(
    screened: Screened[Any], name: str, removed: list[int]
) -> tuple[dict[str, float], pd.DataFrame]:
    """Each channel's weight in the cleaned signal, and a row for each component."""
    screened.require([name])
    recording = screened.signals
    picks = [
        other for other in watch_for_ica(recording, name).roles if other not in screened.faults
    ]
    if len(picks) < 2:
        raise InputError(f"{recording.path}: ICA needs two or more good channels. Turn it off.")
    ica = fit_ica(_ica_samples(screened, picks))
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
    weights = ica.cleaning_matrix(sorted(set(removed)))[picks.index(name)]
    return dict(zip(picks, weights.tolist(), strict=True)), components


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


def _ica_samples(screened: Screened[Any], names: list[str]) -> Array:
    """Usable samples, spread evenly over the whole session."""
    recording = screened.signals
    picks, stride = (
        [recording.channels.index(name) for name in names],
        -(-recording.n_samples // _MOST_ICA_SAMPLES),
    )
    step, samples = (
        stride * max(1, _PIECE_SAMPLES // stride),
        np.arange(0, recording.n_samples, stride),
    )
    pieces = [
        recording.read(picks, start, min(start + step, recording.n_samples))[:, ::stride].copy()
        for start in range(0, recording.n_samples, step)
    ]
    data = np.concatenate(pieces, axis=1)[:, screened.reasons(samples, samples + 1, names) == ""]
    if data.shape[1] < 20 * len(picks) or not data.std(axis=1).any():
        raise InputError(f"{recording.path}: has too few usable samples for ICA. Turn it off.")
    return data
