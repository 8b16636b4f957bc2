"""A spike's waveform in its own electrode's LFP."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import listing, warn
from rhythmlab.io.recording import Signals
from rhythmlab.methods.bridging import SETTLING_WIDTHS, bridged
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.studies.phase_coding.params import Partners
from rhythmlab.studies.phase_coding.recording.units import Unit


class Bridges:
    def __init__(self, units: Iterable[Unit], recording: Signals, settings: Partners) -> None:
        trains = defaultdict(list)
        if settings.bridge_ms:
            for unit in units:
                trains[_channel_of(unit, recording, settings)].append(
                    unit.times_s * recording.sfreq
                )
        self._spikes = {name: np.sort(np.concatenate(parts)) for name, parts in trains.items()}
        """By channel, in samples."""
        self._edges = np.array(settings.bridge_ms or (0, 0)) * recording.sfreq / 1e3
        self.reach = int(SETTLING_WIDTHS * np.ptp(self._edges))
        """In samples."""

    def over(self, trace: Array, first: int, electrodes: Iterable[str]) -> Array:
        """A trace that begins at sample `first`, with any bridges over these electrodes' spikes."""
        ends = [first - self.reach, first + len(trace) + self.reach]
        trains = [self._spikes[name] for name in electrodes if name in self._spikes]
        if not trains:
            return trace
        near = np.concatenate([train[slice(*train.searchsorted(ends))] for train in trains])
        return bridged(trace, near - first + self._edges[0], float(np.ptp(self._edges)))


def _channel_of(unit: Unit, recording: Signals, settings: Partners) -> str:
    """An electrode that has no channel of its name may be the one that `pairs` gives it."""
    if unit.electrode not in recording.channels:
        for name, lfp in settings.pairs.items():
            if name.casefold() == unit.electrode.casefold():
                return recording.channels[recording.channel_index(lfp, "params.pairs")]
    return unit.electrode


def warn_of_leakage(path: Path, names: Sequence[str], settings: Partners) -> None:
    """`names` are set against the electrode that they were recorded on."""
    if not names:
        return
    if settings.bridge_ms:
        remedy = "The bridges lessen that, but what outlasts them remains"
    else:
        remedy = "Use another electrode, or set params.bridge_ms, as in [-2, 6]"
    warn(
        f"{path}: some spikes are set against their own electrode's LFP "
        f"({listing(names, 4)}). A spike's waveform leaks into that LFP and fakes locking, "
        f"above all at high frequencies. {remedy}."
    )


def warn_of_spikes_in_reference(prepared: Prepared[Any], units: Iterable[Unit]) -> None:
    if not prepared.reference.referred:
        return
    spiking = {unit.electrode for unit in units}
    members = [name for name in prepared.reference.members if name not in prepared.faults]
    if shared := [name for name in members if name in spiking]:
        warn(
            f"{prepared.signals.path}: the reference takes in {listing(shared, 4)}, on which units "
            "were recorded. A share of their waveforms and of their local LFP is then in every "
            "signal, and can fake locking. To avoid that, list other channels in prepare.reference."
        )
