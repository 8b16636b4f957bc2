"""How much of each effect is left at the far electrode."""

from collections.abc import Iterator
from itertools import product

import pandas as pd

from rhythmlab.report.statistics import Statistic


def far_over_near(statistics: pd.DataFrame) -> Iterator[Statistic]:
    values, n = (statistics.set_index("name")[column] for column in ("value", "n"))
    for name, measure in (
        ("fast_ppc", "synchrony.fast.{}.ppc"),
        ("coupling", "coupling.{}.modulation_percent"),
        ("fast_pdi", "coding.fast.{}.object1.pdi"),
    ):
        near, far = measure.format("main" if name == "fast_pdi" else "near"), measure.format("far")
        if values.get(near, 0) > 0 and far in values:
            yield Statistic(f"far_over_near.{name}", "", values[far] / values[near], n[far])
    rows = statistics.set_index("name")
    for band, number in product(("slow", "fast"), (1, 2)):
        near, far = (f"coding.{band}.{own}.object{number}.pdi" for own in ("main", "far"))
        if values.get(near, 0) > 0 and far in values:
            share, *ends = rows.loc[far, ["value", "ci_low", "ci_high"]] / values[near]
            yield Statistic(f"far_over_near.{band}_pdi{number}", "", share, n[far], *ends)
