"""Judge each claim by the criterion declared for it in resources/claims."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
import yaml

from rhythmlab.io.results import TableSpec
from rhythmlab.project import RESOURCES
from rhythmlab.report.statistics import (
    Statistic,
    format_number,
    format_p,
    rows_by_name,
    statistics_frame,
)
from rhythmlab.settings import Settings

ABOUT = 0.2
"""A figure that a paper gives as approximate holds within this share of it."""

CLAIMS = TableSpec(
    "claims",
    "Each claim of the paper, or each planted effect, with its verdict.",
    {
        "dataset": "The dataset's name",
        "study": "The study's name",
        "claim": "What the paper says, or what the simulator planted",
        "published": "The paper's figure, or the planted one",
        "obtained": "Ours, with its 95% confidence interval",
        "verdict": "On recorded data `reproduced`, `differs` or `not testable`; on simulated "
        "data `recovered` or `missed`",
        "id": "A fixed name to select the claim by",
        "criterion": "What must hold of the rows of statistics.tsv",
        "source": "Where the paper makes the claim",
        "value": "That of the criterion's first statistic",
        "ci_low": "Lower end of its 95% confidence interval",
        "ci_high": "Upper end",
    },
)


class Check(Settings):
    statistic: str
    label: str = ""
    about: float | None = None
    above: float | None = None
    below: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    p_below: float | None = None
    p_at_least: float | None = None

    def conditions(self, value: float, p: float) -> dict[str, bool]:
        """Each condition that is set, in words, and whether it holds."""
        found = {}
        if self.about is not None:
            near = abs(value - self.about) <= ABOUT * abs(self.about) * (1 + 1e-9)
            found[f"within {ABOUT:.0%} of {self.about:g}"] = near
        for words, bound, holds in (
            (">", self.above, value.__gt__),
            ("<", self.below, value.__lt__),
            ("≥", self.at_least, value.__ge__),
            ("≤", self.at_most, value.__le__),
            ("p <", self.p_below, p.__lt__),
            ("p ≥", self.p_at_least, p.__ge__),
        ):
            if bound is not None:
                found[f"{words} {bound:g}"] = holds(bound)
        return found

    @property
    def needs_p(self) -> bool:
        return self.p_below is not None or self.p_at_least is not None


class Claim(Settings):
    id: str
    claim: str
    published: str
    """For a planted effect, `{name}` stands for that statistic's value."""
    source: str = ""
    require: list[Check]
    min_n: int = 1
    """With fewer units the test could not reach significance, or the claim has no meaning."""
    needs: str = "data that this dataset lacks"
    settings: dict[str, list[Any]] = {}
    """The claim applies only where each of these settings has one of the values."""
    when: list[Check] = []
    """The claim applies only where these hold."""


def load_claims(study: str, data_kind: str) -> list[Claim]:
    declared = yaml.safe_load((RESOURCES / "claims" / f"{study}.yaml").read_text(encoding="utf-8"))
    return [Claim.model_validate(claim) for claim in declared[data_kind]]


def verdicts(
    study: str,
    data_kind: str,
    statistics: pd.DataFrame,
    derived: Iterable[Statistic],
    settings: Mapping[str, Any],
) -> pd.DataFrame:
    """A row for each claim that applies. `derived` statistics exist only for the claims."""
    by_name = rows_by_name(statistics, statistics_frame(derived))
    rows = [
        judge(claim, by_name, simulated=data_kind == "simulated")
        for claim in load_claims(study, data_kind)
        if applies(claim, by_name, settings)
    ]
    return pd.DataFrame(rows).assign(study=study)


def applies(claim: Claim, statistics: Mapping[str, Any], settings: Mapping[str, Any]) -> bool:
    chosen = all(settings[name] in values for name, values in claim.settings.items())
    return chosen and all(_holds(check, statistics.get(check.statistic)) for check in claim.when)


def judge(claim: Claim, statistics: Mapping[str, Any], *, simulated: bool) -> dict[str, Any]:
    found = [(check, statistics.get(check.statistic)) for check in claim.require]
    published = claim.published
    for name, row in statistics.items():
        published = published.replace(f"{{{name}}}", _number(row["value"]))

    if not all(_is_usable(check, row) for check, row in found):
        obtained, holds = f"needs {claim.needs}", None
    else:
        obtained = "; ".join(_obtained(check, row) for check, row in found)
        holds = all(_holds(check, row) for check, row in found)
        if (n := min(row["n"] for _, row in found if row)) < claim.min_n:
            obtained, holds = f"{obtained}; needs n ≥ {claim.min_n} and has {n}", None
    if simulated:
        verdict = "recovered" if holds else "missed"
    else:
        verdict = {True: "reproduced", False: "differs", None: "not testable"}[holds]
    criteria = [f"{c.statistic} {' and '.join(c.conditions(0.0, 0.0))}" for c in claim.require]
    return {
        "claim": claim.claim,
        "published": published,
        "obtained": obtained,
        "verdict": verdict,
        "id": claim.id,
        "criterion": "; ".join(criteria),
        "source": claim.source,
        **{
            name: (found[0][1] or {}).get(name, math.nan) for name in ("value", "ci_low", "ci_high")
        },
    }


def _is_usable(check: Check, row: Any) -> bool:
    if row is None:
        return False
    return not math.isnan(row["value"]) and not (check.needs_p and math.isnan(row["p"]))


def _holds(check: Check, row: Any) -> bool:
    if not _is_usable(check, row):
        return False
    return all(check.conditions(float(row["value"]), float(row["p"])).values())


def _obtained(check: Check, row: Any) -> str:
    text = f"{check.label} {_number(row['value'])}".strip()
    if not math.isnan(row["ci_low"]):
        text += f" [{_number(row['ci_low'])}, {_number(row['ci_high'])}]"
    return text if math.isnan(row["p"]) else f"{text}, {format_p(row['p'])}"


def _number(value: float) -> str:
    return format_number(value, ".0f" if abs(value) >= 1000 else ".3g")
