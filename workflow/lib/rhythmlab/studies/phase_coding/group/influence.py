"""The trials that the screening cost, and those that carry a pair's locking or its coupling."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.io.results import stacked
from rhythmlab.methods.influence import mean_length
from rhythmlab.screening.influence import Units, check_influence
from rhythmlab.screening.losses import count_losses
from rhythmlab.studies.phase_coding.params import Frequencies

_LEAST_CHANGE = 0.02


def trials_lost(analyses: Analyses) -> pd.DataFrame:
    trials = stacked(analyses, "trials").dropna(subset="lost")
    objects = ("object " + trials["object1"]).str.strip()
    return count_losses(trials.assign(part=objects.where(trials["correct"] == 1, "errors")))


def influential_trials(analyses: Analyses, freqs: Frequencies) -> Iterator[dict[str, Any]]:
    estimates = {
        f"PLV at {freqs.slow_hz:g} Hz": ("locking_by_trial", 0),
        f"PLV at {freqs.fast_hz:g} Hz": ("locking_by_trial", 1),
        "coupling strength": ("coupling_by_trial", 0),
    }
    for recording, analysis in analyses.items():
        trials = Units(
            recording, "trial {}", analysis["trials"].query("reason == ''")["trial"].tolist()
        )
        for number, site in analysis["sites"]["site"].items():
            for name, (result, column) in estimates.items():
                key = f"{number}/near.{result}"
                if key not in analysis:
                    continue
                terms = analysis[key][:, [column, -1]]
                is_used = terms[:, 1].real > 0
                yield from check_influence(
                    f"the {name} of {site}",
                    trials.where(is_used),
                    terms[is_used],
                    mean_length,
                    _LEAST_CHANGE,
                )
