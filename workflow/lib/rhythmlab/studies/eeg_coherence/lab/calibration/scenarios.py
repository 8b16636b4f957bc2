"""This mode's tests and intervals, and the experiments that they face."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from rhythmlab.design.contrasts import INDEPENDENT, PAIRED
from rhythmlab.scenarios import Experiment, Scenario, interval
from rhythmlab.studies.eeg_coherence.calibration.experiments import alike, cohort
from rhythmlab.studies.experiments import design_probes


def over_the_cap(
    make: Callable[[np.random.Generator], Experiment], compared: str, rng: np.random.Generator
) -> Experiment:
    """The experiment of `make`, analysed over every two channels in place of its pairs."""
    experiment = make(rng)
    params = {key: value for key, value in experiment.params.items() if key != "pairs"}
    return replace(experiment, params=params | {"channels": "all", "compared": compared})


_UNEQUAL = partial(cohort, level=0.03, lengths_s=(60, 20))
SCENARIOS = (
    Scenario(
        "lags",
        "8 subjects for 60 s against the same, or 8 others, for 20 s; the phase-lag index of 28 "
        "pairs with no lag",
        partial(over_the_cap, _UNEQUAL, "debiased_wpli"),
        ("collect", "compare"),
        (
            *design_probes(PAIRED, INDEPENDENT),
            interval("Means over subjects: t", "added", r".*\.debiased_\w+"),
        ),
        0.4,
    ),
    Scenario(
        "steady",
        "120 s of 1/f signals whose coherence is 0.3, over a cap",
        partial(over_the_cap, alike, "debiased_coherence"),
        ("collect",),
        (
            interval(
                "Coherence in a band",
                "paper",
                "pair in ['F3--F4', 'C3--C4']",
                table="coherence",
                truth=0.3,
            ),
        ),
        0.1,
    ),
)
