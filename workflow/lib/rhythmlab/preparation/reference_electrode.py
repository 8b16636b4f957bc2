"""The electrode that a file was recorded against. Its potential is 0 V, which is no fault."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Continuous, R, Reader, Trials, end_to_end, with_reader_changed
from rhythmlab.preparation.channels import brain_channels, find_channel
from rhythmlab.preparation.names import is_scalp_cap

_N_GLIMPSES = 8
_PIECE_SAMPLES = 1 << 20
_NEAR_ZERO = 0.05
"""Of the other channels' standard deviation. A format's coarse steps may not hit 0 exactly."""


def with_reference_electrode(recording: R, electrode: str | None) -> R:
    """The recording with a channel of zeros for this electrode, if it has no channel for it."""
    if not electrode or find_channel(recording, electrode):
        return recording
    described = Counter(
        (recording.kind_of(name), recording.unit_of(name))
        for name in brain_channels(recording) or recording.channels
    )
    kind, unit = described.most_common(1)[0][0]
    header: dict[str, Any] = {
        "channels": (*recording.channels, electrode),
        "kinds": (*recording.kinds, kind),
        "units": (*recording.units, unit),
    }
    if isinstance(recording, Continuous) and recording.rates_hz:
        header["rates_hz"] = (*recording.rates_hz, min(recording.rates_hz))
    return _with_zeros(recording, len(recording.channels), **header)


def held_at_zero(recording: R, channel: str) -> R:
    """The recording with exact zeros on this channel, whatever the file stored there."""
    return _with_zeros(recording, recording.channels.index(channel)) if channel else recording


def check_is_silent(recording: Continuous | Trials, channel: str) -> None:
    if len(_values(end_to_end(recording), channel)) > 2:
        raise InputError(
            f"{recording.path}: {channel} holds a signal, so it is not this file's reference. "
            "Remove prepare.reference_electrode."
        )


def stored_as_zeros(
    recording: Continuous | Trials, members: Sequence[str], marked_bad: Collection[str]
) -> str:
    """The one electrode of a cap that holds only zeros, and so was its reference. Else empty."""
    signals = end_to_end(recording)
    candidates = [name for name in members if name not in marked_bad]
    zeros = _only_zeros(signals, candidates) if len(candidates) > 1 else []
    if len(zeros) == 1 and is_scalp_cap(members):
        warn(
            f"{recording.path}: {zeros[0]} holds only zeros, so it is taken for the electrode that "
            "the file was recorded against, and counts as 0 V in the new reference. If it is a "
            "dead channel, list it in the sheet's bad_channels."
        )
        return zeros[0]
    if zeros:
        warn(
            f"{recording.path}: there are only zeros on {listing(zeros)}, which the new reference "
            "leaves out. If the file was recorded against such an electrode, it belongs in the "
            "reference: name it in prepare.reference_electrode."
        )
    return ""


def _only_zeros(signals: Continuous, channels: Sequence[str]) -> list[str]:
    """A few seconds rule out nearly every channel, so only the others are read whole."""
    picks = [signals.channels.index(name) for name in channels]
    length = min(round(signals.sfreq), signals.n_samples)
    starts = np.linspace(0, signals.n_samples - length, _N_GLIMPSES).astype(int)
    glimpses = np.array([signals.read(picks, start, start + length) for start in starts])
    glimpses = np.nan_to_num(glimpses, posinf=0, neginf=0)
    limit = _NEAR_ZERO * np.median(glimpses.std(axis=2))
    is_quiet = np.abs(glimpses).max(axis=(0, 2)) < limit
    quiet = [name for name, is_so in zip(channels, is_quiet, strict=True) if is_so]
    return [name for name in quiet if len(_values(signals, name)) == 1]


def _values(signals: Continuous, channel: str) -> Array:
    """The different finite values that a channel holds; only some of them, if over two."""
    values = np.empty(0)
    pick = signals.channels.index(channel)
    for start in range(0, signals.n_samples, _PIECE_SAMPLES):
        (trace,) = signals.read([pick], start, min(start + _PIECE_SAMPLES, signals.n_samples))
        values = np.union1d(values, trace[np.isfinite(trace)])
        if len(values) > 2:
            break
    return values


def _with_zeros(recording: R, zero_pick: int, **header: Any) -> R:
    def change(read: Reader) -> Reader:
        def read_with_zeros(picks: Sequence[int], start: int, stop: int) -> Array:
            data = np.zeros((len(picks), stop - start))
            if others := [place for place, pick in enumerate(picks) if pick != zero_pick]:
                data[others] = read([picks[place] for place in others], start, stop)
            return data

        return read_with_zeros

    return with_reader_changed(recording, change, **header)
