import numpy as np
import pandas as pd
import pytest
from scipy import stats

from rhythmlab.design.drift import across_bouts, within_blocks
from rhythmlab.design.units import units_of


def test_the_difference_is_that_of_a_regression_with_a_term_for_each_block(rng):
    blocks = pd.DataFrame({"unit": "a", "block": np.arange(200) // 20})
    is_first = pd.Series(1.0 * (rng.random(200) < np.linspace(0, 1, 200)))
    values = pd.Series(rng.standard_normal(200) + blocks["block"] + 2 * is_first)
    design = np.column_stack([is_first, pd.get_dummies(blocks["block"])]).astype(float)
    found = within_blocks(values, is_first, blocks)
    assert found["difference"].item() == pytest.approx(np.linalg.lstsq(design, values)[0][0])


def test_in_one_block_the_area_is_mann_and_whitneys_with_ties_and_gaps(rng):
    values, is_first = pd.Series(rng.poisson(2, 60), dtype=float), pd.Series(np.arange(60) % 3 == 0)
    values[:4] = np.nan
    sides = values[is_first].dropna(), values[~is_first].dropna()
    expected = stats.mannwhitneyu(*sides).statistic / len(sides[0]) / len(sides[1])
    found = within_blocks(values, 1.0 * is_first, pd.DataFrame({"unit": ["a"] * 60}))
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
