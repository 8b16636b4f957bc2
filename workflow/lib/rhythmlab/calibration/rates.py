"""How often each probe of a scenario rejects or misses, and each claim is reproduced."""

import importlib
from collections.abc import Sequence

import numpy as np
import pandas as pd

from rhythmlab.arrays import Streams
from rhythmlab.calibration.rehearsal import rehearse
from rhythmlab.io.open import HeldRow
from rhythmlab.scenarios import Probe, Scenario
from rhythmlab.studies.spec import modes


def scenarios_of(study: str) -> dict[str, Scenario]:
    declared = importlib.import_module(f"{modes()[study].package}.calibration.scenarios").SCENARIOS
    return {scenario.name: scenario for scenario in declared}


def count_outcomes(
    study: str, scenario: Scenario, runs: int, streams: Streams, recorded: Sequence[HeldRow] = ()
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row per probe, and a row per claim that is not true in the scenario."""
    found: list[list[pd.DataFrame]] = [[] for _ in scenario.probes]
    judged = []
    for run in range(runs):
        rng = streams(study, scenario.name, str(run))
        experiment = scenario.make(rng, *([recorded] if scenario.public else []))
        tables = rehearse(study, experiment, scenario.stages, int(rng.integers(2**31)))
        for frames, probe in zip(found, scenario.probes, strict=True):
            frames.append(_needed(probe, probed_rows(probe, tables[probe.table])))
        judged.append(tables["claims"])
    rows = [
        {key: getattr(probe, key) for key in ("test", "kind", "origin", "alpha", "use_instead")}
        | clustered_count(is_wrong(probe, pd.concat(frames, keys=range(runs), names=["run"])))
        for probe, frames in zip(scenario.probes, found, strict=True)
    ]
    claims = pd.concat(judged).assign(count=lambda table: table["verdict"] == "reproduced")
    counts = claims.groupby(["id", "noise_passes"], sort=False)["count"].sum().reset_index()
    is_false = ~counts["id"].isin(
        counts["id"] if scenario.true_claims is None else scenario.true_claims
    )
    return pd.DataFrame(rows).assign(runs=runs), counts[is_false].assign(runs=runs)


def probed_rows(probe: Probe, table: pd.DataFrame) -> pd.DataFrame:
    if probe.table == "statistics":
        return table[table["name"].str.fullmatch(probe.rows)]
    return table.query(probe.rows) if probe.rows and len(table) else table


def _needed(probe: Probe, rows: pd.DataFrame) -> pd.DataFrame:
    names = {
        probe.column,
        probe.column.replace("low", "high"),
        probe.truth,
        *probe.estimate,
        *(probe.any_in or ()),
    }
    return rows[[name for name in rows if name in names]]


def is_wrong(probe: Probe, rows: pd.DataFrame) -> pd.Series:
    """For each test or interval that was made, with its `run` in the index."""
    if probe.any_in is not None:
        return rows.groupby(["run", *probe.any_in])[probe.column].min() <= probe.alpha
    rows = rows.dropna(subset=probe.column)
    if probe.kind == "test":
        return rows[probe.column] <= probe.alpha
    low, high = rows[probe.column], rows[probe.column.replace("low", "high")]
    if probe.truth is None:
        truth = rows.groupby(list(probe.estimate[1:]))[probe.estimate[0]].transform("mean")
    else:
        truth = rows[probe.truth].astype(float) if isinstance(probe.truth, str) else probe.truth
    if probe.is_angle:
        return (truth - low) % (2 * np.pi) > high - low
    return (low > truth + 1e-9) | (high < truth - 1e-9)


def clustered_count(wrong: pd.Series) -> dict[str, float]:
    """The tests of one run are not independent, so they count as the number that they are worth.

    That is the size of a plain sample whose rate would vary as much (Korn & Graubard 1998).
    """
    by_run = wrong.astype(float).groupby(level="run")
    errors, made = by_run.sum().to_numpy(), by_run.size().to_numpy()
    if not len(made):
        return {"n_tests": 0, "n_effective": 0, "count": 0}
    rate, worth = errors.sum() / made.sum(), len(made)
    if spread := ((errors - rate * made) ** 2).sum() / made.sum() ** 2:
        worth = np.clip(rate * (1 - rate) / spread * (1 - 1 / len(made)), len(made), made.sum())
    return {"n_tests": made.sum(), "n_effective": worth, "count": rate * worth}
