"""The channels of a cap that are paired, and their epochs."""

import re
from typing import Any

from rhythmlab.errors import InputError
from rhythmlab.io.recording import Continuous, Trials, check_bands
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.channels import Derived, as_signals, pick_brain
from rhythmlab.preparation.names import split_label
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.preparation.request import Request
from rhythmlab.studies.eeg_coherence.lab.params import Cap
from rhythmlab.studies.eeg_coherence.params import Bands, Epoching
from rhythmlab.studies.eeg_coherence.recording.request import eog_channels, screening_rules
from rhythmlab.studies.eeg_coherence.recording.usable import Selection, select


def request_cap(recording: Continuous | Trials, row: Row, cap: Cap, settings: Epoching) -> Request:
    """With `all` the channels are sorted, so that a pair has one order in every file."""
    eog = eog_channels(recording, settings)
    signals = pick_brain(recording, cap.channels, "params.channels", eog)
    if cap.channels == "all":
        signals.sort(key=_in_natural_order)
    electrodes = [part for signal in signals for part in signal.parts]
    recording.check_same_unit(electrodes)
    return Request(
        {"brain": signals, "eye": as_signals(eog_channels(recording, settings, electrodes))},
        screening_rules(recording, row, settings),
        screens_electrodes=True,
    )


def select_cap(prepared: Prepared[Any], row: Row, settings: Epoching, bands: Bands) -> Selection:
    """The protocol's steps go by electrode. Here each channel's label is its electrode's name."""
    path = prepared.signals.path
    check_bands(str(path), prepared.signals.sfreq, bands.bands)
    if len(prepared.brain) < 2:
        raise InputError(f"{path}: has too few channels to pair. Check params.channels.")
    channels = {part: part for signal in prepared.brain for part in signal.parts}
    return select(prepared, channels, row, settings, references={}, absent={})


def _in_natural_order(signal: Derived) -> str:
    """E2 comes before E10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(6), "-".join(split_label(signal.name)))
