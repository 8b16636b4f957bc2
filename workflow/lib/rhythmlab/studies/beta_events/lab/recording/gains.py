"""One threshold for two files takes their gains to be equal. This checks that."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Analysis
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.preparation.names import channel_key

_FLANKS_HZ = ((2, 7), (35, 45))
_GAIN_STEP = 1.5
"""On one channel."""
_SHARED_GAIN_STEP = 1.15
"""On the median channel. That already doubles the rate of one file over the other."""


def check_gains_alike(recording: str, levels: Analyses) -> None:
    """Sets a recording against those of its subject that come before it in the sheet."""
    names = list(levels)
    flanks = _flank_levels(levels[recording])
    units = _by_channel(levels[recording], "units")
    for other in names[: names.index(recording)]:
        other_flanks = _flank_levels(levels[other])
        other_units = _by_channel(levels[other], "units")
        shared = flanks.index.intersection(other_flanks.index)
        if shared.empty or any(other_units.get(key, unit) != unit for key, unit in units.items()):
            raise InputError(
                f"{other} and {recording}: are one subject's, but differ in their channels' names "
                "or units, and so cannot share a threshold. Make them match, or set "
                "params.threshold_scope to `recording`."
            )
        ratios = np.sqrt(flanks.loc[shared] / other_flanks.loc[shared])
        is_stepped = (ratios > _GAIN_STEP).all(axis=1) | (ratios < 1 / _GAIN_STEP).all(axis=1)
        usual = ratios.median()
        is_stepped |= (usual > _SHARED_GAIN_STEP).all() or (usual < 1 / _SHARED_GAIN_STEP).all()
        if is_stepped.any():
            channels = shared[is_stepped].map(_by_channel(levels[other], "channels"))
            warn(
                f"{recording}: is {ratios[is_stepped].median(axis=None):.2g} times as large as "
                f"{other} both below and above the band, on {listing(channels, 4)}. "
                "If that is a change of gain or of contact, their shared threshold turns it into a "
                "difference in bursts. `threshold_scope: recording` is free of it."
            )


def _keys(levels: Analysis) -> list[str]:
    return ["-".join(channel_key(name)) for name in levels["about"]["channels"]]


def _by_channel(levels: Analysis, item: str) -> dict[str, str]:
    return dict(zip(_keys(levels), levels["about"][item], strict=True))


def _flank_levels(levels: Analysis) -> pd.DataFrame:
    """Channels × the median density below and above the band."""
    freqs_hz = levels["freqs_hz"]
    seconds = levels["seconds"]
    total_s = seconds.sum(axis=1, keepdims=True).clip(1e-9)
    density = np.einsum("ck,ckf->cf", seconds, levels["density"]) / total_s
    flanks = [
        np.median(density[:, (freqs_hz >= low_hz) & (freqs_hz <= high_hz)], axis=1)
        for low_hz, high_hz in _FLANKS_HZ
        if low_hz < freqs_hz[-1]
    ]
    table = pd.DataFrame(np.transpose(flanks), _keys(levels))
    return table[seconds.any(axis=1) & ~table.index.duplicated()]
