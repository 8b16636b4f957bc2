"""Conditions compared within subjects, and groups between them."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from rhythmlab.design.units import subjects_of
from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.effect_sizes import independent_effect, paired_effect
from rhythmlab.methods.permutation import paired_max_test, two_sample_max_test
from rhythmlab.report.statistics import Statistic

COMPARISONS = TableSpec(
    "comparisons",
    "Debiased coherence compared between every two conditions, and between every two groups.",
    {
        "contrast": "What is subtracted from what",
        "design": "`paired` for conditions, `independent` for groups",
        "pair": "Two derivations, joined by --",
        "band": "A name from `bands`",
        "n_first": "Subjects on the first side",
        "n_second": "Subjects on the second",
        "mean_first": "Mean debiased squared coherence on the first side",
        "mean_second": "On the second",
        "difference": "First minus second",
        "ci_low": "Lower end of its 95% t interval, not corrected",
        "ci_high": "Upper end",
        "hedges_g": "In standard deviations: of the differences if paired, else pooled",
        "t": "Paired t, or Welch's",
        "p": "Two-sided permutation test",
        "p_corrected": "Corrected over the contrast's pairs and bands, by the maximum |t|",
    },
)
_UNEQUAL = 2


@dataclass(frozen=True)
class Contrast:
    """Each side is subjects × (pair, band)."""

    name: str
    design: str
    first: pd.DataFrame
    second: pd.DataFrame


def compare_sides(
    contrast: Contrast, n_permutations: int, rng: np.random.Generator
) -> pd.DataFrame:
    first, second = contrast.first.to_numpy(), contrast.second.to_numpy()
    if min(len(first), len(second)) < 2:
        warn(f"{contrast.name}: is not tested, since it needs two subjects on each side.")
        return pd.DataFrame()
    if contrast.design == "paired":
        test, effect = paired_max_test(first - second, n_permutations, rng), paired_effect
    else:
        test, effect = two_sample_max_test(first, second, n_permutations, rng), independent_effect
    effects = pd.DataFrame(asdict(effect(a, b)) for a, b in zip(first.T, second.T, strict=True))
    table = pd.concat([contrast.first.columns.to_frame(index=False), effects], axis=1)
    return table.assign(contrast=contrast.name, design=contrast.design, **asdict(test))


def contrasts(coherence: pd.DataFrame) -> Iterator[Contrast]:
    """A subject's recordings of one condition are averaged, so that each subject counts once."""
    table = coherence.assign(subject=subjects_of(coherence))
    measures = pd.MultiIndex.from_frame(table[["pair", "band"]].drop_duplicates())

    def by_subject(rows: pd.DataFrame) -> pd.DataFrame:
        means = rows.groupby(["subject", "pair", "band"])["debiased_coherence"].mean()
        return means.unstack(["pair", "band"]).reindex(columns=measures)

    of_condition = dict(list(table.groupby("condition", sort=False)))
    _warn_of_blanks(table)
    _warn_of_unequal_lengths(table)
    for earlier, later in combinations(filter(None, of_condition), 2):
        first, second = by_subject(of_condition[later]), by_subject(of_condition[earlier])
        name, both = f"{later} − {earlier}", first.index.intersection(second.index)
        if len(unpaired := first.index.symmetric_difference(second.index)):
            warn(f"{name}: {listing(unpaired)} left out, with no `subject` in both conditions.")
        yield Contrast(name, "paired", first.loc[both], second.loc[both])
    for condition, rows in of_condition.items():
        of_group = dict(list(rows.groupby("group", sort=False)))
        for earlier, later in combinations(filter(None, of_group), 2):
            name = f"{later} − {earlier}" + (f" ({condition})" if condition else "")
            yield Contrast(
                name, "independent", by_subject(of_group[later]), by_subject(of_group[earlier])
            )


def _warn_of_unequal_lengths(table: pd.DataFrame) -> None:
    """Short estimates are skewed as well as biased, and no correction of the mean mends that."""
    for column in ("group", "condition"):
        named = table[table[column] != ""].dropna(subset="coherence")
        counts = named.groupby(column, sort=False)["n_epochs"].median()
        if counts.max() > _UNEQUAL * counts.min():
            sizes = listing(f"{count:.0f} in {name}" for name, count in counts.items())
            warn(
                f"the {column}s have unequal numbers of epochs ({sizes}), so their tests can "
                "reject too often where coherence is low. Confirm a difference with "
                "params.duration_s set to the shorter length."
            )


def _warn_of_blanks(table: pd.DataFrame) -> None:
    for column in ("group", "condition"):
        blank = table[column] == ""
        if blank.any() and not blank.all():
            names = listing(table["recording"][blank].unique())
            warn(f"{names}: no {column} in the sheet, so left out of that comparison.")


def strongest_difference(table: pd.DataFrame) -> Iterator[Statistic]:
    tested = table.dropna(subset="p_corrected")
    if tested.empty:
        return
    best = tested.iloc[tested["t"].abs().argmax()]
    paired = best["design"] == "paired"
    yield Statistic(
        f"{best['contrast']}.strongest_difference",
        f"Debiased coherence of {best['pair']} in {best['band']}, which has the largest |t|; "
        "n counts subjects",
        best["difference"],
        best["n_first"] + (0 if paired else best["n_second"]),
        p=best["p_corrected"],
        test=f"{'Sign flips' if paired else 'Groups permuted'}, maximum |t| over pairs and bands",
        origin="added",
    )
