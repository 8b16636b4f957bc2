"""The tests over sites on many more runs than whole experiments allow, from spike counts alone."""

from itertools import permutations
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from rhythmlab.report.statistics import mean_statistic
from rhythmlab.studies.experiments import wandering
from rhythmlab.studies.phase_coding.calibration.spike_model import site_counts
from rhythmlab.studies.phase_coding.group import coding, phase_summaries
from rhythmlab.studies.phase_coding.params import Frequencies, Resampling, Timeline
from rhythmlab.studies.phase_coding.recording.site_rates import measure_rates, run_starts

RUNS = 400
MOST = stats.binom.isf(0.001, RUNS, 0.05)
DRAWS = Resampling(n_permutations=199, n_bootstraps=100)


def information_of(rng, **model):
    sites = [site_counts(300, rng, **model) for _ in range(16)]
    return np.array([design.explained_variance(counts) for counts, design in sites])


def key_rows(rng, *objects):
    optimum, _ = coding.phase_tuning(
        np.stack(objects, 1)[:, :, None], np.array([32.0]), DRAWS, lambda *_: rng
    )
    rows = coding.key_statistics("main", optimum, Frequencies())
    return {row.name.removeprefix("coding.fast.main."): row for row in rows}


def test_rotating_bins_holds_its_level_under_bursts_and_permuting_them_does_not(rng):
    counts = np.zeros(3)
    for _ in range(RUNS):
        information = information_of(rng, tuning=0.4, burst_share=0.7)
        rows = key_rows(rng, information, information * np.nan)
        ours = rows["object1.pdi_rotated"]
        counts += [rows["object1.pdi"].p <= 0.05, ours.p <= 0.05, ours.ci_low > 0]
    assert counts[0] > MOST >= counts[1:].max()


def test_the_jackknife_holds_its_level_for_objects_of_unequal_strength(rng):
    counts = np.zeros(2)
    for _ in range(RUNS // 2):
        rows = key_rows(
            rng, *(information_of(rng, tuning=0.2 * k, coding=0.25 * k) for k in (1, 2))
        )
        counts += [rows[name].p <= 0.05 for name in ("order_rad", "order_jackknife_rad")]
    assert counts[0] > stats.binom.isf(0.001, RUNS // 2, 0.05) >= counts[1]


def test_an_interval_is_no_narrower_than_that_over_sessions(rng):
    sessions = np.repeat(np.arange(5), 8)
    values = rng.standard_normal(5)[sessions] + 0.1 * rng.standard_normal(40)
    found = phase_summaries.allowing_for_sessions(mean_statistic("", "", values), values, sessions)
    expected = stats.ttest_1samp(values.reshape(5, 8).mean(axis=1), 0).confidence_interval()
    assert (found.ci_low, found.ci_high) == pytest.approx(tuple(expected))


@pytest.mark.parametrize(("run_trials", "tuning"), [(1, 0), (10, 0), (10, 1)])
def test_a_drifting_rate_is_not_information_when_objects_come_in_runs(rng, run_trials, tuning):
    pairs, timeline, n_found = np.array(list(permutations(range(3), 2))), Timeline(), 0
    for _ in range(100):
        codes = pairs[rng.permutation(300 // run_trials) % 6].repeat(run_trials, axis=0).T
        counts = rng.poisson(20 * np.exp(0.3 * wandering(300, rng)) * (1 + tuning * codes[0]))
        trial = np.arange(300).repeat(counts)
        spikes = SimpleNamespace(trial=trial, time_s=np.full(len(trial), np.mean(timeline.delay_s)))
        p = measure_rates(spikes, codes, np.ones(300, bool), timeline, 99, rng)["rate_p"]
        n_found += p[0, -1] <= 0.05
    assert n_found > 90 if tuning else n_found <= stats.binom.isf(0.001, 100, 0.05)
    assert (len(run_starts(codes)) == 300) == (run_trials == 1)
