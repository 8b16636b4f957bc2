"""Simulated experiments that measure a test's false positives and its power."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import product
from typing import Any, Literal

import numpy as np
import pandas as pd

from rhythmlab.arrays import Streams

ALPHA = 0.05
N_RESAMPLES = 399
"""Per test. With 400 values in all, a permutation p can be exactly 0.05 or 0.01."""


@dataclass(frozen=True)
class Probe:
    test: str
    origin: Literal["paper", "added"]
    kind: Literal["test", "interval"] = "test"
    alpha: float = ALPHA
    use_instead: str = ""


@dataclass(frozen=True)
class Null:
    null_data: str
    probes: Mapping[str, Probe]
    experiment: Callable[[np.random.Generator], Mapping[str, Any]]
    """By probe: a test's p, or whether an interval missed the truth."""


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


def misses(truth: float, low: float, high: float) -> bool:
    return not low <= truth <= high


def count_false_positives(nulls: Sequence[Null], runs: int, streams: Streams) -> pd.DataFrame:
    rows = []
    for null in nulls:
        outcomes = [null.experiment(streams(null.null_data, str(run))) for run in range(runs)]
        for key, probe in null.probes.items():
            values = np.array([outcome[key] for outcome in outcomes], dtype=float)
            errors = values <= probe.alpha if probe.kind == "test" else values > 0
            about = {"null_data": null.null_data, **asdict(probe)}
            rows.append(about | {"runs": runs, "count": int(errors.sum())})
    return pd.DataFrame(rows)


def count_detections(curves: PowerCurves, runs: int, streams: Streams) -> pd.DataFrame:
    rows = []
    about = {key: value for key, value in vars(curves).items() if isinstance(value, str)}
    for effect, size in product(curves.effects, curves.sizes):
        rng = streams(curves.test, str(effect), str(size))
        count = sum(curves.experiment(effect, size, rng) <= ALPHA for _ in range(runs))
        point = {"effect": float(effect), "size": size, "runs": runs, "count": int(count)}
        rows.append({**about, **point})
    return pd.DataFrame(rows)
