"""The EMG or glove that shows whether the subject moved."""

from typing import NamedTuple

import numpy as np

from rhythmlab.errors import warn
from rhythmlab.io.recording import Continuous, Signals
from rhythmlab.preparation.channels import named_with, pick_channel
from rhythmlab.studies.ecog_activation.params import Monitor

_NOTCH_HALF_WIDTH_HZ = 3
_NOTCH_ORDER = 3
_NOTCH_MARGIN_S = 0.5


class MonitorChannels(NamedTuple):
    kind: str
    """`emg`, `glove`, or empty if there is none."""
    channels: list[str]


def find_monitor(recording: Signals, settings: Monitor) -> MonitorChannels:
    if settings.glove:
        return MonitorChannels("glove", [pick_channel(recording, settings.glove, "params.glove")])
    if settings.emg is not None:
        channels = [pick_channel(recording, name, "params.emg") for name in settings.emg]
        return MonitorChannels("emg" if channels else "", channels)
    for kind, most in (("emg", 2), ("glove", 1)):
        channels = named_with(recording, kind)
        if len(channels) > most:
            warn(
                f"{recording.path}: has several {kind} channels. Name the one to check in "
                f"params.{kind}."
            )
        elif channels:
            return MonitorChannels(kind, channels)
    return MonitorChannels("", [])


def monitor_level(
    recording: Continuous, monitor: MonitorChannels, start: int, length: int, line_hz: float
) -> float:
    """The glove's mean position, or the EMG's mean square after the notches."""
    if not monitor.kind:
        return np.nan
    picks = [recording.channels.index(name) for name in monitor.channels]
    if monitor.kind == "glove":
        return float(recording.read(picks, start, start + length).mean())

    from rhythmlab.methods.filters import butterworth  # slow to import, and most runs have no EMG

    margin = round(_NOTCH_MARGIN_S * recording.sfreq)
    first = max(start - margin, 0)
    data = recording.read(picks, first, min(start + length + margin, recording.n_samples))
    emg = data[0] - data[1] if len(picks) == 2 else data[0]
    for centre_hz in line_hz * np.arange(1, 4):
        edges_hz = (centre_hz - _NOTCH_HALF_WIDTH_HZ, centre_hz + _NOTCH_HALF_WIDTH_HZ)
        if edges_hz[1] < recording.sfreq / 2:
            emg = butterworth(emg, recording.sfreq, edges_hz, "bandstop", _NOTCH_ORDER)
    return float(emg[start - first :][:length].var())
