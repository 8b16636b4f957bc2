"""Coding with sessions, and then subjects, as the sample. A session's sites share their trials."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from rhythmlab.arrays import Streams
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
    subjects = units_of(sheet)
    for variant in ("main", "equalised"):
        sites, information = pool.get(VARIANTS[variant], chosen)
        if sites.empty:
            continue
        own, levels = information[:, :, KEY], {"sessions": sites["recording"]}
        if (sheet["subject"] != "").any():
            levels["subjects"] = sites["recording"].map(subjects)
        for level, units in levels.items():
            sums = (
                pd.DataFrame(own.reshape(len(own), -1)).groupby(units.to_numpy()).sum(min_count=1)
            )
            summed = sums.to_numpy().reshape(-1, *own.shape[1:])
            optimum, _ = phase_tuning(
                summed, np.array(freqs.key_hz()), draws, partial(streams, variant, level)
            )
            for name, freq_hz in zip(("slow", "fast"), freqs.key_hz(), strict=True):
                rows = optimum[optimum["freq_hz"] == freq_hz] if len(optimum) else optimum
                yield from _rows(f"coding.{name}.{variant}", level, rows)


def _rows(prefix: str, level: str, optima: pd.DataFrame) -> Iterator[Statistic]:
    """`n_sites` counts the units."""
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
