"""Drift, repeated sessions and plain noise, from files to verdicts."""

import numpy as np
import pandas as pd
import pytest

from rhythmlab.methods.noise import one_over_f, shaped_noise
from support import Bench

STAGES = (
    "collect",
    "behaviour",
    "regression",
    "distributions",
    "timing",
    "regularity",
    "thresholds",
)
READ = {"axes": ["trials", "time"], "signal": "x", "labels": "y", "sfreq": 200, "tmin": -1.0}


def noise(rng, n_trials):
    return shaped_noise((n_trials, 800), 200, one_over_f, rng)[:, 300:500]


def bench_of(folder, recordings, **columns):
    for number, (x, y) in enumerate(recordings):
        np.savez(folder / f"{number}.npz", x=x, y=1 * y)
    sheet = pd.DataFrame({"path": [f"{n}.npz" for n in range(len(recordings))], **columns})
    sheet.rename_axis("recording").to_csv(folder / "s.csv")
    entry = {"read": READ, "params": {"n_bootstraps": 100, "n_permutations": 100}}
    bench = Bench(folder / "out", "beta_events", recordings=str(folder / "s.csv"), **entry)
    bench.analyze().run(*STAGES).verdicts()
    return bench


def reproduced(bench):
    claims = bench.table("claims")
    return set(claims.query("verdict == 'reproduced' and not noise_passes")["id"])


def test_noise_that_fades_misleads_the_papers_test_but_reproduces_nothing(tmp_path, rng):
    gain = np.linspace(1.1, 0.9, 400)[:, None]
    bench = bench_of(
        tmp_path, [(gain * noise(rng, 400), rng.random(400) < 0.75) for _ in range(10)]
    )
    assert bench.statistic("mean_power_fom.difference")["p"] < 0.01
    assert reproduced(bench) == set()
    assert bench.said.count("come from different parts of the session") == 10


def test_an_effect_is_still_found_beneath_a_drift_that_hides_it(tmp_path, rng):
    gain, recordings = np.linspace(0.7, 1.3, 400)[:, None], []
    for is_hit in rng.random((10, 400)) < 0.75:
        recordings.append((gain * np.where(is_hit, 1, 1.15)[:, None] * noise(rng, 400), is_hit))
    bench = bench_of(tmp_path, recordings)
    assert bench.statistic("mean_power_fom.difference")["p"] > 0.05
    assert {"mean_power_higher", "mean_power_predicts"} <= reproduced(bench)


def test_one_subject_in_many_files_counts_once(tmp_path, rng):
    is_hit = np.arange(40) % 2 == 0
    recordings = [(np.where(is_hit, 1, 1.5)[:, None] * noise(rng, 40), is_hit) for _ in range(8)]
    bench = bench_of(tmp_path, recordings, subject="a")
    statistics = bench.table("statistics").query("~name.str.contains('pooled')")
    assert statistics["n"].max() == 1
    assert reproduced(bench) == set()
    assert bench.table("grand_averages")["recording"].nunique() == 8


def test_trials_sorted_by_label_are_compared_whole_with_a_warning(tmp_path, rng):
    bench = bench_of(tmp_path, [(noise(rng, 60), np.arange(60) < 30) for _ in range(3)])
    ours, papers = (bench.statistic(f"n_events.{own}difference") for own in ("within_blocks.", ""))
    assert ours["value"] == pytest.approx(papers["value"])
    assert "sorted by condition" in bench.said
