"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.ecog_activation.params import MOVEMENT


def against_truth(
    truths: Analyses, table: pd.DataFrame, electrodes: pd.DataFrame, statistics: pd.DataFrame
) -> Iterator[Statistic]:
    subjects = {truth["subject"]: truth for truth in truths.values()}
    planted, n = next(iter(subjects.values()))["planted"], len(subjects)
    for name in ("high_increase", "low_decrease", "imagery_high", "imagery_low", "learned"):
        yield Statistic(f"planted.{name}", "", planted[name], n)
    yield Statistic("planted.any_change", "", planted["high_increase"] + planted["low_decrease"], n)
    yield Statistic("planted.learning", "", planted["learned"] - planted["imagery_high"], n)

    moved = table[(table["condition"] == MOVEMENT) & (table["band"] == "hfb")]
    peaks = moved.loc[moved.groupby(["subject", "trial_type"])["activation"].idxmax()]
    found = [
        subjects[p.subject]["foci"][p.trial_type] in p.electrode.split("-") and p.p < 0.05
        for p in peaks.itertuples()
    ]
    if found:
        yield Statistic("planted.foci_found_percent", "", 100 * float(np.mean(found)), len(found))
    is_bad = [
        subjects[own.subject]["bad"] in own.electrode.split("-") for own in electrodes.itertuples()
    ]
    if not {"noisy", "noisy_at_times", "bridge", "copy"} & set(planted["flaws"]):
        n_misjudged = (is_bad != (electrodes["reason"] != "")).sum()
        yield Statistic("planted.channels_misjudged", "", n_misjudged, len(electrodes))
    maps = table.groupby(["recording", "trial_type", "band"])["p"].min()
    yield Statistic("planted.lowest_p_corrected", "", min(1, maps.min() * len(maps)), len(maps))
    values = statistics.set_index("name")["value"]
    for band, name in (("hfb", "imagery_high"), ("lfb", "imagery_low")):
        error = abs(values.get(f"ratio_of_rest.{band}.median", np.nan) - planted[name])
        yield Statistic(f"planted.{name}_error", "", error, n)
