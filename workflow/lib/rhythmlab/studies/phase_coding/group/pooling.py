"""The sites of all sessions together."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Array


class Pool:
    def __init__(self, analyses: Analyses) -> None:
        self._analyses = analyses
        frames = [bundle["sites"].assign(recording=name) for name, bundle in analyses.items()]
        self.sites = pd.concat(frames).rename_axis("number").reset_index()

    def get(self, name: str, among: pd.Index | None = None) -> tuple[pd.DataFrame, Array]:
        """The sites that have this result, and its values with sites as the first axis."""
        sites = self.sites if among is None else self.sites.loc[among]
        stored = [(self._analyses[s.recording], f"{s.number}/{name}") for s in sites.itertuples()]
        has_it = np.array([key in bundle for bundle, key in stored], dtype=bool)
        return sites[has_it], np.array([bundle[key] for bundle, key in stored if key in bundle])

    def informative(self, level: float) -> pd.Index:
        """The sites whose rate in the delay tells of every object that the trials have."""
        sites, p = self.get("rate_p")
        if sites.empty:
            return sites.index
        tested = np.isfinite(p[..., -1])
        return sites.index[
            tested.any(axis=1) & (~tested | (p[..., -1] < level) | (level == 1)).all(axis=1)
        ]


def mean_and_sem(values: Array) -> tuple[Array, Array]:
    """Over the first axis, without the NaN."""
    flat = pd.DataFrame(values.reshape(len(values), -1))
    return flat.mean().to_numpy().reshape(values.shape[1:]), flat.sem().to_numpy().reshape(
        values.shape[1:]
    )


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
