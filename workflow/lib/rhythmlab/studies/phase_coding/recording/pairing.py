"""Which electrode's LFP goes with another's spikes."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from rhythmlab.errors import InputError, suggestion, warn
from rhythmlab.io.recording import Signals
from rhythmlab.studies.phase_coding.params import Partners

_TOLERANCE = 0.25


class Pairing:
    def __init__(
        self,
        recording: Signals,
        electrodes: Sequence[str],
        spiking: Iterable[str],
        settings: Partners,
        is_usable: Callable[[str], bool],
    ) -> None:
        """`electrodes` are those with an LFP."""
        self._path = recording.path
        self._electrodes = electrodes
        self._settings = settings
        self._is_usable = is_usable
        table = recording.electrodes
        placed = {} if table is None else dict(table[["x", "y", "z"]].dropna().iterrows())
        self._positions = {str(name).casefold(): row.to_numpy() for name, row in placed.items()}
        known = {name.casefold(): name for name in (*spiking, *electrodes)}
        for name in settings.pairs:
            if name.casefold() not in known:
                raise InputError(
                    f"{recording.path}: has no electrode '{name}', which params.pairs names. "
                    + suggestion(name, known.values())
                )
        self._pairs = {
            name.casefold(): recording.channels[recording.channel_index(lfp, "params.pairs")]
            for name, lfp in settings.pairs.items()
        }

    def require(self, *, may_go_on: bool = False) -> None:
        """That the user has said how to pair."""
        if self._positions or self._pairs or self._settings.distance_mm == 0:
            return
        problem = (
            f"{self._path}: has no electrode positions to find neighbours by. Name an "
            "electrodes table in the sheet, list params.pairs, or set params.distance_mm to 0 "
            "to use each site's own LFP."
        )
        if not may_go_on:
            raise InputError(problem)
        warn(f"{problem} Until then nothing is paired.")

    def near(self, electrode: str) -> str:
        """Empty if it has no usable partner."""
        if self._pairs:
            return self._first_usable([self._pairs.get(electrode.casefold(), "")])
        if self._settings.distance_mm == 0:
            return self._first_usable([electrode])
        return self.at(electrode, self._settings.distance_mm)

    def distance_mm(self, first: str, second: str) -> float:
        ends = [
            self._positions.get(name.casefold(), np.full(3, np.nan)) for name in (first, second)
        ]
        return float(np.linalg.norm(ends[0] - ends[1]))

    def at(self, electrode: str, wanted_mm: float) -> str:
        """The best match; of equal ones, the first in the file."""
        misses = {
            name: round(abs(self.distance_mm(electrode, name) / wanted_mm - 1), 6)
            for name in self._electrodes
        }
        close = [name for name, miss in misses.items() if miss <= _TOLERANCE]
        return self._first_usable(sorted(close, key=misses.__getitem__))

    def _first_usable(self, names: list[str]) -> str:
        return next(
            (name for name in names if name in self._electrodes and self._is_usable(name)), ""
        )
