"""What a study declares for its calibration: experiments, and the results to judge in them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any, Literal

import numpy as np
import pandas as pd

from rhythmlab.arrays import Streams
from rhythmlab.io.open import HeldRow

ALPHA = 0.05
N_RESAMPLES = 199
"""Per test. With 200 values in all, a permutation p can be exactly 0.05 or 0.01."""


@dataclass(frozen=True)
class Probe:
    """A kind of p-value or interval, and where it stands in the tables."""

    test: str
    origin: Literal["paper", "added"]
    rows: str
    """In statistics.tsv a pattern of names. In another table a query, or nothing for all."""
    table: str = "statistics"
    column: str = "p"
    """That of the p-value, or of the interval's lower end."""
    alpha: float = ALPHA
    use_instead: str = ""
    any_in: tuple[str, ...] | None = None
    """If given, rows that agree in these columns count as one test, by their lowest p."""
    truth: float | str | None = None
    """What an interval should hold: a number, a column, or else the estimate's mean over runs."""
    estimate: tuple[str, ...] = ("value", "name")
    """For that mean, the estimate's column and then those that tell its row."""
    is_angle: bool = False

    @property
    def kind(self) -> str:
        return "interval" if "ci_low" in self.column else "test"

    def interval(self, truth: float | None = None) -> "Probe":
        """The interval on the same rows."""
        return replace(self, column="ci_low", truth=truth)


def interval(test: str, origin: Literal["paper", "added"], rows: str, **options: Any) -> Probe:
    return Probe(test, origin, rows, **{"column": "ci_low", **options})


@dataclass(frozen=True)
class Experiment:
    rows: list[HeldRow]
    params: dict[str, Any]
    after: Mapping[str, Callable[[dict[str, pd.DataFrame]], None]] = field(default_factory=dict)
    """By stage, a change to its tables that destroys an effect which no signal is free of."""


@dataclass(frozen=True)
class Scenario:
    name: str
    description: str
    make: Callable[..., Experiment]
    """From a random generator, and then the rows of `public` if that is named."""
    stages: tuple[str, ...]
    probes: tuple[Probe, ...]
    share: float = 1
    """Of `calibration.runs`. One that gives many independent tests in a run needs fewer."""
    public: str = ""
    true_claims: tuple[str, ...] | None = ()
    """The claims that really hold here; None if its verdicts are not to be judged."""
    is_planted: bool = False
    """Its probes look at a real effect, and so measure power."""


@dataclass(frozen=True)
class PowerCurves:
    test: str
    model: str
    effect_name: str
    effects: Sequence[float]
    size_name: str
    sizes: Sequence[int]
    experiment: Callable[[float, int, np.random.Generator], float]
    """From the effect and the size of the experiment to a p."""


def count_detections(curves: PowerCurves, runs: int, streams: Streams) -> pd.DataFrame:
    rows = []
    about = {key: value for key, value in vars(curves).items() if isinstance(value, str)}
    for effect, size in product(curves.effects, curves.sizes):
        rng = streams(curves.test, str(effect), str(size))
        count = sum(curves.experiment(effect, size, rng) <= ALPHA for _ in range(runs))
        point = {"effect": float(effect), "size": size, "runs": runs, "count": int(count)}
        rows.append({**about, **point})
    return pd.DataFrame(rows)
