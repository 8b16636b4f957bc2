"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.report.statistics import Statistic


def against_truth(truth: Analyses, values: pd.Series) -> Iterator[Statistic]:
    """What was planted, and how far from it each phase was found. `values` is by statistic."""
    planted = next(iter(truth.values()))["planted"]
    # An effect is absent if what would carry it is.
    has_fast = planted["fast_uv"] > 0
    has_slow = planted["slow_uv"] > 0
    is_tuned = planted["tuning"] > 0
    has_errors = planted["correct_share"] < 1
    second_deg = planted["first_phase_deg"] + planted["order_deg"]
    for name, value in (
        ("coding", planted["fast_coding"] if is_tuned and has_fast else 0.0),
        ("tuning", planted["tuning"]),
        ("first_deg", planted["first_phase_deg"]),
        ("second_deg", second_deg),
        ("order_deg", planted["order_deg"]),
        ("order_size", abs(planted["order_deg"])),
        ("locking", planted["locking"] if has_fast else 0.0),
        ("coupling", planted["coupling"] if has_fast and has_slow else 0.0),
        ("decay_mm", planted["decay_mm"] or np.inf),
        ("error_loss", planted["error_loss"] if has_errors else 0.0),
    ):
        yield Statistic(f"planted.{name}", "", value, 1)
    for name, statistic, true_rad in (
        ("first", "coding.fast.main.object1.phase_rad", np.radians(planted["first_phase_deg"])),
        ("second", "coding.fast.main.object2.phase_rad", np.radians(second_deg)),
        ("order", "coding.fast.main.order_rad", np.radians(planted["order_deg"])),
        ("locking", "synchrony.fast.near.preferred_phase_rad", planted["fast_locking_rad"]),
        ("coupling", "coupling.near.phase_rad", planted["coupling_rad"]),
    ):
        error_rad = np.angle(np.exp(1j * (values.get(statistic, np.nan) - true_rad)))
        yield Statistic(f"planted.{name}_error_deg", "", float(np.degrees(abs(error_rad))), 1)
