"""Coding with sessions, and then subjects, as the sample. A session's sites share their trials."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array, Streams
from rhythmlab.design.units import units_of
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.phase_coding.group.coding import VARIANTS, phase_tuning
from rhythmlab.studies.phase_coding.group.pooling import Pool
from rhythmlab.studies.phase_coding.params import Frequencies, Resampling
from rhythmlab.studies.phase_coding.recording.site_phases import KEY


def nested_statistics(
    pool: Pool,
    chosen: pd.Index,
    sheet: pd.DataFrame,
    freqs: Frequencies,
    draws: Resampling,
    streams: Streams,
) -> Iterator[Statistic]:
    """The tests of coding again, with the sites of each session, or subject, summed."""
    subjects = units_of(sheet)
    key_hz = np.array(freqs.key_hz())
    for variant in ("main", "equalised"):
        sites, information = pool.get(VARIANTS[variant], chosen)
        if sites.empty:
            continue
        levels = {"sessions": sites["recording"]}
        if (sheet["subject"] != "").any():
            levels["subjects"] = sites["recording"].map(subjects)
        for level, labels in levels.items():
            summed = _sum_by_label(information[:, :, KEY], labels)
            optima, _ = phase_tuning(summed, key_hz, draws, partial(streams, variant, level))
            if optima.empty:
                continue
            for name, freq_hz in zip(("slow", "fast"), freqs.key_hz(), strict=True):
                at_frequency = optima[optima["freq_hz"] == freq_hz]
                yield from _statistics(f"coding.{name}.{variant}", level, at_frequency)


def _sum_by_label(values: Array, labels: pd.Series) -> Array:
    """Along the first axis. A sum is NaN only where all of its terms are."""
    flat = pd.DataFrame(values.reshape(len(values), -1))
    sums = flat.groupby(labels.to_numpy()).sum(min_count=1)
    return np.asarray(sums.to_numpy().reshape(-1, *values.shape[1:]))


def _statistics(prefix: str, level: str, optima: pd.DataFrame) -> Iterator[Statistic]:
    """Here `n_sites` counts the sessions, or the subjects."""
    for row in optima.itertuples():
        yield Statistic(
            f"{prefix}.object{row.object}.pdi_over_{level}",
            f"Phase-dependent information; n counts {level}",
            row.pdi,
            row.n_sites,
            p=row.p_rotated,
            test=f"Phase bins rotated within {level}",
            origin="added",
        )
    if len(optima) == 2:
        yield Statistic(
            f"{prefix}.order_over_{level}_rad",
            f"How much later in the cycle the second object is best encoded; n counts {level}",
            optima["later_rad"].iloc[0],
            optima["n_sites"].min(),
            p=optima["p_order_jackknife"].iloc[0],
            test=f"Jackknife t over {level}, two-sided",
            origin="added",
        )
