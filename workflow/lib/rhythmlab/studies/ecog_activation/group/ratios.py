"""Imagery against movement: in size, and at the sites that stimulation found."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from rhythmlab.arrays import Streams
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.permutation import paired_max_test
from rhythmlab.report.statistics import Statistic, exponential, mean_statistic
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.params import IMAGERY, MOVEMENT

_SITE = {**pooling.SUBJECT, **pooling.CUE, **pooling.ELECTRODE, **pooling.BAND}
RATIOS = TableSpec(
    "ratios",
    "Imagery's change in power over movement's, where movement changed the lowest band and the "
    "highest.",
    {
        **_SITE,
        "ratio": "The paper's: each change is in units of its own condition's mean power",
        "ratio_of_rest": "Each change is in units of its own rest, which the task does not move",
        "is_positive": "If not, it cannot enter a geometric mean",
    },
)
STIMULATION = TableSpec(
    "stimulation",
    "Activation at the electrodes whose stimulation evoked the same movement.",
    {
        **_SITE,
        **{f"activation_{name}": f"In {name}" for name in (MOVEMENT, IMAGERY)},
        **{f"p_{name}": f"In {name}, corrected over electrodes" for name in (MOVEMENT, IMAGERY)},
    },
)
_KEY = ["subject", "trial_type", "electrode"]
_USE_SLOPE = "Use the band's slope."


def movement_beside_imagery(activation: pd.DataFrame) -> pd.DataFrame:
    """A row for each row of movement, with columns that end in `_movement` and `_imagery`."""
    table = activation.assign(change=activation["task_power"] - activation["rest_power"])
    moved = table[table["condition"] == MOVEMENT]
    imagined = table[table["condition"] == IMAGERY]
    return moved.merge(imagined, "left", on=[*_KEY, "band"], suffixes=("_movement", "_imagery"))


def imagery_ratios(both: pd.DataFrame, bands: list[str]) -> pd.DataFrame:
    """At the electrodes where movement changed all of `bands`."""
    passes = (both["p_movement"] < 0.05) | ~both["band"].isin(bands)
    passes_all_bands = passes.groupby([both[name] for name in _KEY]).transform("all")
    sites = both[passes_all_bands].dropna(subset="change_imagery")
    ratio = sites["change_imagery"] / sites["change_movement"]
    of_rest = ratio * sites["rest_power_movement"] / sites["rest_power_imagery"]
    return sites.assign(ratio=ratio, ratio_of_rest=of_rest, is_positive=ratio > 0)


def at_stimulation_sites(both: pd.DataFrame, electrodes: pd.DataFrame) -> pd.DataFrame:
    """The rows whose electrode, when it was stimulated, evoked the movement of their cue."""
    evoked = electrodes["stimulation"].str.split(r"\s*[,;]\s*")
    sites = electrodes[["subject", "electrode"]].assign(trial_type=evoked).explode("trial_type")
    return both.merge(sites, on=_KEY)


def stimulation_agreement(stimulated: pd.DataFrame, band: str) -> Statistic:
    of_band = stimulated[stimulated["band"] == band].dropna(subset="p_imagery")
    agrees = of_band.groupby("subject")["p_imagery"].min() < 0.05
    description = "Subjects in whom imagery changed the highest band at such a site"
    return Statistic("stimulation.agreement_percent", description, 100 * agrees.mean(), len(agrees))


def _geometric_mean(name: str, units: str, logs: pd.Series) -> Statistic:
    return exponential(mean_statistic(name, f"Of the positive ratios; n counts {units}", logs))


def ratio_statistics(
    ratios: pd.DataFrame, bands: list[str], n_permutations: int, streams: Streams
) -> Iterator[Statistic]:
    """`bands` are the lowest and the highest."""
    for band, of_band in ratios.groupby("band", sort=False):
        positive = of_band[of_band["is_positive"]].set_index("subject")
        for column in ("ratio", "ratio_of_rest"):
            logs = np.log(positive[column])
            prefix = f"{column}.{band}.geometric_mean"
            yield replace(
                _geometric_mean(prefix, "electrodes and cues", logs),
                origin="paper" if column == "ratio" else "added",
                caution="A subject's electrodes are not independent, so the interval is too short. "
                + _USE_SLOPE,
            )
            by_subject = logs.groupby("subject").mean()
            yield replace(
                _geometric_mean(f"{prefix}_subjects", "subjects", by_subject),
                origin="added",
                caution="Only positive ratios count, so it is too high for weak imagery. "
                + _USE_SLOPE,
            )
            yield Statistic(
                f"{column}.{band}.median",
                "Of all ratios",
                of_band[column].median(),
                len(of_band),
                origin="added",
            )
        yield Statistic(
            f"ratio.{band}.not_positive",
            "Ratios of 0 or less",
            (~of_band["is_positive"]).sum(),
            len(of_band),
        )
    yield from _high_over_low(ratios, bands, n_permutations, streams)


def _high_over_low(
    ratios: pd.DataFrame, bands: list[str], n_permutations: int, streams: Streams
) -> Iterator[Statistic]:
    """The paper's comparison of the two bands, at the sites where both ratios are positive."""
    by_band = ratios[ratios["is_positive"]].pivot(index=_KEY, columns="band", values="ratio")
    by_band = by_band.reindex(columns=bands).dropna()
    if len(bands) < 2 or by_band.empty:
        return
    low_band, high_band = bands
    logs = np.log(by_band[high_band] / by_band[low_band])
    yield Statistic(
        "ratio.high_over_low.electrodes",
        "The highest band's geometric mean over the lowest's",
        float(np.exp(logs.mean())),
        len(logs),
        p=paired_max_test(logs.to_numpy()[:, None], n_permutations, streams("electrodes")).p[0],
        test="Bands swapped within electrodes, two-sided",
        caution="A subject's electrodes are not independent, and the paper's ratio is biased "
        "differently in each band. Use ratio.high_over_low.subjects.",
    )
