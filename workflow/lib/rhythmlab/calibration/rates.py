"""How often each probe of a scenario rejects or misses, and each claim is reproduced."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from rhythmlab.arrays import Streams
from rhythmlab.executor import Executor
from rhythmlab.io.open import HeldRow
from rhythmlab.scenarios import Experiment, Probe, Scenario
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.spec import Study

_ABOUT_A_PROBE = ("test", "kind", "origin", "alpha", "use_instead")


def run_experiment(
    study: Study, experiment: Experiment, stages: Sequence[str], seed: int
) -> dict[str, pd.DataFrame]:
    """The tables of these group stages, with `statistics`, and `claims` as if it were recorded."""
    params = study.params.model_validate(experiment.params)
    screen = Screen(**study.steps.screen_defaults(params))
    executor = Executor(study, params, experiment.rows, screen, seed=seed)
    executor.analyze()
    for stage in stages:
        executor.run(stage)
        if stage in experiment.after:
            experiment.after[stage](executor.results.tables)
    executor.judge()
    return executor.results.tables


def count_outcomes(
    study: Study, scenario: Scenario, runs: int, streams: Streams, recorded: Sequence[HeldRow] = ()
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row per probe, and a row per claim that is not true in the scenario."""
    rows_by_probe: list[list[pd.DataFrame]] = [[] for _ in scenario.probes]
    claims = []
    for run in range(runs):
        rng = streams(study.key, scenario.name, str(run))
        experiment = scenario.make(rng, recorded) if scenario.public else scenario.make(rng)
        tables = run_experiment(study, experiment, scenario.stages, int(rng.integers(2**31)))
        for frames, probe in zip(rows_by_probe, scenario.probes, strict=True):
            frames.append(_needed(probe, probed_rows(probe, tables[probe.table])))
        claims.append(tables["claims"])

    errors = []
    for probe, frames in zip(scenario.probes, rows_by_probe, strict=True):
        of_all_runs = pd.concat(frames, keys=range(runs), names=["run"])
        about = {key: getattr(probe, key) for key in _ABOUT_A_PROBE}
        errors.append(about | clustered_count(is_wrong(probe, of_all_runs)))
    false_verdicts = _false_verdicts(pd.concat(claims), scenario)
    return pd.DataFrame(errors).assign(runs=runs), false_verdicts.assign(runs=runs)


def _false_verdicts(claims: pd.DataFrame, scenario: Scenario) -> pd.DataFrame:
    """How often each claim was reproduced, for those that are known not to hold."""
    claims = claims.assign(count=claims["verdict"] == "reproduced")
    counts = claims.groupby(["id", "noise_passes"], sort=False)["count"].sum().reset_index()
    if scenario.true_claims is None:
        return counts[:0]
    return counts[~counts["id"].isin(scenario.true_claims)]


def probed_rows(probe: Probe, table: pd.DataFrame) -> pd.DataFrame:
    if probe.table == "statistics":
        return table[table["name"].str.fullmatch(probe.rows)]
    return table.query(probe.rows) if probe.rows and len(table) else table


def _needed(probe: Probe, rows: pd.DataFrame) -> pd.DataFrame:
    """Only the columns that `is_wrong` reads, since those of every run are kept."""
    names = {
        probe.column,
        probe.column.replace("low", "high"),
        probe.truth,
        *probe.estimate,
        *(probe.any_in or ()),
    }
    return rows[[name for name in rows if name in names]]


def is_wrong(probe: Probe, rows: pd.DataFrame) -> pd.Series:
    """Whether each test rejected, or each interval missed, with its `run` in the index."""
    if probe.any_in is not None:
        return rows.groupby(["run", *probe.any_in])[probe.column].min() <= probe.alpha
    rows = rows.dropna(subset=probe.column)
    if probe.kind == "test":
        return rows[probe.column] <= probe.alpha
    low = rows[probe.column]
    high = rows[probe.column.replace("low", "high")]
    if probe.truth is None:
        estimate, *keys = probe.estimate
        truth = rows.groupby(keys)[estimate].transform("mean")
    elif isinstance(probe.truth, str):
        truth = rows[probe.truth].astype(float)
    else:
        truth = probe.truth
    if probe.is_angle:
        return (truth - low) % (2 * np.pi) > high - low
    return (low > truth + 1e-9) | (high < truth - 1e-9)


def clustered_count(wrong: pd.Series) -> dict[str, float]:
    """The tests of one run are not independent, so they count as the number that they are worth.

    That is the size of a plain sample whose rate would vary as much (Korn & Graubard 1998).
    """
    by_run = wrong.astype(float).groupby(level="run")
    n_wrong = by_run.sum().to_numpy()
    n_made = by_run.size().to_numpy()
    n_runs = len(n_made)
    if not n_runs:
        return {"n_tests": 0, "n_effective": 0, "count": 0}
    n_tests = n_made.sum()
    rate = n_wrong.sum() / n_tests
    variance = ((n_wrong - rate * n_made) ** 2).sum() / n_tests**2
    n_effective = n_runs
    if variance:
        n_effective = np.clip(rate * (1 - rate) / variance * (1 - 1 / n_runs), n_runs, n_tests)
    return {"n_tests": n_tests, "n_effective": n_effective, "count": rate * n_effective}
