"""The verdicts. For simulated data, this is the only stage that sees what was planted."""

from collections.abc import Iterator

import numpy as np

from rhythmlab.job import Job
from rhythmlab.report.ledger import planted_truth, save_claims
from rhythmlab.report.statistics import Statistic


def run(job: Job) -> None:
    found = job.table("statistics").set_index("name")
    values = found["value"].to_dict()
    derived = []
    for name, measure in (
        ("fast_ppc", "synchrony.fast.{}.ppc"),
        ("coupling", "coupling.{}.modulation_percent"),
        ("fast_pdi", "coding.fast.{}.object1.pdi"),
    ):
        near, far = measure.format("main" if name == "fast_pdi" else "near"), measure.format("far")
        if values.get(near, 0) > 0 and far in values:
            derived.append(
                Statistic(f"far_over_near.{name}", "", values[far] / values[near], found["n"][far])
            )
    save_claims(job, [*derived, *(_against_truth(job, values) if job.simulated else ())])


def _against_truth(job: Job, values: dict[str, float]) -> Iterator[Statistic]:
    planted = next(iter(planted_truth(job).values()))["planted"]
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
