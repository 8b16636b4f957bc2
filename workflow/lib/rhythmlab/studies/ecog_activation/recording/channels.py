"""A run's electrodes and its movement monitor."""

import re

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Continuous
from rhythmlab.studies.ecog_activation.params import Channels, Monitor

_NOT_BRAIN = re.compile(r"emg|eog|e[ck]g|glove|trig|status|^sti\b|^dc\d", re.IGNORECASE)
_KINDS = ("ecog", "eeg", "seeg", "misc")
FEWEST_ELECTRODES = 3


def monitor_channels(recording: Continuous, settings: Monitor) -> tuple[str, list[int]]:
    """`emg`, `glove` or nothing, and the channels."""

    def named(word: str) -> list[int]:
        return [index for index, name in enumerate(recording.channels) if word in name.casefold()]

    if settings.glove:
        return "glove", [recording.channel_index(settings.glove, "params.glove")]
    if settings.emg is not None:
        return "emg" * bool(settings.emg), [
            recording.channel_index(n, "params.emg") for n in settings.emg
        ]
    for kind, most in (("emg", 2), ("glove", 1)):
        if len(named(kind)) > most:
            warn(
                f"{recording.path}: has several {kind} channels. Name the one to check in "
                f"params.{kind}."
            )
        elif named(kind):
            return kind, named(kind)
    return "", []


def brain_channels(recording: Continuous, settings: Channels, monitor: list[int]) -> list[int]:
    others = [
        i
        for i, name in enumerate(recording.channels)
        if i not in monitor and not _NOT_BRAIN.search(name)
    ]
    by_kind = ([index for index in others if recording.kinds[index] == kind] for kind in _KINDS)
    named = [
        recording.channel_index(name, "params.electrodes") for name in settings.electrodes or ()
    ]
    picks = list(dict.fromkeys(named)) or next(filter(None, by_kind), [])
    if not picks:
        raise InputError(
            f"{recording.path}: has no ECoG or EEG channel. Name them in params.electrodes."
        )
    recording.check_same_unit(picks)
    return picks


def judge_channels(
    recording: Continuous,
    picks: list[int],
    sizes: Array,
    dead: Array,
    listed: str,
    settings: Channels,
) -> pd.DataFrame:
    """From each epoch's standard deviations and dead flags, as epochs × channels."""
    marked = recording.bad_channels | {
        recording.channels[i] for i in recording.listed_channels(listed)
    }
    names, size = [recording.channels[index] for index in picks], np.median(sizes, axis=0)
    reasons = {"marked bad": np.isin(names, list(marked)), "flat or NaN": dead.mean(axis=0) > 0.2}
    is_candidate = ~reasons["marked bad"] & ~reasons["flat or NaN"]
    ratio = (
        size / np.median(size[is_candidate]) if is_candidate.any() else np.full(len(names), np.nan)
    )
    reasons["too large"] = ratio > (settings.max_amplitude_ratio or np.inf)
    reason = np.select(list(reasons.values()), list(reasons), "")
    table = pd.DataFrame({"electrode": names, "amplitude_ratio": ratio, "reason": reason})
    faults = listing(f"{row.electrode} is {row.reason}" for row in table[reason != ""].itertuples())
    if (reason == "").sum() < FEWEST_ELECTRODES:
        raise InputError(
            f"{recording.path}: has under {FEWEST_ELECTRODES} good electrodes for a common average "
            f"(faults: {faults}). Check params.electrodes."
        )
    if (reason != "").any():
        warn(f"{recording.path}: left out of the maps and the common average: {faults}.")
    return table


def place_channels(recording: Continuous, names: list[str]) -> pd.DataFrame:
    columns = ["x", "y", "z", "stimulation"]
    table = pd.DataFrame(columns=columns) if recording.electrodes is None else recording.electrodes
    # A table may number the channels of an array, which are named ch1, ch2 and so on.
    keys = pd.Index([str(name).casefold() for name in table.index])
    wanted = [n.casefold() if n.casefold() in keys else n.removeprefix("ch") for n in names]
    found = table.set_axis(keys).reindex(index=wanted, columns=columns)
    if len(table) and found["x"].isna().all():
        raise InputError(
            f"{recording.path}: none of its channels ({listing(names, 4)}) is placed by the "
            f"electrodes table ({listing(table.index, 4)}). Make the names match."
        )
    found = found.astype(dict.fromkeys("xyz", float)).assign(electrode=names)
    return found.assign(stimulation=found["stimulation"].fillna("").astype(str).str.casefold())
