"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.report.statistics import Statistic


def against_truth(truth: Analyses, values: pd.Series) -> Iterator[Statistic]:
    planted = next(iter(truth.values()))["planted"]
    has_fast = planted["fast_uv"] > 0
    coding = planted["fast_coding"] * (planted["tuning"] > 0 and has_fast)
    second_deg = planted["first_phase_deg"] + planted["order_deg"]
    for name, value in (
        ("coding", coding),
        ("tuning", planted["tuning"]),
        ("first_deg", planted["first_phase_deg"]),
        ("second_deg", second_deg),
        ("order_deg", planted["order_deg"]),
        ("order_size", abs(planted["order_deg"])),
        ("locking", planted["locking"] * has_fast),
        ("coupling", planted["coupling"] * (has_fast and planted["slow_uv"] > 0)),
        ("decay_mm", planted["decay_mm"] or np.inf),
        ("error_loss", planted["error_loss"] * (planted["correct_share"] < 1)),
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
