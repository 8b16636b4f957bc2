"""How much of each effect is left at the far electrode."""

from collections.abc import Iterator
from itertools import product

import pandas as pd

from rhythmlab.report.statistics import Statistic


def far_over_near(statistics: pd.DataFrame) -> Iterator[Statistic]:
    """Each effect at the far electrode over that at the near one, where that is positive."""
    rows = statistics.set_index("name")
    values = rows["value"]
    n = rows["n"]
    for name, near, far in (
        ("fast_ppc", "synchrony.fast.near.ppc", "synchrony.fast.far.ppc"),
        ("coupling", "coupling.near.modulation_percent", "coupling.far.modulation_percent"),
        ("fast_pdi", "coding.fast.main.object1.pdi", "coding.fast.far.object1.pdi"),
    ):
        if values.get(near, 0) > 0 and far in values:
            yield Statistic(f"far_over_near.{name}", "", values[far] / values[near], n[far])
    for band, number in product(("slow", "fast"), (1, 2)):
        near = f"coding.{band}.main.object{number}.pdi"
        far = f"coding.{band}.far.object{number}.pdi"
        if values.get(near, 0) > 0 and far in values:
            share, low, high = rows.loc[far, ["value", "ci_low", "ci_high"]] / values[near]
            yield Statistic(f"far_over_near.{band}_pdi{number}", "", share, n[far], low, high)
