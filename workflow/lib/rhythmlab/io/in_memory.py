"""Arrays and MNE objects that are passed to the API."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, suggestion


@dataclass(frozen=True)
class InMemory:
    data: Array
    sfreq: float
    tmin: float
    channels: tuple[str | int, ...]

    def index(self, channel: str | int) -> int:
        if channel in self.channels:
            return self.channels.index(channel)
        if channel in range(len(self.channels)):
            return int(channel)
        known = map(str, self.channels)
        raise InputError(f"There is no channel {channel!r}. {suggestion(channel, known)}")


def as_signals(given: Any, sfreq: float | None, name: str, axes: tuple[str, ...]) -> InMemory:
    """An array with these `axes`, or an MNE object. `name` is the argument's, for messages."""
    tmin = 0.0
    channels = ()
    if hasattr(given, "get_data"):
        _refuse_marked_faults(given, name)
        if sfreq not in (None, given.info["sfreq"]):
            raise InputError(f"{name}: is at {given.info['sfreq']:g} Hz. Leave out sfreq.")
        sfreq = given.info["sfreq"]
        tmin = given.times[0]
        channels = tuple(given.ch_names)
        given = given.get_data()
        if "channels" not in axes and given.ndim == 3:
            if len(channels) > 1:
                raise InputError(f"{name}: has {len(channels)} channels. Pick one.")
            given = given[:, 0]
    data = np.asarray(given, dtype=float)
    if sfreq is None or not sfreq > 0:
        raise InputError(f"{name}: an array needs sfreq, its sampling rate in Hz.")
    if data.ndim != len(axes) or data.size == 0:
        raise InputError(f"{name}: has shape {data.shape}, but must be {' × '.join(axes)}.")
    if not np.isfinite(data).all():
        raise InputError(f"{name}: has NaN or infinite samples. Leave those parts out.")
    return InMemory(data, float(sfreq), float(tmin), channels or tuple(range(data.shape[-2])))


def _refuse_marked_faults(instance: Any, name: str) -> None:
    if bad := instance.info["bads"]:
        raise InputError(f"{name}: marks {listing(bad)} as bad. Drop or interpolate them.")
    is_raw = hasattr(instance, "first_samp")
    if is_raw and any(text.upper().startswith("BAD") for text in instance.annotations.description):
        raise InputError(
            f"{name}: has BAD spans. Crop them, or use the workflow, which skips them."
        )
