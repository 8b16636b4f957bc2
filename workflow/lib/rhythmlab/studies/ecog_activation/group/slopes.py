"""Imagery's share of movement's change in each subject, without the biases of single ratios."""

from collections.abc import Iterator

import pandas as pd

from rhythmlab.arrays import Streams
from rhythmlab.methods.permutation import paired_max_test
from rhythmlab.report.statistics import Statistic, mean_statistic


def imagery_slopes(both: pd.DataFrame) -> pd.DataFrame:
    """Subjects × bands: the slope of imagery's change on movement's, over all electrodes and cues.

    Noise would inflate the squares of movement's changes, so two halves of the trials are
    multiplied instead. It is NaN where movement changed the band on no electrode.
    """
    both = both.dropna(subset="change_imagery")
    moved = both["change_movement"] / both["rest_power_movement"]
    imagined = both["change_imagery"] / both["rest_power_imagery"]
    terms = both[["subject", "band"]].assign(
        product=moved * imagined,
        square=both["change_odd_movement"] * both["change_even_movement"],
        n_changed=both["p_movement"] < 0.05,
    )
    sums = terms.groupby(["subject", "band"], sort=False).sum()
    is_measured = (sums["n_changed"] > 0) & (sums["square"] > 0)
    slopes = (sums["product"] / sums["square"]).where(is_measured).rename("slope")
    return slopes.reset_index().pivot(index="subject", columns="band", values="slope")


def slope_statistics(
    slopes: pd.DataFrame, bands: list[str], n_permutations: int, streams: Streams
) -> Iterator[Statistic]:
    """`bands` are the lowest and the highest."""

    def tested(name: str, description: str, values: pd.Series) -> Statistic:
        p = paired_max_test(values.to_numpy()[:, None], n_permutations, streams(name)).p[0]
        test = "Signs flipped over subjects, two-sided"
        return mean_statistic(name, description, values, p=p, test=test, origin="added")

    for band, of_band in slopes.dropna(axis=1, how="all").items():
        description = "Imagery's change against movement's, over all electrodes; n counts subjects"
        yield tested(f"ratio_of_rest.{band}.slope", description, of_band.dropna())
    in_both_bands = slopes.reindex(columns=bands).dropna()
    if len(bands) < 2 or in_both_bands.empty:
        return
    low, high = in_both_bands[bands[0]], in_both_bands[bands[1]]
    difference = tested(
        "ratio.high_minus_low.subjects", "The highest band's slope less the lowest's", high - low
    )
    yield difference
    yield Statistic(
        "ratio.high_over_low.subjects",
        "The highest band's mean slope over the lowest's; p is that of their difference",
        high.mean() / low.mean(),
        len(in_both_bands),
        p=difference.p,
        test=difference.test,
        origin="added",
    )
