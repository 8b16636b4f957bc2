"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.methods.intervals import binomial_p
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.phase_coding.lab.simulation import settings as names


def against_truth(truth: Analyses, units: pd.DataFrame, peaks: pd.DataFrame) -> Iterator[Statistic]:
    """How much of what was planted was found, and how often something that was not."""
    planted = next(iter(truth.values()))["planted"]
    tested = units.dropna(subset="p")
    is_locked = tested["unit"].isin([names.AT_PEAK, names.AT_TROUGH]) & (planted["plv"] > 0)
    is_nested = (peaks["electrode"] == names.NESTED) & (planted["coupling_depth"] > 0)
    is_sharp = peaks["electrode"] == names.SHARP
    locked = tested[is_locked]
    nested = peaks[is_nested]
    sharp = peaks[is_sharp]
    planted_rad = np.where(locked["unit"] == names.AT_TROUGH, np.pi, 0.0)
    error_rad = locked["phase_rad"].astype(float) - planted_rad
    is_fading = units["unit"] == names.FADING
    measures = {
        "locked_percent": 100 * (locked["p"] <= 0.05),
        "frequency_error_hz": (locked["freq_hz"] - names.THETA_HZ).abs(),
        "phase_error_deg": np.degrees(np.arccos(np.cos(error_rad))),
        "plv_error": locked["plv"] - planted["plv"],
        "coupled_percent": 100 * (nested["verdict"] == "coupled"),
        "slow_error_hz": (nested["phase_hz"] - names.THETA_HZ).abs(),
        "fast_error_hz": (nested["amplitude_hz"] - names.GAMMA_HZ).abs(),
        "harmonics_percent": 100 * (sharp["verdict"] == "harmonics"),
        "fading_flagged_percent": 100 * (units["stability"][is_fading] != "stable"),
        "others_flagged_percent": 100 * (units["stability"][~is_fading] != "stable"),
    }
    for name, values in measures.items():
        if len(values):
            yield Statistic(f"planted.{name}", "", values.mean(), len(values))
    for name in ("plv", "coupling_depth"):
        yield Statistic(f"planted.{name}", "", planted[name], len(truth))
    p_of_nulls = pd.concat([tested["p"][~is_locked], peaks["p"][~is_nested & ~is_sharp]])
    n_false = int((p_of_nulls <= 0.05).sum())
    p = float(binomial_p(n_false, len(p_of_nulls), 0.05))
    yield Statistic("planted.n_false", "", n_false, len(p_of_nulls), p=p)
