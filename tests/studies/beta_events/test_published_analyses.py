"""What the published paper adds, each against a plain recomputation or a planted truth."""

import numpy as np
import pandas as pd
import pytest
from scipy import ndimage, stats
from sklearn.metrics import roc_curve

from rhythmlab.calibration.rates import run_experiment
from rhythmlab.methods.cycle_lags import cycle_lags
from rhythmlab.methods.effect_sizes import cohens_d
from rhythmlab.methods.morlet import morlet_power
from rhythmlab.methods.several_tests import friedman, holm
from rhythmlab.methods.spectral_events import detrend
from rhythmlab.scenarios import Experiment
from rhythmlab.studies.beta_events.calibration import experiments
from rhythmlab.studies.beta_events.group import matching
from rhythmlab.studies.beta_events.group.regions import compare_with_jitter, jittered_intervals
from rhythmlab.studies.beta_events.group.rhythmicity import remainders
from rhythmlab.studies.beta_events.group.time_courses import time_statistics
from rhythmlab.studies.beta_events.simulation import mechanisms
from rhythmlab.studies.experiments import continuous_row
from rhythmlab.studies.spec import modes
from support import Bench

QUICK = dict.fromkeys(("n_bootstraps", "n_permutations", "n_trimmings"), 200)


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    simulate = {"n_recordings": 8, "rate_effect": 0, "timing_effect": 4, "rate_cv": 0}
    made = Bench(tmp_path_factory.mktemp("b"), "beta_events", simulate=simulate, params=QUICK)
    return made.analyze().run(
        "collect", "time_courses", "event_number", "matching", "non_overlapping"
    )


def test_friedman_equals_scipys_with_ties_and_holm_a_worked_example(rng):
    values = rng.poisson([2, 3, 3, 5], (12, 4)).astype(float)
    assert friedman(values) == pytest.approx(tuple(stats.friedmanchisquare(*values.T)))
    assert holm(np.array([0.04, 0.01, 0.03, 0.5])) == pytest.approx([0.09, 0.04, 0.09, 0.5])
    assert cohens_d(np.array([1.0, 3, 5]), np.array([0.0, 2, 4])) == 0.5


def test_time_courses_integrate_to_the_trials_means_and_find_a_late_effect(bench):
    table, trials = bench.table("time_courses"), bench.table("trials")
    misses = trials[trials["label"] == 0].groupby("recording")
    power = table.query("measure == 'power_fom'")
    assert power["mean_label0"].mean() == pytest.approx(
        misses["mean_power_fom"].mean().mean(), rel=0.01
    )
    last = table.query("measure == 'last_event_per_s'").set_index("time_s")
    share = (
        misses["last_time_s"]
        .apply(lambda own: own.between(-0.2 - 1e-7, -0.15 - 1e-7).mean())
        .mean()
    )
    assert last["mean_label0"][-0.175] == pytest.approx(share / 0.05)
    found = last.index[last["p_corrected"] < 0.05]
    assert len(found)
    assert found.min() > -0.4


def test_timing_that_was_planted_survives_matching_and_number_that_was_not_does_not(bench):
    assert bench.statistic("last_time_s_at_matched_number.within_blocks.difference")["p"] < 0.01
    assert bench.statistic("n_events_at_matched_timing.within_blocks.difference")["p"] > 0.01


def test_trimming_has_the_mean_and_spread_of_sampling_without_replacement(rng):
    times_s = -rng.random(40)
    trials = pd.DataFrame(
        {"recording": "a", "label": np.arange(40) < 10, "n_events": 1, "last_time_s": times_s}
    )
    table, _, differences = matching.match(trials, "number", 20_000, lambda *_: rng)
    assert table["kept_percent"].item() == 50
    assert differences.mean() == pytest.approx(times_s[:10].mean() - times_s[10:].mean(), abs=0.003)
    assert differences.var() == pytest.approx(
        times_s[10:].var(ddof=1) * (1 / 10 - 1 / 30), rel=0.05
    )


def test_the_best_criterion_is_youdens(bench):
    trials = bench.table("trials").query("recording == 'sim01'")
    false, true, cutoffs = roc_curve(
        trials["label"] == 0, trials["n_events"], drop_intermediate=False
    )
    own = bench.table("event_numbers").query("recording == 'sim01'").set_index("n_events")
    np.testing.assert_allclose(
        own["separation"][cutoffs[1:].astype(int)], (true - false)[1:], atol=1e-8
    )


def test_non_overlapping_events_are_the_labelled_stretches_of_the_spectrogram(bench, tmp_path):
    analysis = bench.analysis("sim01")
    power = morlet_power(detrend(analysis["signal"]), 600, np.arange(15.0, 30), 7)
    stretches = ndimage.label(
        (power > 6 * np.median(power, axis=(0, 2))[:, None]).any(axis=1),
        [[0] * 3, [1] * 3, [0] * 3],
    )[0]
    events = bench.table("events").query("recording == 'sim01'")
    rows = np.searchsorted(analysis["trials"]["trial"], events["trial"])
    by_stretch = events.groupby(stretches[rows, np.rint(600 * (events["time_s"] + 1)).astype(int)])[
        "power_fom"
    ]
    found = bench.table("non_overlapping_events").query("recording == 'sim01'")
    assert found["n_maxima"].tolist() == by_stretch.size().tolist()
    np.testing.assert_allclose(found["power_fom"], by_stretch.max())

    simulate = {"n_recordings": 1, "rate_effect": 0, "timing_effect": 4, "rate_cv": 0}
    chosen = Bench(tmp_path, "beta_events", simulate=simulate, params={"non_overlapping": True})
    assert (
        chosen.analyze().run("collect").table("events")["time_s"].tolist()
        == found["time_s"].tolist()
    )


def test_jitter_equals_rejection_sampling_and_tells_a_rhythm(rng):
    regions = pd.DataFrame(
        {"trial": 0, "start_s": [-0.9, -0.4], "time_s": [-0.85, -0.3], "stop_s": [-0.7, -0.25]}
    )
    ours = jittered_intervals(regions, (-1, 0), 5000, rng).ravel()
    first, second = rng.uniform(0, [0.8, 0.85], (20_000, 2)).T
    assert stats.ks_2samp(ours, (second + 0.1 - first - 0.05)[first + 0.2 <= second]).pvalue > 0.001

    trial, cycle = np.nonzero(rng.random((300, 4)) < 0.4)  # a 5 Hz rhythm that skips most cycles
    time_s = -0.8 + 0.2 * cycle + rng.normal(0, 0.005, len(cycle))
    grid = pd.DataFrame({"recording": "a", "label": 1, "trial": trial, "time_s": time_s})
    grid = grid.assign(start_s=time_s - 0.05, stop_s=time_s + 0.05)
    assert compare_with_jitter(grid, (-1, 0), 100, lambda *_: rng)[1][1].value > 0.08


def test_lags_of_a_modulated_sinusoid_are_whole_cycles(rng):
    """At the centre of the band. Off it, the short filter pulls each burst towards there."""
    times_s = np.arange(1200) / 600
    envelope = 1 + 6 * np.exp(-0.5 * ((times_s % 0.7 - 0.35) / 0.05) ** 2)
    lags = cycle_lags(
        envelope * np.cos(2 * np.pi * (22 * times_s + rng.random((30, 1)))), 600, (15, 29)
    )
    assert lags.freq_hz == pytest.approx(22, abs=0.02)
    assert (len(lags.above), len(lags.below)) == (90, 60)
    np.testing.assert_allclose(
        np.r_[lags.above, lags.below], np.rint(np.r_[lags.above, lags.below]), atol=0.03
    )


def test_lags_tell_modulation_from_bursts_and_not_bursts_from_noise(rng):
    found = {}
    for name in mechanisms.MECHANISM_NAMES:
        lags = [
            cycle_lags(mechanisms.simulate_mechanism(name, rng), mechanisms.SFREQ, (15, 29))
            for _ in range(10)
        ]
        found[name] = remainders(lags).groupby("side")["rhythm"].first()
    assert found.pop("amplitude modulation")["below"] > 0.75
    assert all(own["above"] > 0.5 and abs(own["below"]) < 0.25 for own in found.values())


def test_catch_trials_are_measured_on_the_scale_of_the_others(rng):
    row = experiments.mouse_sessions(rng).rows[0]
    recording, events = row.recording, row.recording.events
    data = rng.standard_normal((1, recording.n_samples))
    licked = events["amplitude"].eq(0) & events["trial_type"].shift(-1).eq("lick")
    for onset in (125 * events["onset"][licked]).astype(int):
        data[0, onset - 125 : onset] *= 2
    louder = continuous_row(dict(row), data, 125, ["LFP"], "misc", events=events)
    params = {"task": "mouse_detection", "fmax_hz": 60, "amplitude_bins": 2}
    found = run_experiment(
        modes()["beta_events"], Experiment([louder], params), ["collect", "catch_trials"], 0
    )["catch_trials"].iloc[0]
    assert found["mean_label0"] == pytest.approx(1 / np.log(2), rel=0.15)
    assert found["mean_label1"] / found["mean_label0"] == pytest.approx(4, rel=0.3)


@pytest.mark.parametrize(
    ("end_s", "p_corrected", "reach_s"), [(0, 0.01, 0.2), (0, 0.3, 0), (-0.3, 0.01, np.nan)]
)
def test_the_reach_counts_from_the_stimulus_and_needs_a_real_effect(end_s, p_corrected, reach_s):
    time_s = end_s + np.arange(-975, -24) / 1000
    is_higher = (time_s - end_s >= -0.2) | (np.abs(time_s - end_s + 0.6) < 0.1)
    table = pd.DataFrame({"measure": "last_event_per_s", "time_s": time_s, "n": 10, "p": 0.0})
    table = table.assign(p_within_blocks=1.0 * ~is_higher, p_corrected=p_corrected)
    assert list(time_statistics(table, end_s))[-1].value == pytest.approx(reach_s, nan_ok=True)
