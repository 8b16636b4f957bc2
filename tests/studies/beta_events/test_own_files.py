import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

from rhythmlab.errors import InputError
from rhythmlab.io.formats.writers import write_fif
from rhythmlab.io.tables.events import events_frame
from support import Bench

SFREQ = 200
MAT = {"signal": "x", "labels": "y", "sfreq": SFREQ, "tmin": -1.5}
ONSETS = 2.0 * np.arange(40) + 1.5
LABELS = ["hit", "miss"] * 20
STAGES = ["collect", "quality", "behaviour", "regression", "distributions", "timing", "regularity"]


@pytest.fixture
def trials(rng):
    """Forty trials from -1.5 to 0.5 s, exact in single precision."""
    return rng.standard_normal((40, 2 * SFREQ)).astype(np.float32).astype(float)


def bench_of(path, read=None, **params):
    sheet = path.with_suffix(".tsv")
    sheet.write_text(f"recording\tpath\n007\t{path.name}\n")
    params |= {"n_bootstraps": 100, "n_permutations": 100}
    folder = path.with_suffix(".results")
    return Bench(folder, "beta_events", recordings=str(sheet), read=read, params=params).analyze()


def continuous(tmp_path, trials, onsets=ONSETS, labels=LABELS, channels=("a",)):
    events = events_frame(onsets, np.zeros(len(onsets)), labels)
    data = np.tile(trials.ravel(), (len(channels), 1))
    write_fif(tmp_path / "a_raw.fif", data, SFREQ, channels, events)
    return tmp_path / "a_raw.fif"


def test_trials_cut_from_a_continuous_file_equal_stored_ones(tmp_path, trials):
    savemat(tmp_path / "b.mat", {"x": trials, "y": [1, 0] * 20})
    stored = bench_of(tmp_path / "b.mat", MAT, threshold=4).run("collect").table("events")
    cut = bench_of(continuous(tmp_path, trials), threshold=4).run("collect").table("events")
    assert len(stored) > 10
    assert set(stored["recording"]) == {"007"}
    pd.testing.assert_frame_equal(cut.drop(columns="channel"), stored.drop(columns="channel"))


def test_band_window_and_threshold_take_effect(tmp_path, trials):
    settings = {"band": [35, 45], "window_s": [-0.2, 0.5], "threshold": 3, "cycles": 5}
    events = bench_of(continuous(tmp_path, trials), **settings).run("collect").table("events")
    assert events["freq_hz"].between(35, 45).all()
    assert -0.2 <= events["time_s"].min() < 0 < events["time_s"].max() < 0.5
    assert 3 < events["power_fom"].min() < 6


def test_downsampling_leaves_mean_power_alone(tmp_path, trials):
    path = continuous(tmp_path, trials)
    full = bench_of(path, fmax_hz=40).run("collect").table("trials")
    halved = bench_of(path, fmax_hz=40, max_sfreq_hz=100).run("collect", "quality")
    assert halved.table("quality")["sfreq_hz"].tolist() == [100]
    np.testing.assert_allclose(
        halved.table("trials")["mean_power_fom"], full["mean_power_fom"], 0.05
    )


def test_unusable_trials_are_left_out_with_their_reason(tmp_path, trials):
    trials[3, 200], trials[5] = np.nan, 1.0
    onsets, labels = [0.5, *ONSETS[1:], ONSETS[7] - 0.5, 3], [*LABELS, "BAD_cough", "cue"]
    bench = bench_of(continuous(tmp_path, trials, onsets, labels)).run("quality")
    selection = bench.table("selection").query("not kept")
    assert dict(zip(selection["trial"], selection["reason"], strict=True)) == {
        0: "outside the recording",
        3: "NaN",
        5: "flat",
        7: "BAD span",
    }
    assert "1 'cue'" in bench.said
    assert "kept 36 of 40" in bench.said


@pytest.mark.parametrize(
    ("labels", "threshold"), [(LABELS, 6), (LABELS, 1000), (["hit"] * 40, 6), ([""] * 40, 6)]
)
def test_thin_data_gives_every_table_and_figure_and_no_verdict_on_behaviour(
    tmp_path, trials, labels, threshold
):
    bench = bench_of(continuous(tmp_path, trials, labels=labels), threshold=threshold)
    bench.run(*STAGES, "thresholds", "example", "schematic")
    bench.run("time_courses", "catch_trials", "event_number", "matching", "non_overlapping")
    bench.run("rhythmicity", "mechanisms")
    assert len(bench.draw()) == 22
    verdicts = bench.verdicts()
    assert verdicts["number_higher"] == verdicts["other_features_do_not_differ"] == "not testable"


@pytest.mark.parametrize(
    ("file", "params", "message"),
    [
        ({"channels": ["a", "b"]}, {}, r"several channels \(a, b\).*params.channel"),
        ({"channels": ["left", "b"]}, {"channel": "lft"}, "Did you mean 'left'"),
        ({"onsets": [], "labels": []}, {}, "no events"),
        ({"onsets": [5], "labels": ["hit"]}, {}, "only 1 of 1 trials"),
        ({}, {"fmax_hz": 100}, "params.fmax_hz"),
        ({}, {"selection": "matched"}, "`amplitude`"),
        ({}, {"ica_exclude": [0]}, "two or more good channels"),
    ],
)
def test_what_cannot_be_analysed_names_the_file_and_the_mend(
    tmp_path, trials, file, params, message
):
    with pytest.raises(InputError, match=f"a_raw.fif.*{message}"):
        bench_of(continuous(tmp_path, trials, **file), **params)


def test_a_window_outside_stored_trials_is_refused(tmp_path, trials):
    savemat(tmp_path / "b.mat", {"x": trials, "y": [1, 0] * 20})
    with pytest.raises(InputError, match=r"0 to 2 s, which does not cover params.window_s \(-1 to"):
        bench_of(tmp_path / "b.mat", MAT | {"tmin": 0})
