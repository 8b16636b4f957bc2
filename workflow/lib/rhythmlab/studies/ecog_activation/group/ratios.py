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
    table = activation.assign(change=activation["task_power"] - activation["rest_power"])
    moved, imagined = (table[table["condition"] == name] for name in (MOVEMENT, IMAGERY))
    return moved.merge(imagined, "left", on=[*_KEY, "band"], suffixes=("_movement", "_imagery"))


def imagery_ratios(both: pd.DataFrame, bands: list[str]) -> pd.DataFrame:
    """At the electrodes where movement changed all of `bands`."""
    changed = (both["p_movement"] < 0.05) | ~both["band"].isin(bands)
    own = both[changed.groupby([both[name] for name in _KEY]).transform("all")]
    own = own.dropna(subset="change_imagery")
    ratio = own["change_imagery"] / own["change_movement"]
    of_rest = ratio * own["rest_power_movement"] / own["rest_power_imagery"]
    return own.assign(ratio=ratio, ratio_of_rest=of_rest, is_positive=ratio > 0)


def at_stimulation_sites(both: pd.DataFrame, electrodes: pd.DataFrame) -> pd.DataFrame:
    evoked = electrodes["stimulation"].str.split(r"\s*[,;]\s*")
    sites = electrodes[["subject", "electrode"]].assign(trial_type=evoked).explode("trial_type")
    return both.merge(sites, on=_KEY)


def stimulation_agreement(stimulated: pd.DataFrame, band: str) -> Statistic:
    own = stimulated[stimulated["band"] == band].dropna(subset="p_imagery")
    agrees = own.groupby("subject")["p_imagery"].min() < 0.05
    description = "Subjects in whom imagery changed the highest band at such a site"
    return Statistic("stimulation.agreement_percent", description, 100 * agrees.mean(), len(agrees))


def _geometric_mean(name: str, units: str, logs: pd.Series) -> Statistic:
    return exponential(mean_statistic(name, f"Of the positive ratios; n counts {units}", logs))


def ratio_statistics(
    ratios: pd.DataFrame, bands: list[str], n_permutations: int, streams: Streams
) -> Iterator[Statistic]:
    for band, own in ratios.groupby("band", sort=False):
        for column in ("ratio", "ratio_of_rest"):
            logs = np.log(own[own["is_positive"]].set_index("subject")[column])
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
                own[column].median(),
                len(own),
                origin="added",
            )
        yield Statistic(
            f"ratio.{band}.not_positive",
            "Ratios of 0 or less",
            (~own["is_positive"]).sum(),
            len(own),
        )
    wide = (
        ratios[ratios["is_positive"]]
        .pivot(index=_KEY, columns="band", values="ratio")
        .reindex(columns=bands)
        .dropna()
    )
    if len(bands) < 2 or wide.empty:
        return
    logs = np.log(wide[bands[1]] / wide[bands[0]])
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
