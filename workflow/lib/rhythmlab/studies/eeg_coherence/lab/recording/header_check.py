"""What a recording's header and events already show."""

import re
from typing import Any

from rhythmlab.errors import InputError, Problems
from rhythmlab.io.recording import Continuous, Signals, Trials, check_bands
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.channels import Derived, pick_brain
from rhythmlab.preparation.names import split_label
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.eeg_coherence.lab.params import Cap, Params
from rhythmlab.studies.eeg_coherence.params import Channels, Cleaning, Interval, Spectrum
from rhythmlab.studies.eeg_coherence.recording.usable import (
    Selection,
    eog_channels,
    select,
    watch_electrodes,
)


def cap_signals(recording: Signals, cap: Cap, channels: Channels) -> list[Derived]:
    """With `all` they are sorted, so that a pair has one order in every file."""
    eog = [recording.channels[index] for index in eog_channels(recording, channels.eog)]
    signals = pick_brain(recording, cap.channels, "params.channels", eog)
    if len(signals) < 2 + (cap.reference == "average" and cap.channels == "all"):
        raise InputError(f"{recording.path}: has too few channels to pair. Check params.channels.")
    if cap.channels != "all":
        return signals

    def natural(signal: Derived) -> str:
        return re.sub(r"\d+", lambda number: number[0].zfill(6), "-".join(split_label(signal.name)))

    return sorted(signals, key=natural)


def with_reference(recording: Signals, cap: Cap, channels: Channels) -> tuple[list[Derived], int]:
    """The signals to pair and their number. After them come any others that the average needs."""
    listed = cap_signals(recording, cap, channels)
    if cap.reference != "average" or cap.channels == "all":
        return listed, len(listed)
    whole, has = (
        cap_signals(recording, cap.model_copy(update={"channels": "all"}), channels),
        {own.parts for own in listed},
    )
    return listed + [own for own in whole if own.parts not in has], len(listed)


def as_electrodes(signals: list[Derived], channels: Channels) -> tuple[list[str], Channels]:
    """The protocol's steps go by electrode. Here each channel's label is its electrode's name."""
    labels = {part: part for own in signals for part in own.parts}
    return list(labels), channels.model_copy(update={"electrode_labels": labels})


def watch_cap(
    recording: Continuous | Trials,
    row: Row,
    cap: Cap,
    settings: tuple[Channels, Interval, Spectrum],
) -> ScreeningRules:
    electrodes, channels = as_electrodes(
        with_reference(recording, cap, settings[0])[0], settings[0]
    )
    return watch_electrodes(recording, electrodes, row, (channels, *settings[1:]))


def select_cap(
    screened: Screened[Any],
    row: Row,
    cap: Cap,
    settings: tuple[Channels, Interval, Cleaning, Spectrum],
) -> tuple[list[Derived], int, Selection]:
    """Those of `with_reference`, and their epochs."""
    signals, n_paired = with_reference(screened.recording, cap, settings[0])
    electrodes, channels = as_electrodes(signals, settings[0])
    return signals, n_paired, select(screened, electrodes, row, (channels, *settings[1:]))


def check(
    recording: Continuous | Trials, params: Params, row: Row, problems: Problems
) -> ScreeningRules | None:
    problems.attempt(check_bands, str(recording.path), recording.sfreq, params.bands)
    return problems.attempt(watch_cap, recording, row, params, (params,) * 3)


def rehearse(screened: Screened[Any], params: Params, row: Row) -> None:
    select_cap(screened, row, params, (params,) * 4)
