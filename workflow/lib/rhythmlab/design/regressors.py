"""A contrast as a linear model: what is tested, what is allowed for, and whether that can work."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import betainc

from rhythmlab.design.columns import number_in
from rhythmlab.design.contrasts import INDEPENDENT, PAIRED, Contrast
from rhythmlab.design.units import subjects_of
from rhythmlab.errors import listing, warn
from rhythmlab.io.tables.text_table import MISSING_NUMBERS
from rhythmlab.methods.linear_model import explained_share

_ALPHA = 0.05
_TANGLED_SHARE = 0.8
_USUAL_CONFOUNDS = ("age", "sex", "gender", "site")


@dataclass(frozen=True)
class Regressors:
    """Each is indexed by subject."""

    name: str
    """The contrast's, which says so if a score enters as its change."""
    tested: pd.Series
    nuisance: pd.DataFrame
    groups: pd.Series
    """0 for the first side and 1 for the second."""
    adjusted_for: list[str]


def regressors(
    contrast: Contrast, sheet: pd.DataFrame, covariates: Sequence[str]
) -> Regressors | None:
    """None, with a warning that says why, if the contrast cannot be tested."""
    sides = [np.sort(rows["subject"].unique()) for rows in contrast.plus]
    side_of_subject = np.repeat(range(len(sides)), [len(subjects) for subjects in sides])
    groups = pd.Series(side_of_subject, index=np.concatenate(sides))
    columns = {}
    for name in covariates:
        level, change = _column(contrast, sheet, name)
        terms = []
        # Between a subject's conditions, what does not change has cancelled.
        if contrast.design != PAIRED:
            terms.append(level)
        if _changed_share(change):
            terms.append(change)
        if terms:
            columns[name] = pd.concat(terms, axis=1)
    label = contrast.name
    tested = 1.0 - groups
    if contrast.score:
        level, change = _column(contrast, sheet, contrast.score)
        is_change = _changed_share(change) >= 0.5
        if is_change:
            label = f"{label.removesuffix(contrast.score)}change in {contrast.score}"
        tested = (change if is_change else level).iloc[:, 0].reindex(groups.index)
        of_subject = contrast.plus[0].groupby("subject")["group"].first()[tested.dropna().index]
        if of_subject.nunique() > 1:  # or a difference between groups would pass for a slope
            dummies = pd.get_dummies(of_subject, dtype=float)
            columns["group"] = dummies.reindex(groups.index, fill_value=0)
    is_known = pd.Series(True, groups.index)
    for name, values in ({contrast.score: tested.to_frame()} | columns).items():
        lacking = groups.index[values.reindex(groups.index).isna().any(axis=1)]
        if len(lacking):
            warn(f"{contrast.name}: {listing(lacking)} left out, with no {name}.")
            is_known[lacking] = False

    mean = pd.DataFrame({} if contrast.design == PAIRED else {"mean": 1.0}, groups.index)
    nuisance = pd.concat([mean, *columns.values()], axis=1)
    kept = groups.index[is_known]
    model = Regressors(label, tested[kept], nuisance.loc[kept], groups[kept], list(columns))
    if why := _why_untestable(contrast, model):
        warn(f"{contrast.name}: is not tested, since {why}")
        return None
    _warn_if_weak(contrast, model)
    if contrast.design == INDEPENDENT:
        _warn_of_unlike_groups(contrast, model, sheet)
    return model


def _column(
    contrast: Contrast, sheet: pd.DataFrame, name: str
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """By subject: its level, and its change between the conditions compared.

    Each is a number, or a column for each label.
    """
    cells = sheet.set_index("recording")[name].astype(str)
    if any(number_in(cell) is None for cell in cells):
        labels = cells.str.casefold().mask(cells.str.casefold().isin(MISSING_NUMBERS))
        values = pd.get_dummies(labels, dtype=float).mask(labels.isna(), axis=0)
    else:
        values = cells.map(number_in).astype(float).to_frame()
    # A subject's age may be written on one of its rows alone.
    by_subject = values.groupby(subjects_of(sheet).to_numpy())
    varies = (by_subject.nunique() > 1).any(axis=1)
    if 2 * varies.sum() < (by_subject.size() > 1).sum() or not varies.any():
        values = values.fillna(by_subject.transform("mean"))

    def mean(sides: Sequence[pd.DataFrame]) -> pd.DataFrame:
        rows = pd.concat([side[["recording", "subject"]].drop_duplicates() for side in sides])
        return values.loc[rows["recording"]].groupby(rows["subject"].to_numpy()).mean()

    first = mean(contrast.plus)
    second = mean(contrast.minus or contrast.plus)
    return (first + second) / 2, first - second


def _changed_share(change: pd.DataFrame) -> float:
    known = change.dropna()
    return float((known.abs() > 1e-12).any(axis=1).sum() / max(len(known), 1))


def _why_untestable(contrast: Contrast, model: Regressors) -> str:
    sizes = [(model.groups == side).sum() for side in range(len(contrast.plus))]
    if min(sizes) < 2:
        return f"it needs two subjects on each side, and has {min(sizes)}."
    nuisance = model.nuisance.to_numpy(float)
    tested = model.tested.to_numpy()
    if contrast.score and not np.ptp(tested):
        return f"every subject has the same {contrast.score}."
    n_terms = 1 + (np.linalg.matrix_rank(nuisance) if nuisance.size else 0)
    if len(tested) <= n_terms:
        return f"its {len(tested)} subjects are too few for {n_terms} terms. Use fewer covariates."
    if explained_share(tested, nuisance) > 1 - 1e-9:
        return (
            f"it is confounded with {listing(model.adjusted_for)}: the one tells the other "
            "exactly, so no data could part their effects."
        )
    return ""


def _warn_if_weak(contrast: Contrast, model: Regressors) -> None:
    n = len(model.groups)
    n_first = int((model.groups == 0).sum())
    if contrast.design == PAIRED:
        least_p = 2.0 ** (1 - n)
    elif contrast.score:
        least_p = 1 / math.factorial(min(n, 10))
    else:
        n_as_extreme = 2 if 2 * n_first == n else 1  # equal groups can be swapped whole
        least_p = n_as_extreme / math.comb(n, n_first)
    if least_p >= _ALPHA:
        warn(
            f"{contrast.name}: with {n} subjects p cannot truly fall below {least_p:.2g}, so this "
            "design is too small to show any effect."
        )
    share = explained_share(model.tested.to_numpy(), model.nuisance.to_numpy(float))
    if share > _TANGLED_SHARE:
        warn(
            f"{contrast.name}: is nearly confounded with {listing(model.adjusted_for)}, which "
            f"explains {share:.0%} of it. The result rests on a straight line through that."
        )


def _warn_of_unlike_groups(contrast: Contrast, model: Regressors, sheet: pd.DataFrame) -> None:
    for name in sheet.columns:
        if name.casefold() not in _USUAL_CONFOUNDS or name in model.adjusted_for:
            continue
        level, _ = _column(contrast, sheet, name)
        if _differs_between_groups(level, model.tested):
            warn(
                f"{contrast.name}: the groups also differ in {name}, which could cause an "
                f"effect. Allow for it with `covariates: [{name}]`."
            )


def _differs_between_groups(level: pd.DataFrame, groups: pd.Series) -> bool:
    """An F test of whether a covariate's level tells a subject's group."""
    level = level.reindex(groups.index).dropna()
    tested = groups[level.index].to_numpy()
    design = level.assign(mean=1.0).to_numpy()
    if len(set(tested)) < 2:
        return False
    rank = np.linalg.matrix_rank(design)
    if not 1 < rank < len(level):
        return False
    unexplained = np.clip(1 - explained_share(tested, design), 0, 1)
    return bool(betainc((len(level) - rank) / 2, (rank - 1) / 2, unexplained) < _ALPHA)
