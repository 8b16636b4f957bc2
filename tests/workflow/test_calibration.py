"""The target's machinery, on few runs. The rates themselves stand in docs/calibration.md."""

import importlib

import numpy as np
import pytest
from scipy import stats

from rhythmlab.io.results import read_table
from rhythmlab.job import Job
from rhythmlab.methods.intervals import binomial_interval
from rhythmlab.scenarios import Null, Probe, count_false_positives
from rhythmlab.studies.spec import studies
from support import Project, plausible_rate


def test_the_binomial_interval_equals_scipys():
    for count in (0, 7, 40):
        expected = stats.binomtest(count, 40).proportion_ci()
        np.testing.assert_allclose(binomial_interval(np.array(count), np.array(40)), expected)


def test_counting_finds_a_known_rate():
    probes = {
        "p": Probe("", "paper"),
        "low": Probe("", "paper"),
        "ci": Probe("", "added", "interval"),
    }

    def experiment(rng):
        return {"p": rng.random(), "low": rng.random() ** 2, "ci": rng.random() < 0.3}

    counts = count_false_positives([Null("", probes, experiment)], 2000, Job([], [], seed=0).rng)[
        "count"
    ]
    assert all(map(plausible_rate, counts, [2000] * 3, [0.05, 0.05**0.5, 0.3]))


@pytest.mark.parametrize("study", studies())
def test_what_stands_beside_a_papers_test_is_calibrated_too(study):
    nulls = importlib.import_module(f"rhythmlab.studies.{study}.calibration.nulls").NULLS
    probes = [probe for null in nulls for probe in null.probes.values()]
    added = {probe.test for probe in probes if probe.origin == "added"}
    assert added >= {probe.use_instead for probe in probes} - {""}


@pytest.mark.parametrize(
    ("study", "words", "papers", "ours"),
    [
        ("phase_coding", "bursts that reach", "permuted", ["rotated", "pdi"]),
        ("phase_coding", "half as strongly", "order", ["jackknife"]),
        ("ecog_activation", "8 subjects", "electrodes", ["subjects", "low", "high"]),
    ],
)
def test_ours_hold_their_level_where_the_papers_test_does_not(rng, study, words, papers, ours):
    nulls = importlib.import_module(f"rhythmlab.studies.{study}.calibration.nulls").NULLS
    (null,) = (own for own in nulls if words in own.null_data)
    runs = 100 if study == "ecog_activation" else 400
    counts = dict(
        zip(null.probes, count_false_positives([null], runs, lambda *_: rng)["count"], strict=True)
    )
    most = stats.binom.isf(0.001, runs, 0.05)
    assert counts[papers] > most >= max(counts[name] for name in ours)


def test_the_target_flags_the_papers_worst_tests_and_is_not_in_the_default_run(tmp_path):
    project = Project(tmp_path)
    dataset = {"name": "d", "study": "beta_events", "simulate": {}}
    project.configure(dataset, calibration={"runs": 60, "power_runs": 5})
    assert project.pending()["calibration_runs"] == 0
    project.snakemake("calibration")
    table = read_table(tmp_path / "results/calibration/false_positives.tsv").set_index("test")
    assert set(table["study"]) == set(studies())
    assert table.loc[["Sliding bins: F-test", "Coupling: samples permuted"], "too_high"].all()
    assert (table["use_instead"][table["too_high"]] != "").all()
    power = read_table(tmp_path / "results/calibration/power.tsv")
    for _, own in power.groupby("study"):
        by_effect = own.groupby("effect")["rate"].mean()
        assert by_effect.iloc[0] < 0.4 < by_effect.iloc[-1]
