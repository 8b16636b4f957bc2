"""A spike's waveform in its own electrode's LFP."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import listing, warn
from rhythmlab.io.recording import Signals
from rhythmlab.methods.bridging import SETTLING_WIDTHS, bridged
from rhythmlab.studies.phase_coding.params import Partners
from rhythmlab.studies.phase_coding.recording.units import Unit


class Bridges:
    def __init__(self, units: Iterable[Unit], recording: Signals, settings: Partners) -> None:
        """An electrode that has no channel of its name may be the one that `pairs` gives it."""
        trains, paired = (
            defaultdict(list),
            {name.casefold(): lfp for name, lfp in settings.pairs.items()},
        )
        for unit in units if settings.bridge_ms else ():
            channel = unit.electrode
            if channel not in recording.channels and channel.casefold() in paired:
                channel = recording.channels[
                    recording.channel_index(paired[channel.casefold()], "params.pairs")
                ]
            trains[channel].append(unit.times_s * recording.sfreq)
        self._samples = {name: np.sort(np.concatenate(own)) for name, own in trains.items()}
        self._edges = np.array(settings.bridge_ms or (0, 0)) * recording.sfreq / 1e3
        self.reach = int(SETTLING_WIDTHS * np.ptp(self._edges))
        """In samples."""

    def over(self, trace: Array, first: int, electrodes: Iterable[str]) -> Array:
        """A trace that begins at sample `first`, with any bridges over these electrodes' spikes."""
        ends = [first - self.reach, first + len(trace) + self.reach]
        trains = [self._samples[name] for name in electrodes if name in self._samples]
        if not trains:
            return trace
        near = np.concatenate([own[slice(*own.searchsorted(ends))] for own in trains])
        return bridged(trace, near - first + self._edges[0], float(np.ptp(self._edges)))


def warn_of_leakage(path: Path, names: Sequence[str], settings: Partners) -> None:
    """`names` are set against the electrode that they were recorded on."""
    if names:
        remedy = (
            "The bridges lessen that, but what outlasts them remains"
            if settings.bridge_ms
            else "Use another electrode, or set params.bridge_ms, as in [-2, 6]"
        )
        warn(
            f"{path}: some spikes are set against their own electrode's LFP "
            f"({listing(names, 4)}). A spike's waveform leaks into that LFP and fakes locking, "
            f"above all at high frequencies. {remedy}."
        )
