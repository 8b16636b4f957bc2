"""A run's electrodes and its movement monitor."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis
from rhythmlab.errors import InputError, listing, tally, warn
from rhythmlab.io.recording import Continuous
from rhythmlab.preparation.channels import brain_candidates
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.screened import Screened, spoils_too_many
from rhythmlab.studies.ecog_activation.params import Bands, Channels, Monitor

_KINDS, _INTRACRANIAL = ("ecog", "eeg", "seeg", "dbs", "misc"), ("ecog", "seeg", "dbs")
FEWEST_ELECTRODES = 3
_MOST_TRIALS_LOST = 0.2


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
    by_kind = (
        [i for i in brain_candidates(recording, [kind]) if i not in monitor] for kind in _KINDS
    )
    named = [
        recording.channel_index(name, "params.electrodes") for name in settings.electrodes or ()
    ]
    inside = [i for i in brain_candidates(recording, _INTRACRANIAL) if i not in monitor]
    usual = (
        inside if inside and settings.reference == "bipolar" else next(filter(None, by_kind), [])
    )
    picks = list(dict.fromkeys(named)) or usual
    if not named and (depth := [recording.channels[i] for i in inside if i not in picks]):
        warn(
            f"{recording.path}: its depth contacts ({listing(depth, 4)}) stay out of the common "
            "average, and are not mapped. Set params.reference to `bipolar`, or list them in "
            "params.electrodes."
        )
    if not picks:
        raise InputError(
            f"{recording.path}: has no ECoG or EEG channel. Name them in params.electrodes."
        )
    recording.check_same_unit(picks)
    return picks


def watch_electrodes(
    recording: Continuous, picks: list[int], listed: str, bands: Bands
) -> ScreeningRules:
    edges_hz = np.array(list(bands.bands.values()))
    return ScreeningRules(
        {recording.channels[index]: "brain" for index in picks},
        (edges_hz.min(), edges_hz.max()),
        listed_bad=frozenset(recording.channels[i] for i in recording.listed_channels(listed)),
        has_task_gamma=True,
    )


def left_out(screened: Screened[Continuous], faults: pd.DataFrame) -> pd.Series:
    """Why each channel is left out. `faults` is trials × channels, with the reason for each.

    A trial is lost to every electrode of the common average, so one that costs too many goes.
    """
    recording, names = screened.recording, list(faults)
    is_candidate = ~faults.columns.isin(screened.faults)
    often = faults.columns[is_candidate][
        spoils_too_many(faults.to_numpy().T[is_candidate] != "", _MOST_TRIALS_LOST)
    ]
    why = {name: f"{faults[name][faults[name] != ''].mode()[0]} in many trials" for name in often}
    if why:
        warn(
            f"{recording.path}: channels left out: {listing(f'{n} ({r})' for n, r in why.items())}."
        )
    reason = pd.Series(why | screened.faults, dtype=str).reindex(names, fill_value="")
    if (reason == "").sum() < FEWEST_ELECTRODES:
        raise InputError(
            f"{recording.path}: has under {FEWEST_ELECTRODES} good electrodes for a common average "
            f"(left out: {tally(reason)}). Check params.electrodes. {SET_ASIDE}"
        )
    return reason


def judge_channels(
    screened: Screened[Continuous], screening: Analysis, faults: pd.DataFrame
) -> pd.DataFrame:
    reason, names = left_out(screened, faults), list(faults)
    size = pd.Series(screening["amplitude"], screening["about"]["measured"]).reindex(names)
    table = pd.DataFrame({"amplitude_ratio": size / size[reason == ""].median(), "reason": reason})
    return table.reset_index(names="electrode")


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
    return found.assign(
        stimulation=found["stimulation"].astype(object).fillna("").astype(str).str.casefold()
    )
