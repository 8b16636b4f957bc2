"""The target's machinery, on few runs. The rates themselves stand in docs/calibration.md."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from rhythmlab.calibration.rates import (
    clustered_count,
    count_outcomes,
    is_wrong,
    probed_rows,
    run_experiment,
)
from rhythmlab.calibration.tables import with_rates
from rhythmlab.job import Job
from rhythmlab.methods.intervals import binomial_interval, binomial_p
from rhythmlab.project import SCRIPTS
from rhythmlab.scenarios import Probe, count_detections
from rhythmlab.studies.spec import modes, studies
from support import plausible_rate

STREAMS = Job([], [], seed=0).rng
NOT_GROUP_STAGES = {
    "mechanisms",
    "simulate",
    "levels",
    "analyze",
    "example",
    "schematic",
}


def test_the_binomial_interval_and_test_equal_scipys():
    for count in (0, 7, 40):
        expected = stats.binomtest(count, 40, 0.1, "greater")
        assert binomial_p(count, 40, 0.1) == pytest.approx(expected.pvalue)
        ends = binomial_interval(np.array(count), np.array(40))
        np.testing.assert_allclose(ends, stats.binomtest(count, 40).proportion_ci())


def test_counting_finds_known_rates(rng):
    value = rng.normal(3, 1, 6000)
    rows = pd.DataFrame(
        {
            "p": rng.random(6000),
            "value": value,
            "ci_low": value - 1,
            "ci_high": value + 1,
            "name": "a",
        },
        pd.Index(np.arange(6000) // 3, name="run"),
    )
    test = Probe("", "paper", "")
    for probe, rate in (
        (test, 0.05),
        (replace(test, any_in=()), 1 - 0.95**3),
        (test.interval(), 2 * stats.norm.sf(1)),
        (test.interval(4), 0.5 + stats.norm.sf(2)),
        (replace(test.interval(3 - 2 * np.pi), is_angle=True), 2 * stats.norm.sf(1)),
    ):
        wrong = is_wrong(probe, rows)
        assert plausible_rate(wrong.sum(), len(wrong), rate)


def test_copies_of_a_test_within_a_run_add_no_precision(rng):
    runs = pd.Index(np.repeat(np.arange(500), 10), name="run")
    copied, free = (pd.Series(np.repeat(rng.random(5000 // k) < 0.2, k), runs) for k in (10, 1))
    assert clustered_count(copied)["n_effective"] == pytest.approx(500, rel=0.01)
    assert clustered_count(free)["n_effective"] > 4000


@pytest.mark.parametrize("study", modes())
@pytest.mark.slow
def test_every_p_value_and_interval_is_calibrated(study):
    """Each of the study's group stages runs on each kind of experiment that it can take."""
    nulls = [
        own for own in modes()[study].scenarios().values() if not (own.is_planted or own.public)
    ]
    probes = {probe for null in nulls for probe in null.probes}
    assert {probe.use_instead for probe in probes} - {""} <= {probe.test for probe in probes}

    stages = list(dict.fromkeys(stage for null in nulls for stage in null.stages))
    stages += (
        {script.stem for script in (SCRIPTS / study).glob("*.py")} - NOT_GROUP_STAGES - set(stages)
    )
    made, covered = set(), set()
    for null in nulls:
        tables = run_experiment(
            modes()[study],
            null.make(STREAMS(null.name)),
            stages if null is nulls[0] else null.stages,
            0,
        )
        statistics = tables.pop("statistics")
        for column in ("p", "ci_low"):
            made |= {(name, column) for name in statistics.dropna(subset=column)["name"]}
        for name in set(tables) - {"claims"}:
            made |= {
                (name, column) for column in tables[name] if re.search("^p($|_)|ci_low", column)
            }
        for probe in null.probes:
            rows = probed_rows(probe, tables.get(probe.table, statistics))
            assert probe.column in rows
            assert len(rows), f"{probe.test} finds nothing under {null.name}"
    for name, column in made:
        for probe in probes:
            is_named = (
                re.fullmatch(probe.rows, name)
                if probe.table == "statistics"
                else probe.table == name
            )
            covered |= {(name, column)} if is_named and probe.column == column else set()
    assert made - covered == set()


@pytest.mark.slow
def test_a_fading_session_is_flagged_for_the_papers_test_and_reproduces_no_unmarked_claim():
    scenario = modes()["beta_events"].scenarios()["fading"]
    counts, claims = (
        with_rates(own) for own in count_outcomes(modes()["beta_events"], scenario, 6, STREAMS)
    )
    assert "Sliding bins: F-test" in set(counts["test"][counts["too_high"]])
    assert (counts["use_instead"][counts["too_high"]] != "").all()
    assert not claims["too_high"][~claims["noise_passes"]].any()


@pytest.mark.parametrize("study", studies())
def test_power_rises_with_the_effect(study):
    curves = studies()[study].steps.power_curves()
    by_effect = count_detections(curves, 5, STREAMS).groupby("effect")["count"].mean() / 5
    assert by_effect.iloc[0] < 0.4 < by_effect.iloc[-1]
