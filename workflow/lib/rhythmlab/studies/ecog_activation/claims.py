"""The verdicts. For simulated data, this is the only stage that sees what was planted."""

from collections.abc import Iterator

import numpy as np

from rhythmlab.job import Job
from rhythmlab.report.ledger import planted_truth, save_claims
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.ecog_activation.params import MOVEMENT


def run(job: Job) -> None:
    save_claims(job, _against_truth(job) if job.simulated else ())


def _against_truth(job: Job) -> Iterator[Statistic]:
    subjects = {truth["subject"]: truth for truth in planted_truth(job).values()}
    planted, n = next(iter(subjects.values()))["planted"], len(subjects)
    for name in ("high_increase", "low_decrease", "imagery_high", "imagery_low", "learned"):
        yield Statistic(f"planted.{name}", "", planted[name], n)
    yield Statistic("planted.any_change", "", planted["high_increase"] + planted["low_decrease"], n)
    yield Statistic("planted.learning", "", planted["learned"] - planted["imagery_high"], n)

    table, electrodes = job.table("activation"), job.table("electrodes")
    moved = table[(table["condition"] == MOVEMENT) & (table["band"] == "hfb")]
    peaks = moved.loc[moved.groupby(["subject", "trial_type"])["activation"].idxmax()]
    found = [
        subjects[p.subject]["foci"][p.trial_type] == p.electrode and p.p < 0.05
        for p in peaks.itertuples()
    ]
    if found:
        yield Statistic("planted.foci_found_percent", "", 100 * float(np.mean(found)), len(found))
    is_bad = electrodes["electrode"] == electrodes["subject"].map(
        {k: t["bad"] for k, t in subjects.items()}
    )
    yield Statistic(
        "planted.channels_misjudged",
        "",
        (is_bad != (electrodes["reason"] != "")).sum(),
        len(electrodes),
    )
    maps = table.groupby(["recording", "trial_type", "band"])["p"].min()
    yield Statistic("planted.lowest_p_corrected", "", min(1, maps.min() * len(maps)), len(maps))
    values = job.table("statistics").set_index("name")["value"]
    for band, name in (("hfb", "imagery_high"), ("lfb", "imagery_low")):
        error = abs(values.get(f"ratio_of_rest.{band}.median", np.nan) - planted[name])
        yield Statistic(f"planted.{name}_error", "", error, n)
