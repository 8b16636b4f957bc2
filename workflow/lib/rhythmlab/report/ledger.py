"""Judge each claim by the criterion declared for it in resources/claims."""

import math
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from typing import Any

import pandas as pd
import yaml

from rhythmlab.io.results import TableSpec
from rhythmlab.project import RESOURCES
from rhythmlab.report.criteria import Check
from rhythmlab.report.statistics import (
    Statistic,
    in_words,
    plain_number,
    rows_by_name,
    statistics_frame,
)
from rhythmlab.settings import Settings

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
        "noise_passes": "Whether noise alone can meet the criterion too, so that it says little",
        "superseded": "For a claim that only a preprint makes, what became of it; else n/a. Such "
        "claims count in no total",
    },
)


class Claim(Settings):
    id: str
    claim: str
    published: str
    """For a planted effect, `{name}` stands for that statistic's value."""
    source: str = ""
    require: list[Check]
    min_n: int = 1
    """With fewer units the test could not reach significance, or the claim has no meaning."""
    counted: str = "subjects"
    """What those units are."""
    needs: str = "data that this dataset lacks"
    settings: dict[str, list[Any]] = {}
    """The claim applies only where each of these settings has one of the values."""
    when: list[Check] = []
    """The claim applies only where these hold."""
    given: list[str] = []
    """The ids of earlier claims that this one qualifies. It has no meaning unless they hold."""
    noise_passes: bool = False
    superseded: str = ""
    note: str = ""
    """What a reader must know to weigh the result. It follows what was obtained."""
    without_stricter: str = ""
    """Such a note for where the design allows none of the checks with `from_n`."""


@cache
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
    rows: list[dict[str, Any]] = []
    for claim in load_claims(study, data_kind):
        if applies(claim, by_name, settings):
            shown = {row["id"] for row in rows if row["verdict"] == "reproduced"}
            rows.append(judge(claim, by_name, shown, simulated=data_kind == "simulated"))
    return pd.DataFrame(rows, columns=list(CLAIMS.columns)).assign(study=study.partition("/")[0])


def applies(claim: Claim, statistics: Mapping[str, Any], settings: Mapping[str, Any]) -> bool:
    chosen = all(settings[name] in values for name, values in claim.settings.items())
    return chosen and all(check.outcome(statistics.get(check.statistic)) for check in claim.when)


def judge(
    claim: Claim, statistics: Mapping[str, Any], shown: Collection[str] = (), *, simulated: bool
) -> dict[str, Any]:
    """`shown` are the ids of the claims that were reproduced."""
    checks = [(check, statistics.get(check.statistic)) for check in claim.require]
    checks = [(check, row) for check, row in checks if check.counts(row)]
    is_strict = any(check.from_n for check, _ in checks)
    if any(check.from_n and not check.stands_in for check, _ in checks):
        checks = [(check, row) for check, row in checks if not check.stands_in]
    published = claim.published
    for name, row in statistics.items():
        published = published.replace(f"{{{name}}}", plain_number(row["value"]))

    n = min((row["n"] for check, row in checks if row and not check.from_n), default=claim.min_n)
    too_few = f"needs {claim.min_n} {claim.counted}; has {n}" if n < claim.min_n else ""
    holds = None
    if not all(check.can_judge(row) for check, row in checks):
        obtained = too_few if n and too_few else f"needs {claim.needs}"
    else:
        values = "; ".join(
            in_words(row or {}, check.wording, 2 if check.about is None else 3)
            for check, row in checks
        ).replace("–; ", "–")
        lack = too_few or _why_undecided(claim, checks, shown)
        if not lack:
            holds = all(check.outcome(row) for check, row in checks)
        reservation = "" if is_strict else claim.without_stricter
        obtained = "; ".join(filter(None, (values, lack, claim.note, reservation)))
    if simulated:
        verdict = "recovered" if holds else "missed"
    else:
        verdict = {True: "reproduced", False: "differs", None: "not testable"}[holds]
    first_row = checks[0][1] or {}
    return {
        "claim": claim.claim,
        "published": published,
        "obtained": obtained,
        "verdict": verdict,
        "id": claim.id,
        "criterion": "; ".join(filter(None, (check.in_words() for check in claim.require))),
        "source": claim.source,
        "noise_passes": claim.noise_passes,
        "superseded": claim.superseded,
        **{name: first_row.get(name, math.nan) for name in ("value", "ci_low", "ci_high")},
    }


def _why_undecided(claim: Claim, checks: list[tuple[Check, Any]], shown: Collection[str]) -> str:
    """Empty if the checks, each with its statistic, settle the claim one way or the other."""
    if missing := [name for name in claim.given if name not in shown]:
        return f"needs the effect that it qualifies ({', '.join(missing)})"
    outcomes = [check.outcome(row) for check, row in checks]
    if None not in outcomes or False in outcomes:
        return ""
    if all(check.cannot_refute for check, row in checks if check.outcome(row) is None):
        return "that falls short, but is no evidence against it"
    return "the data can neither show it nor rule it out"
