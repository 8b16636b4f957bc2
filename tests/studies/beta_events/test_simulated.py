import numpy as np
import pandas as pd
import pytest

from rhythmlab.methods.morlet import morlet_power
from rhythmlab.studies.beta_events.group.regularity import measure_regularity
from rhythmlab.studies.beta_events.simulation.bursts import render
from support import Bench

QUICK = {"n_bootstraps": 100, "n_permutations": 2000}
TASKS = ["human_detection", "mouse_detection", "human_attention"]
EFFECTS = ["n_events.difference", "mean_power_fom.detect_probability", "n_events.sliding_slope"]


def simulated(folder, task, **planted):
    simulate = {"task": task, "n_recordings": 12, **planted}
    bench = Bench(folder, "beta_events", simulate=simulate, params=QUICK).analyze()
    return bench.run("collect", "quality", "behaviour", "regression", "timing")


@pytest.mark.parametrize("task", TASKS)
def test_planted_effects_are_recovered(tmp_path, task):
    bench = simulated(tmp_path, task, rate_effect=0.8, timing_effect=3)
    verdicts = bench.verdicts()
    assert set(verdicts.values()) == {"recovered"}
    assert ("timing_effect" in verdicts) == (task != "human_attention")
    assert ("lapses_left_out" in verdicts) == (task == "mouse_detection")
    assert all(bench.statistic(name)["p"] < 0.01 for name in EFFECTS)
    assert set(bench.table("events")["data"]) == {"simulated"}


@pytest.mark.parametrize("task", TASKS)
def test_with_no_effect_planted_none_is_found(tmp_path, task):
    bench = simulated(tmp_path, task, rate_effect=0, timing_effect=0)
    names = [*EFFECTS, "last_time_s.detect_probability"]
    # Twelve tests over the three tasks share one 5% chance of a false positive.
    assert all(bench.statistic(name)["p"] > 0.05 / 12 for name in names)
    assert {"no_effect", "rate_effect"} & set(bench.verdicts()) == {"no_effect"}


def test_the_mouses_muscle_noise_passes_for_bursts_unless_it_is_removed(tmp_path):
    def strongest_event(folder, removed, screen=False):
        simulate = {"task": "mouse_detection", "n_recordings": 1, "bursts_per_s": 0.01}
        params = {"ica_exclude": removed}
        bench = Bench(
            tmp_path / folder, "beta_events", simulate=simulate, params=params, screen=screen
        )
        return bench.analyze().run("collect").table("trials")["event_power_fom"].max()

    assert strongest_event("kept", []) > 20 > strongest_event("removed", [0])
    assert strongest_event("screened", [], screen=True) < 20


def test_a_burst_has_the_power_asked_for(rng):
    bursts = pd.DataFrame(
        [{"trial": 0, "time_s": 0, "freq_hz": 20, "power_fom": 1e4, "phase_rad": 0}]
    )
    power = morlet_power(
        render(bursts, np.array([600.0]), 200, rng)[None], 200, np.array([20.0]), 7
    )
    assert power.max() / np.median(power) == pytest.approx(1e4, rel=0.1)


def test_fano_factor_and_cv_squared_follow_their_definitions():
    trials = pd.DataFrame({"recording": "a", "label": [1, 1, 0, 0], "n_events": [0, 2, 1, 3]})
    events = pd.DataFrame({"recording": "a", "label": [1, 0, 0], "interval_s": [0.1, 0.2, 0.6]})
    measured = measure_regularity(trials, events).set_index("trials")
    assert measured["fano_factor"].tolist() == pytest.approx([10 / 9, 2, 1])
    assert measured["cv_squared"][["all", "label0"]].tolist() == pytest.approx([7 / 9, 0.5])
