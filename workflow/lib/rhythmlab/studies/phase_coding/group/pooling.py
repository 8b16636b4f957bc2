"""The sites of all sessions together."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Array


class Pool:
    """A row for each site of every session, and a way to each site's results."""

    def __init__(self, analyses: Analyses) -> None:
        self._analyses = analyses
        frames = [bundle["sites"].assign(recording=name) for name, bundle in analyses.items()]
        self.sites = pd.concat(frames).rename_axis("number").reset_index()

    def get(self, name: str, among: pd.Index | None = None) -> tuple[pd.DataFrame, Array]:
        """The sites that have this result, and its values with sites as the first axis."""
        sites = self.sites if among is None else self.sites.loc[among]
        has_result = np.zeros(len(sites), dtype=bool)
        values = []
        for row, site in enumerate(sites.itertuples()):
            analysis = self._analyses[site.recording]
            key = f"{site.number}/{name}"
            if key in analysis:
                has_result[row] = True
                values.append(analysis[key])
        return sites[has_result], np.array(values)

    def values(self, name: str, among: pd.Index | None = None) -> Array:
        """As `get`, without the sites."""
        return self.get(name, among)[1]

    def informative(self, level: float) -> pd.Index:
        """The sites whose rate in the delay tells of every object that the trials have."""
        sites, p = self.get("rate_p")
        if sites.empty:
            return sites.index
        p_in_delay = p[..., -1]  # sites × objects
        is_tested = np.isfinite(p_in_delay)
        passes = ~is_tested | (p_in_delay < level) | (level == 1)
        return sites.index[is_tested.any(axis=1) & passes.all(axis=1)]


def mean_and_sem(values: Array) -> tuple[Array, Array]:
    """Over the first axis, without the NaN."""
    flat = pd.DataFrame(values.reshape(len(values), -1))
    mean = flat.mean().to_numpy().reshape(values.shape[1:])
    sem = flat.sem().to_numpy().reshape(values.shape[1:])
    return mean, sem


SITE = {
    "recording": "The recording's id",
    "site": "The electrode whose units are pooled, or else a unit",
}
OBJECT = {"object": "1 for the first object, 2 for the second"}
FREQUENCY = {"freq_hz": "Frequency"}
TIME = {"time_s": "Seconds from the first object; a window's centre"}
PHASE = {"phase_rad": "Centre of the phase bin; 0 is the LFP's peak"}
N_SITES = {"n_sites": "Sites behind the value"}
DISTANCE = {"distance": "`near` for `distance_mm`, `far` for `far_distance_mm`"}
