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
    """What was planted, and how well it was found. `table` holds the activations."""
    subjects = {truth["subject"]: truth for truth in truths.values()}
    planted = next(iter(subjects.values()))["planted"]
    n = len(subjects)
    for name in ("high_increase", "low_decrease", "imagery_high", "imagery_low", "learned"):
        yield Statistic(f"planted.{name}", "", planted[name], n)
    yield Statistic("planted.any_change", "", planted["high_increase"] + planted["low_decrease"], n)
    yield Statistic("planted.learning", "", planted["learned"] - planted["imagery_high"], n)

    moved = table[(table["condition"] == MOVEMENT) & (table["band"] == "hfb")]
    peaks = moved.loc[moved.groupby(["subject", "trial_type"])["activation"].idxmax()]
    # A bipolar derivation counts as either of its electrodes.
    is_found = []
    for peak in peaks.itertuples():
        focus = subjects[peak.subject]["foci"][peak.trial_type]
        is_found.append(focus in peak.electrode.split("-") and peak.p < 0.05)
    if is_found:
        found_percent = 100 * float(np.mean(is_found))
        yield Statistic("planted.foci_found_percent", "", found_percent, len(is_found))

    is_bad = [
        subjects[row.subject]["bad"] in row.electrode.split("-") for row in electrodes.itertuples()
    ]
    # These flaws spoil further channels, which are then rightly left out.
    if not {"noisy", "noisy_at_times", "bridge", "copy"} & set(planted["flaws"]):
        n_misjudged = (is_bad != (electrodes["reason"] != "")).sum()
        yield Statistic("planted.channels_misjudged", "", n_misjudged, len(electrodes))

    p_of_maps = table.groupby(["recording", "trial_type", "band"])["p"].min()
    lowest_p = min(1, p_of_maps.min() * len(p_of_maps))
    yield Statistic("planted.lowest_p_corrected", "", lowest_p, len(p_of_maps))
    values = statistics.set_index("name")["value"]
    for band, name in (("hfb", "imagery_high"), ("lfb", "imagery_low")):
        error = abs(values.get(f"ratio_of_rest.{band}.median", np.nan) - planted[name])
        yield Statistic(f"planted.{name}_error", "", error, n)
