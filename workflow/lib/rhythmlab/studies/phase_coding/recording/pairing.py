"""Which electrode's LFP goes with a site's spikes."""

import numpy as np

from rhythmlab.errors import InputError, suggestion
from rhythmlab.studies.phase_coding.params import Sites
from rhythmlab.studies.phase_coding.recording.session import Session

_TOLERANCE = 0.25


class Pairing:
    def __init__(self, session: Session, settings: Sites) -> None:
        self._session, self._settings = session, settings
        recording = session.recording
        table = recording.electrodes
        placed = {} if table is None else dict(table[["x", "y", "z"]].dropna().iterrows())
        self._positions = {str(name).casefold(): row.to_numpy() for name, row in placed.items()}
        for site in settings.pairs:
            if site not in {*session.spikes, *session.electrodes}:
                raise InputError(
                    f"{recording.path}: has no electrode '{site}', which params.pairs names. "
                    + suggestion(site, session.electrodes)
                )
        is_obvious = settings.distance_mm == 0 or len(session.electrodes) == 2
        if not (self._positions or settings.pairs or is_obvious):
            raise InputError(
                f"{recording.path}: has no electrode positions to find neighbours by. Name an "
                "electrodes table in the sheet, list params.pairs, or set params.distance_mm to 0 "
                "to use each site's own LFP."
            )

    def near(self, site: str) -> str:
        """Empty if there is no usable electrode at that distance."""
        session, settings = self._session, self._settings
        if settings.pairs:
            named = [settings.pairs[site]] if site in settings.pairs else []
            indices = [session.recording.channel_index(name, "params.pairs") for name in named]
            return self._first_usable([session.recording.channels[index] for index in indices])
        if settings.distance_mm == 0:
            return self._first_usable([site])
        if not self._positions:
            return self._first_usable([name for name in session.electrodes if name != site])
        return self._at(site, settings.distance_mm)

    def far(self, site: str) -> str:
        return self._at(site, self._settings.far_distance_mm)

    def distance_mm(self, first: str, second: str) -> float:
        ends = [
            self._positions.get(name.casefold(), np.full(3, np.nan)) for name in (first, second)
        ]
        return float(np.linalg.norm(ends[0] - ends[1]))

    def _at(self, site: str, wanted_mm: float) -> str:
        """The best match; of equal ones, the first in the file."""
        misses = {
            name: round(abs(self.distance_mm(site, name) / wanted_mm - 1), 6)
            for name in self._session.electrodes
        }
        close = [name for name, miss in misses.items() if miss <= _TOLERANCE]
        return self._first_usable(sorted(close, key=misses.__getitem__))

    def _first_usable(self, names: list[str]) -> str:
        return next((name for name in names if self._session.lfp(name) is not None), "")
