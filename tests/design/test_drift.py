import numpy as np
import pandas as pd
import pytest
from scipy import stats

from rhythmlab.design.drift import across_bouts, within_blocks
from rhythmlab.design.units import units_of


def in_twenties(n_trials):
    return pd.DataFrame({"unit": "a", "trial": range(n_trials), "block": np.arange(n_trials) // 20})


def test_the_difference_is_that_of_a_regression_instrumented_by_each_blocks_contrast(rng):
    blocks = in_twenties(200)
    is_first = pd.Series(1.0 * (rng.random(200) < np.linspace(0, 1, 200)))
    values = pd.Series(rng.standard_normal(200) + blocks["block"] + 2 * is_first)
    trend = np.vander(np.linspace(-1, 1, 200), 4)
    contrast = is_first - is_first.groupby(blocks["block"]).transform("mean")
    instruments, design = (np.column_stack([own, trend]) for own in (contrast, is_first))
    expected = np.linalg.solve(instruments.T @ design, instruments.T @ values)[0]
    assert within_blocks(values, is_first, blocks)["difference"].item() == pytest.approx(expected)


@pytest.mark.parametrize("run_trials", [5, 10, 30, 50])
@pytest.mark.parametrize("effect", [0, -0.3])
def test_a_drift_inside_the_blocks_does_not_add_up(run_trials, effect):
    is_first = pd.Series(1.0 * (np.arange(100) // run_trials % 2 == 0))
    fading = pd.Series(np.linspace(1, 0, 100) ** 2)
    found = within_blocks(fading + effect * is_first, is_first, in_twenties(100)).iloc[0]
    assert found["difference"] == pytest.approx(effect)
    assert (found["detect_probability"] == pytest.approx(0.5)) == (effect == 0)


def test_in_one_block_the_area_is_mann_and_whitneys_with_ties_and_gaps(rng):
    values, is_first = pd.Series(rng.poisson(2, 60), dtype=float), pd.Series(np.arange(60) % 3 == 0)
    values[:4] = np.nan
    sides = values[is_first].dropna(), values[~is_first].dropna()
    expected = stats.mannwhitneyu(*sides).statistic / len(sides[0]) / len(sides[1])
    found = within_blocks(values, 1.0 * is_first, in_twenties(60).assign(block=0))
    assert found["detect_probability"].item() == pytest.approx(expected)


def test_a_subject_named_like_another_recording_is_not_merged_with_it():
    sheet = pd.DataFrame({"recording": ["1", "2", "3"], "subject": ["", "1", "1"]})
    assert units_of(sheet).tolist() == ["1", "2", "2"]


def test_across_bouts_is_a_weighted_regression_with_each_sessions_trend(rng):
    lengths = rng.integers(2, 9, 24)
    bout = np.repeat(np.arange(24), lengths)
    epochs = pd.DataFrame(
        {"session": bout // 12, "time_s": np.arange(len(bout)), "is_first": bout % 2 == 0}
    )
    epochs["value"] = (
        rng.standard_normal(len(bout)) + 0.1 * epochs["time_s"] + 0.5 * epochs["is_first"]
    )
    means = epochs.groupby(bout).mean()
    levels = pd.get_dummies(means["session"]).to_numpy(float)
    design = (
        np.column_stack([means["is_first"], levels, levels * means[["time_s"]].to_numpy()])
        * lengths[:, None] ** 0.5
    )
    (slope, *_), (squares,), *_ = np.linalg.lstsq(design, means["value"] * lengths**0.5)
    error = np.sqrt(squares / 19 * np.linalg.inv(design.T @ design)[0, 0])
    found = across_bouts(epochs.sample(frac=1, random_state=0))
    assert (found.difference, found.p) == pytest.approx(
        (slope, 2 * stats.t.sf(abs(slope) / error, 19))
    )
    assert np.isnan(across_bouts(epochs.assign(is_first=bout % 12 < 6)).p)
