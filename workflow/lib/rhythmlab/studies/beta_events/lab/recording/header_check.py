"""What a recording's header and events already show."""

from typing import Any

import numpy as np

from rhythmlab.arrays import Streams
from rhythmlab.errors import Problems
from rhythmlab.io.recording import Continuous, Signals, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.channels import Derived, pick_brain
from rhythmlab.screening.rules import ScreeningRules, marked_in_sheet, watch_derived
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.beta_events.lab.params import (
    CONTINUOUS,
    Channels,
    Detection,
    Params,
    Stretches,
)
from rhythmlab.studies.beta_events.lab.recording.material import Material, material_of
from rhythmlab.studies.beta_events.recording.header_check import WANTED as WANTED
from rhythmlab.studies.beta_events.recording.header_check import check_resolution


def signals_of(recording: Signals, settings: Channels) -> list[Derived]:
    return pick_brain(recording, settings.channels, "params.channels")


def watch_channels(
    recording: Signals, settings: Channels, band_hz: tuple[float, float], row: Row
) -> ScreeningRules:
    signals, listed = signals_of(recording, settings), marked_in_sheet(recording, row)
    return watch_derived(
        {"brain": signals}, (1, 2 * band_hz[1]), bursts_hz=band_hz, listed_bad=listed
    )


def open_material(
    screened: Screened[Any], row: Row, stretches: Stretches, detection: Detection, streams: Streams
) -> tuple[list[Derived], Material]:
    recording = screened.recording
    is_resampled = stretches.task != CONTINUOUS and stretches.max_sfreq_hz
    sfreq = min(recording.sfreq, is_resampled or recording.sfreq)
    check_resolution(
        recording.path,
        sfreq,
        stretches.window_s if stretches.task != CONTINUOUS else (0, np.inf),
        detection,
    )
    signals = signals_of(recording, stretches)
    return signals, material_of(screened, signals, row, stretches, detection, streams)


def check(
    recording: Continuous | Trials, params: Params, row: Row, problems: Problems
) -> ScreeningRules | None:
    return problems.attempt(watch_channels, recording, params, params.band, row)


def rehearse(screened: Screened[Any], params: Params, row: Row) -> None:
    open_material(screened, row, params, params, lambda *_: np.random.default_rng(0))
