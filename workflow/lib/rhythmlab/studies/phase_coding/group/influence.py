"""Whether a few trials carry a pair's locking or its coupling."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from rhythmlab.arrays import Analyses, Array
from rhythmlab.screening.influence import check_influence
from rhythmlab.studies.phase_coding.params import Frequencies

_LEAST_CHANGE = 0.02


def carrying_trials(analyses: Analyses, freqs: Frequencies) -> Iterator[dict[str, Any]]:
    estimates = (
        (f"PLV at {freqs.slow_hz:g} Hz", "locking_by_trial", 0),
        (f"PLV at {freqs.fast_hz:g} Hz", "locking_by_trial", 1),
        ("coupling strength", "coupling_by_trial", 0),
    )
    for recording, analysis in analyses.items():
        trials = analysis["trials"].query("reason == ''")["trial"].to_numpy()
        for (number, site), (name, result, column) in product(
            analysis["sites"]["site"].items(), estimates
        ):
            if (key := f"{number}/near.{result}") in analysis:
                terms = analysis[key][:, [column, -1]]
                is_used = terms[:, 1].real > 0
                names = ("trial {}", trials[is_used].tolist())
                yield from check_influence(
                    recording,
                    f"the {name} of {site}",
                    names,
                    terms[is_used],
                    _mean_length,
                    _LEAST_CHANGE,
                )


def _mean_length(sums: Array) -> Array:
    return np.asarray(np.abs(sums[:, 0]) / sums[:, 1].real)
