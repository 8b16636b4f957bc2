"""Each number that a paper prints, beside ours. The numbers are declared in resources/published."""

import math
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, Literal

import pandas as pd
import yaml
from scipy.special import stdtrit

from rhythmlab.io.results import TableSpec
from rhythmlab.project import RESOURCES
from rhythmlab.report.statistics import rows_by_name
from rhythmlab.settings import Settings

PUBLISHED = TableSpec(
    "published",
    "Each number that the paper prints of this dataset, beside ours.",
    {
        "quantity": "What it is, with its unit",
        "published": "As printed",
        "obtained": "Ours, in the same unit; n/a if the dataset lacks what it needs",
        "agrees": "Whether ours rounds to the printed number, or that lies within our random draws",
        "source": "Where the paper prints it",
        "tolerance": "Half of the last printed digit that counts",
        "draws_low": "For a number from random draws, the lower end of the middle 95% of ours",
        "draws_high": "The upper end",
        "note": "What is known of a difference, or of how ours was read",
    },
)


class Printed(Settings):
    quantity: str
    published: str
    """Text, so that its last digit gives its precision. An approximate 20 is written `2e1`."""
    statistic: str
    part: Literal["value", "p", "n", "sem"] = "value"
    scale: float = 1
    draws: tuple[str, str] | None = None
    """The statistics that bound the spread of our own random draws."""
    source: str
    note: str = ""


def published_table(name: str, statistics: pd.DataFrame) -> pd.DataFrame:
    declared = yaml.safe_load(
        (RESOURCES / "published" / f"{name}.yaml").read_text(encoding="utf-8")
    )
    by_name = rows_by_name(statistics)
    numbers = [Printed.model_validate(number) for number in declared["numbers"]]
    rows = [compare_printed(printed, by_name) for printed in numbers]
    return pd.DataFrame(rows).astype({"agrees": "boolean"})


def compare_printed(printed: Printed, statistics: Mapping[str, Any]) -> dict[str, Any]:
    def ours(name: str) -> float:
        row = statistics.get(name)
        if row is None:
            return math.nan
        sem = (row["ci_high"] - row["value"]) / stdtrit(row["n"] - 1, 0.975)
        return float(printed.scale * {**row, "sem": sem}[printed.part])

    published = float(printed.published)
    obtained = ours(printed.statistic)
    tolerance = 10.0 ** int(Decimal(printed.published).as_tuple().exponent) / 2
    low, high = map(ours, printed.draws or ("", ""))
    agrees = abs(obtained - published) <= tolerance * (1 + 1e-9) or low <= published <= high
    return {
        **printed.model_dump(include={"quantity", "source", "note"}),
        "published": published,
        "obtained": obtained,
        "agrees": None if math.isnan(obtained) else agrees,
        "tolerance": tolerance,
        "draws_low": low,
        "draws_high": high,
    }
