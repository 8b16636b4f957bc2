"""Any study's measures compared over subjects, corrected over their channels, pairs and bands."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array, Streams
from rhythmlab.design.contrasts import (
    INDEPENDENT,
    INTERACTION,
    PAIRED,
    SCORE,
    Contrast,
    contrasts,
    with_design,
)
from rhythmlab.design.regressors import Regressors, regressors
from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec, stack
from rhythmlab.methods.effect_sizes import hedges_g
from rhythmlab.methods.linear_model import fit_coefficient
from rhythmlab.settings import Design

BySubject: TypeAlias = Callable[
    [str, Sequence[pd.DataFrame], int], tuple[list[pd.DataFrame], Mapping[str, Array]]
]
"""From a contrast's name, its sides' rows and the number of items, to each side as subjects ×
items. With those come any further columns of the table."""

_TESTS = {
    PAIRED: "Sign flips",
    INDEPENDENT: "Groups permuted",
    INTERACTION: "Groups permuted",
    SCORE: "Scores permuted",
}


def comparisons_spec(items: Mapping[str, str]) -> TableSpec:
    """`items` describes the columns that tell what a measure was taken on."""
    return TableSpec(
        "comparisons",
        "The measures compared over subjects: between conditions and groups, and against scores.",
        {
            "contrast": "What is subtracted from what, or set against which score",
            "design": "`paired` for conditions, `independent` for groups, `interaction` for a "
            "difference of conditions between groups, or `score`",
            **items,
            "n_first": "Subjects on the first side",
            "n_second": "Subjects on the second",
            "mean_first": "Mean on the first side, with no allowance for covariates",
            "mean_second": "On the second",
            "difference": "First minus second at equal covariates; for a score, the slope per unit",
            "ci_low": "Lower end of its 95% t interval, not corrected",
            "ci_high": "Upper end",
            "hedges_g": "In standard deviations: of the differences if paired, else pooled",
            "t": "The difference over its error, which allows for unequal variances",
            "p": "Two-sided permutation test",
            "p_corrected": "Corrected by the maximum |t| over the contrast's rows of this measure",
            "measure": "What was compared",
            "partial_r": "For a score, its correlation with the measure at equal covariates",
            "adjusted_for": "The covariates that were allowed for",
        },
    )


def compare(
    measures: pd.DataFrame,
    items: Iterable[str],
    sheet: pd.DataFrame,
    settings: Design,
    streams: Streams,
    *,
    of_parts: bool = True,
    by_subject: BySubject | None = None,
) -> pd.DataFrame:
    """`measures` has `recording`, `part`, `measure`, `value`, `weight` and the columns `items`.

    Any `value_between` and `weight_between` serve where nothing is subtracted within a subject.
    """
    keys = ["measure", *items]
    number = measures.groupby(keys, sort=False).ngroup().to_numpy()
    labels = measures[keys].drop_duplicates().reset_index(drop=True)
    table = with_design(measures.assign(item=number), sheet)
    _warn_of_rare_items(table, keys[1:])
    results = []
    for contrast in contrasts(table, settings.scores, of_parts=of_parts):
        model = regressors(contrast, sheet, settings.covariates)
        if model is None:
            continue
        sides = [*contrast.plus, *contrast.minus]
        if "value_between" in table and not contrast.minus:
            sides = [
                rows.assign(value=rows["value_between"], weight=rows["weight_between"])
                for rows in sides
            ]
        means, more_columns = (by_subject or plain_means)(contrast.name, sides, len(labels))
        n_plus = len(contrast.plus)
        signed = [pd.concat(means[:n_plus]).loc[model.tested.index]]
        if contrast.minus:
            signed.append(pd.concat(means[n_plus:]).loc[model.tested.index])
        for measure, of_measure in labels.assign(**more_columns).groupby("measure", sort=False):
            values = [side[of_measure.index].to_numpy() for side in signed]
            rng = streams(contrast.name, measure)
            results.append(of_measure.assign(**_test(contrast, model, values, settings, rng)))
    if not results and (settings.covariates or settings.scores):
        warn("covariates or scores are set, but no comparison could be made that uses them.")
    return stack([rows[rows["n_first"] > 0] for rows in results])


def _warn_of_rare_items(table: pd.DataFrame, items: Iterable[str]) -> None:
    n_subjects = table["subject"].nunique()
    for item in (name for name in items if not name.endswith("_hz")):
        counts = table.groupby(item, sort=False)["subject"].nunique()
        rare = counts.index[2 * counts <= n_subjects]
        if len(rare) and n_subjects > 2:
            warn(
                f"{listing(rare, 4)}: at most half of the {n_subjects} subjects have this {item}, "
                "and only they are compared on it. If it is one channel under several labels, "
                "list it by its bare name in params."
            )


def subject_means(
    rows: pd.DataFrame, values: Array, n_items: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Subjects × items: the weighted mean over a subject's recordings, and the total weight."""
    subject, names = pd.factorize(rows["subject"], sort=True)
    weights = np.where(np.isfinite(values), rows["weight"].to_numpy(float), 0)
    cell = subject * n_items + rows["item"]

    def summed(terms: Array) -> Array:
        return np.bincount(cell, terms, minlength=len(names) * n_items).reshape(-1, n_items)

    sums = summed(np.where(weights > 0, values, 0) * weights)
    totals = summed(weights)
    known_totals = pd.DataFrame(np.where(totals > 0, totals, np.nan), index=names)
    return sums / known_totals, known_totals


def plain_means(
    _: str, sides: Sequence[pd.DataFrame], n_items: int
) -> tuple[list[pd.DataFrame], Mapping[str, Array]]:
    """The default `BySubject`: weighted means, and no further columns."""
    return [subject_means(rows, rows["value"].to_numpy(float), n_items)[0] for rows in sides], {}


def _test(
    contrast: Contrast,
    model: Regressors,
    signed: list[Array],
    settings: Design,
    rng: np.random.Generator,
) -> dict[str, Any]:
    """`signed` has the subjects × items that count, and then any that are subtracted from them."""
    values = signed[0] - sum(signed[1:])
    tested = model.tested.to_numpy()
    nuisance = model.nuisance.to_numpy(float)
    groups = model.groups.to_numpy()
    fit = fit_coefficient(values, tested, nuisance, groups, settings.n_permutations, rng)
    sides = [pd.DataFrame(values[groups == side]) for side in (0, 1)]
    freedom = np.sum([(side.count() - 1).clip(0) for side in sides], axis=0)
    squares = np.sum([((side - side.mean()) ** 2).sum() for side in sides], axis=0)
    g = hedges_g(fit.estimate, np.sqrt(squares / freedom.clip(1)), freedom)
    if contrast.design == PAIRED:
        sides = [pd.DataFrame(side).where(np.isfinite(values)) for side in signed]
    return {
        "contrast": model.name,
        "design": contrast.design,
        "n_first": sides[0].count().to_numpy(),
        "n_second": sides[1].count().to_numpy(),
        "mean_first": sides[0].mean().to_numpy(),
        "mean_second": sides[1].mean().to_numpy(),
        "difference": fit.estimate,
        "ci_low": fit.estimate - fit.margin,
        "ci_high": fit.estimate + fit.margin,
        "hedges_g": np.nan if contrast.score else g,
        "partial_r": fit.partial_r if contrast.score else np.nan,
        "t": fit.t,
        "p": fit.p,
        "p_corrected": fit.p_corrected,
        "adjusted_for": ", ".join(model.adjusted_for),
    }


def strongest_rows(table: pd.DataFrame) -> pd.DataFrame:
    """For each contrast and measure, the row with the largest |t|, with its `test` and its `n`."""
    tested = table if table.empty else table.dropna(subset="p_corrected")
    if tested.empty:
        return pd.DataFrame()
    sizes = tested["t"].abs().groupby([tested["contrast"], tested["measure"]], sort=False)
    best = tested.loc[sizes.idxmax()]
    # A paired test has the same subjects on both sides.
    n = best["n_first"] + best["n_second"].mask(best["design"] == PAIRED, 0)
    return best.assign(n=n, test=best["design"].map(_TESTS) + ", maximum |t| over its rows")
