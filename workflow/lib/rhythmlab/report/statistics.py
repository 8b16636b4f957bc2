"""The rows of statistics.tsv."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from rhythmlab.io.results import TableSpec
from rhythmlab.methods.intervals import binomial_interval, mean_interval

Origin = Literal["paper", "added"]

STATISTICS = TableSpec(
    "statistics",
    "Every headline number and test of the dataset.",
    {
        "name": "A fixed name to select the row by",
        "value": "The estimate, in the unit that the name or the description gives",
        "ci_low": "Lower end of its 95% confidence interval",
        "ci_high": "Upper end of its 95% confidence interval",
        "p": "The test's p-value",
        "n": "The number of independent units (recordings, unless the description says otherwise)",
        "test": "The test behind p",
        "origin": "`paper` if the paper does this, `added` if it is ours",
        "caution": "Why p should not be taken at face value",
        "description": "What the value is",
    },
)


@dataclass(frozen=True)
class Statistic:
    name: str
    description: str
    value: float
    n: int
    ci_low: float = math.nan
    ci_high: float = math.nan
    p: float = math.nan
    test: str = ""
    origin: Origin = "paper"
    caution: str = ""


def mean_statistic(
    name: str,
    description: str,
    values: ArrayLike,
    *,
    p: float = math.nan,
    test: str = "",
    origin: Origin = "paper",
    caution: str = "",
) -> Statistic:
    """The mean of the values that are not NaN, with its t interval."""
    numbers = np.asarray(values, dtype=float)
    mean, low, high = mean_interval(numbers)
    n = int(np.isfinite(numbers).sum())
    return Statistic(name, description, mean, n, low, high, float(p), test, origin, caution)


def statistics_frame(rows: Iterable[Statistic]) -> pd.DataFrame:
    frame = pd.DataFrame([asdict(row) for row in rows], columns=list(STATISTICS.columns))
    return frame.astype({"n": int} | dict.fromkeys(("value", "ci_low", "ci_high", "p"), float))


def rows_by_name(*statistics: pd.DataFrame) -> dict[str, Any]:
    return {row["name"]: row for frame in statistics for row in frame.to_dict("records")}


def format_p(p: float) -> str:
    if math.isnan(p):
        return "p = n/a"
    if p < 1e-4:
        return "p < 0.0001"
    return f"p = {p:.2g}" if p < 0.0995 else f"p = {p:.2f}"


def format_number(value: float, spec: str) -> str:
    """With a minus sign in place of the hyphen."""
    return format(value, spec).replace("-", "−")


def plain_number(value: float, digits_below_one: int = 2) -> str:
    """With three digits from about 1 upwards."""
    size = abs(value)
    if size >= 100:
        return format_number(value, ",.0f")
    if 1e-6 <= size < 1e-4:
        return format_number(value, f".{1 - math.floor(math.log10(size))}f")
    return format_number(value, ".3g" if size >= 0.95 else f".{digits_below_one}g")


def in_words(row: Mapping[str, Any], wording: str = "{}", digits_below_one: int = 2) -> str:
    """A statistic where `wording` has `{}`, with its interval after any unit, and then its p."""
    interval = (
        ""
        if math.isnan(row["ci_low"])
        else f" [{plain_number(row['ci_low'])}, {plain_number(row['ci_high'])}]"
    )
    text = re.sub(
        r"\{\}(%|°| (?:Hz|s|rad|octaves)\b)?",
        lambda slot: plain_number(row["value"], digits_below_one) + (slot[1] or "") + interval,
        wording,
    )
    return text if math.isnan(row["p"]) else f"{text}, {format_p(row['p'])}"


def exponential(of_logs: Statistic) -> Statistic:
    value, low, high = np.exp([of_logs.value, of_logs.ci_low, of_logs.ci_high])
    return replace(of_logs, value=value, ci_low=low, ci_high=high)


def share_statistic(name: str, description: str, count: int, n: int) -> Statistic:
    """A count of independent units in percent, with its exact interval."""
    if not n:
        return Statistic(name, description, math.nan, 0)
    low, high = binomial_interval(np.array(count), np.array(n))
    return Statistic(name, description, 100 * count / n, n, 100 * float(low), 100 * float(high))
