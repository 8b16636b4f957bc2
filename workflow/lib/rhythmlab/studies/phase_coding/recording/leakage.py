"""A spike's waveform in its own electrode's LFP."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import listing, warn
from rhythmlab.methods.spike_locking import bridged
from rhythmlab.studies.phase_coding.params import Partners
from rhythmlab.studies.phase_coding.recording.units import Unit


class Bridges:
    def __init__(self, units: Iterable[Unit], sfreq: float, settings: Partners) -> None:
        trains = defaultdict(list)
        for unit in units if settings.bridge_ms else ():
            trains[unit.electrode].append(unit.times_s * sfreq)
        self._samples = {name: np.sort(np.concatenate(own)) for name, own in trains.items()}
        self._edges = np.array(settings.bridge_ms or (0, 0)) * sfreq / 1e3
        self.reach = int(np.ptp(self._edges))
        """In samples."""

    def over(self, trace: Array, first: int, electrodes: Iterable[str]) -> Array:
        """A trace that begins at sample `first`, with any bridges over these electrodes' spikes."""
        for name in filter(self._samples.__contains__, electrodes):
            samples = self._samples[name]
            near = samples[
                slice(
                    *samples.searchsorted(
                        [first - self.reach - 1, first + len(trace) + self.reach + 1]
                    )
                )
            ]
            trace = bridged(
                trace, *(np.ceil(near - first + edge).astype(int) for edge in self._edges)
            )
        return trace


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
