"""Conditions compared within subjects, and groups between them."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.design.units import subjects_of
from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.effect_sizes import independent_effect, paired_effect
from rhythmlab.methods.permutation import paired_max_test, two_sample_max_test
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.eeg_coherence.recording.coherence import SHARES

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
        "n_epochs_compared": "Where coherence is low and one side is much longer, the epochs that "
        "its subjects were cut to for this row; else n/a",
    },
)
_UNEQUAL = 1.5
_SKEWED_BELOW = 10
"""Epochs × coherence. Below this an estimate is skewed, which no correction of its mean mends."""


@dataclass(frozen=True)
class Contrast:
    """Each side is subjects × (pair, band)."""

    name: str
    design: str
    first: pd.DataFrame
    second: pd.DataFrame
    n_epochs_compared: Array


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
    return table.assign(
        contrast=contrast.name,
        design=contrast.design,
        n_epochs_compared=contrast.n_epochs_compared,
        **asdict(test),
    )


def contrasts(coherence: pd.DataFrame, shortened: Array) -> Iterator[Contrast]:
    """`shortened` has a row for each of the table's, as from `shortened_coherence`."""
    number, measures = pd.MultiIndex.from_frame(coherence[["pair", "band"]]).factorize()
    table = coherence.reset_index(drop=True).assign(
        subject=subjects_of(coherence).to_numpy(), measure=number
    )
    columns = measures.set_names(["pair", "band"])

    def contrast(name: str, design: str, *sides: pd.DataFrame) -> Contrast:
        (first, second), lengths = _alike_in_length(name, sides, shortened, len(columns))
        return Contrast(
            name, design, first.set_axis(columns, axis=1), second.set_axis(columns, axis=1), lengths
        )

    of_condition = dict(list(table.groupby("condition", sort=False)))
    _warn_of_blanks(table)
    for earlier, later in combinations(filter(None, of_condition), 2):
        name, sides = f"{later} − {earlier}", (of_condition[later], of_condition[earlier])
        if unpaired := set(sides[0]["subject"]) ^ set(sides[1]["subject"]):
            warn(
                f"{name}: {listing(sorted(unpaired))} left out, with no `subject` in both "
                "conditions."
            )
        yield contrast(name, "paired", *(own[~own["subject"].isin(unpaired)] for own in sides))
    for condition, rows in of_condition.items():
        of_group = dict(list(rows.groupby("group", sort=False)))
        for earlier, later in combinations(filter(None, of_group), 2):
            name = f"{later} − {earlier}" + (f" ({condition})" if condition else "")
            yield contrast(name, "independent", of_group[later], of_group[earlier])


def _by_subject(
    rows: pd.DataFrame, values: Array, n_measures: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Subjects × measures: the mean of a subject's recordings by their lengths, and its epochs."""
    subject, names = pd.factorize(rows["subject"], sort=True)
    lengths = rows["n_epochs"].to_numpy() * np.isfinite(values)
    sums = np.zeros((len(names), n_measures, 2))
    np.add.at(
        sums,
        (subject, rows["measure"]),
        np.column_stack([np.nan_to_num(values) * lengths, lengths]),
    )
    totals = pd.DataFrame(sums[..., 1], names).replace(0, np.nan)
    return sums[..., 0] / totals, totals


def _alike_in_length(
    name: str, sides: Sequence[pd.DataFrame], shortened: Array, n_measures: int
) -> tuple[list[pd.DataFrame], Array]:
    """Each side by subject. Where unequal skew would mislead a test, the longer one is cut."""
    whole = [_by_subject(own, own["debiased_coherence"].to_numpy(), n_measures) for own in sides]
    means, usual = [own for own, _ in whole], np.array([totals.median() for _, totals in whole])
    shorter, level = usual.min(axis=0), pd.concat(means).mean().to_numpy()
    is_cut = (usual.max(axis=0) > _UNEQUAL * shorter) & (shorter * level < _SKEWED_BELOW)
    if is_cut.any():
        warn(
            f"{name}: the sides differ in length, so {is_cut.sum()} of {n_measures} pairs and "
            "bands, "
            "where coherence is low, are compared on equal numbers of epochs (n_epochs_compared)."
        )
        for side, (rows, (_, totals)) in enumerate(zip(sides, whole, strict=True)):
            shares = (shorter / totals).to_numpy()[
                totals.index.get_indexer(rows["subject"]), rows["measure"]
            ]
            nearest = np.abs(np.log(np.nan_to_num(shares, nan=1)[:, None] / SHARES)).argmin(axis=1)
            cut, _ = _by_subject(rows, shortened[rows.index, nearest], n_measures)
            which = is_cut & (usual[side] > shorter)
            means[side].loc[:, which] = cut.loc[:, which]
    return means, np.where(is_cut, shorter, np.nan)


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
