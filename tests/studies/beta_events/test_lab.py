"""Bursts in continuous recordings, and on many channels."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal

from rhythmlab import api
from rhythmlab.design.comparisons import compare
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.methods.resample import resample
from rhythmlab.methods.stretches import runs
from rhythmlab.preparation import pieces
from rhythmlab.settings import Design
from rhythmlab.studies.compared import long_measures
from support import Bench, bench_on, public_path, save_raw

QUICK = {"task": "continuous", "surrogate_s": 0, "n_permutations": 999}


def pink(rng, n_channels, duration_s, sfreq=200):
    return 1e-6 * shaped_noise((n_channels, duration_s * sfreq), sfreq, one_over_f, rng)


def collected(folder, rows, params=None, **entry):
    return (
        bench_on(folder, "beta_events", rows, QUICK | (params or {}), **entry)
        .analyze()
        .run("collect")
    )


def test_events_are_those_of_one_long_trial_wherever_the_file_is_cut(tmp_path, rng, monkeypatch):
    data = pink(rng, 2, 100, 1000) + 0.03  # an offset as a DC amplifier has
    path = save_raw(tmp_path / "a_raw.fif", data, 1000, ["A1", "A2"])
    whole = collected(tmp_path / "whole", [path], {"channels": ["A1-A2"]}).table("events")
    monkeypatch.setattr(pieces, "_PIECE_VALUES", 9000)
    cut = collected(tmp_path / "cut", [path], {"channels": ["A1-A2"]}).table("events")
    pd.testing.assert_frame_equal(whole, cut, rtol=2e-3)

    long = api.beta_events(resample(data[0] - data[1], 1000, 250)[0][None], 250).query(
        "0.3 < time_s < 99.7"
    )
    both = pd.merge_asof(
        long, whole, on="time_s", by="freq_hz", direction="nearest", tolerance=0.001
    ).dropna(subset="power_fom_y")
    assert len(both) > 0.97 * max(len(long), len(whole))
    np.testing.assert_allclose(both["power_fom_x"], both["power_fom_y"], rtol=0.02)
    np.testing.assert_allclose(both["duration_s_x"], both["duration_s_y"], atol=0.0041)
    assert (both["fspan_hz_x"] == both["fspan_hz_y"]).mean() > 0.9


@pytest.mark.parametrize("piece_values", [pieces._PIECE_VALUES, 1500])
def test_envelope_bursts_equal_scipys_filter_and_hilbert(tmp_path, rng, monkeypatch, piece_values):
    monkeypatch.setattr(pieces, "_PIECE_VALUES", piece_values)
    data = pink(rng, 1, 120, 400)
    data[0, 20_000:24_000] += 2e-6 * np.sin(
        2 * np.pi * 20 * np.arange(4000) / 400
    )  # 10 s, across cuts
    bench = collected(
        tmp_path,
        [save_raw(tmp_path / "a_raw.fif", data, 400, ["STN"])],
        {"detector": "envelope", "band": [17, 23]},
    )
    band = signal.sosfiltfilt(signal.butter(4, [17, 23], "bandpass", fs=400, output="sos"), data[0])
    envelope = np.abs(signal.hilbert(band))[200:-200]
    lengths_s = np.diff(runs(envelope > np.percentile(envelope, 75))).ravel() / 400
    lengths_s, rates = lengths_s[lengths_s >= 0.1], bench.table("event_rates").iloc[0]
    assert rates["n_events"] == pytest.approx(len(lengths_s), abs=2)
    assert rates["time_in_bursts_percent"] == pytest.approx(100 * lengths_s.sum() / 119, abs=0.3)
    assert bench.table("events")["duration_s"].max() == pytest.approx(lengths_s.max(), abs=0.01)


def test_a_shared_threshold_shows_a_rise_in_power_however_the_conditions_are_stored(tmp_path, rng):
    off, on = pink(rng, 2, 120)
    off += 1e-6 * shaped_noise(off.shape, 200, lambda f: 1.5 / f.clip(1) * (abs(f - 22) < 11), rng)
    spans = [(0, 120, "off"), (120, 120, "on")]
    one = [save_raw(tmp_path / "both_raw.fif", np.r_[off, on][None], 200, ["C3"], spans=spans)]
    two = [
        {
            "path": save_raw(tmp_path / f"{name}_raw.fif", own[None], 200, [label]),
            "subject": "p",
            "condition": name,
        }
        for name, own, label in (("off", off, "C3"), ("on", on, "EEG C3"))
    ]
    benches = [
        collected(tmp_path / str(n), rows, {"surrogate_s": 600} | params)
        for n, (rows, params) in enumerate(
            [
                (one, {}),
                (two, {}),
                (two, {"threshold_scope": "condition"}),
                (two, {"baseline": "on"}),
            ]
        )
    ]
    spanned, filed, apart, based = (
        own.table("event_rates").set_index("condition")["events_per_s"] for own in benches
    )
    np.testing.assert_allclose(spanned, filed, atol=0.04)
    assert filed["off"] > 5 * filed["on"]
    assert apart["off"] == pytest.approx(apart["on"], abs=0.25)
    assert based["on"] == apart["on"]
    rates = benches[1].table("event_rates")
    np.testing.assert_allclose(
        rates["chance_events_per_s"], rates["events_per_s"], rtol=0.15, atol=0.08
    )
    assert set(rates["channel"]) == {"C3"}
    assert "change of gain" not in benches[1].said


def test_a_change_of_gain_between_a_subjects_files_is_named(tmp_path, rng):
    rows = [
        {
            "path": save_raw(tmp_path / f"{gain}_raw.fif", gain * pink(rng, 1, 30), 200, ["C3"]),
            "subject": "p",
        }
        for gain in (1, 2)
    ]
    assert (
        "times as large as r0 both below and above the band, on C3"
        in collected(tmp_path, rows).said
    )


def test_a_fault_costs_only_its_own_channel_and_leaves_no_events_at_its_edges(tmp_path, rng):
    data = pink(rng, 3, 400)
    for start in range(600, data.shape[1], 600):
        data[0, start : start + 100] = np.nan
    rows = [
        {
            "path": save_raw(tmp_path / "a_raw.fif", data, 200, ["C3", "C4", "Cz"]),
            "bad_channels": "Cz",
        }
    ]
    rates = collected(tmp_path, rows).table("event_rates").set_index("channel")
    assert rates["analysed_s"].tolist() == pytest.approx(
        [400 - 133 * (0.5 + 0.53), 399.5, 0], abs=3
    )
    assert rates["events_per_s"]["C3"] == pytest.approx(rates["events_per_s"]["C4"], abs=0.15)
    assert rates["reason"]["Cz"] == "marked bad"


def test_trials_on_many_channels_give_the_events_of_each_alone(tmp_path, rng):
    spans = [(2 + 1.5 * n, 0, rng.choice(["hit", "miss"])) for n in range(60)]
    path = save_raw(tmp_path / "a_raw.fif", pink(rng, 2, 95), 200, ["C3", "C4"], spans=spans)
    many = collected(
        tmp_path / "many", [path], {"task": "human_detection", "channels": "all", "surrogate_s": 60}
    )
    alone = (
        bench_on(tmp_path / "one", "beta_events", [path], {"channel": "C4"})
        .analyze()
        .run("collect")
        .table("events")
    )
    keys = ["channel", "trial", "label", "time_s", "freq_hz", "duration_s", "fspan_hz"]
    both = alone.merge(many.table("events").astype({"trial": int, "label": float}), on=keys)
    assert len(both) >= len(alone) - 1
    np.testing.assert_allclose(both["power_fom_x"], both["power_fom_y"], rtol=0.003)
    assert len(many.run("compare", "example").draw()) == 4


@pytest.mark.slow
def test_a_planted_focus_and_group_effect_are_found_and_one_of_age_alone_is_not(tmp_path):
    simulate = {"task": "continuous", "n_per_group": 10, "duration_s": 120, "flaws": {"pop": 40}}
    bench = Bench(tmp_path, "beta_events", simulate=simulate, params={"surrogate_s": 60})
    verdicts = bench.analyze().run("collect", "compare").verdicts()
    assert verdicts == dict.fromkeys(
        ["focus", "beyond_chance", "pause", "groups_differ", "only_age", "flaws_found"], "recovered"
    )
    plain = compare(
        long_measures(
            bench.table("event_rates"), ["channel"], {"time_in_bursts_percent": "analysed_s"}
        ),
        ["channel"],
        bench.table("recordings"),
        Design(),
        lambda *_: np.random.default_rng(0),
    )
    adjusted = bench.table("comparisons").query("measure == 'time_in_bursts_percent'")
    assert (
        adjusted.set_index("channel")["difference"]["P4"]
        < 0.5 * plain.set_index("channel")["difference"]["P4"]
    )


def test_eegmmidb_has_the_reference_counts(tmp_path):
    rows = [str(public_path("eegmmidb") / f"S001R{run:02}.edf") for run in (3, 7, 11)]
    bench = collected(
        tmp_path, rows, {"channels": ["C3", "C4"], "whole_recording": True}, screen=False
    )
    assert bench.table("events")["channel"].value_counts().to_dict() == pytest.approx(
        {"C3": 450, "C4": 404}, rel=0.02
    )


@pytest.mark.slow
def test_eegmat_compares_rest_with_arithmetic_on_every_channel_and_judges_no_claim(tmp_path):
    bench = (
        Bench(tmp_path, "beta_events", public="eegmat", params=QUICK)
        .analyze()
        .run("collect", "compare")
    )
    rates = bench.table("comparisons").query(
        "contrast == 'arithmetic − rest' and measure == 'events_per_s'"
    )
    assert len(rates) == 19
    assert rates["p_corrected"].between(0, 1).all()
    assert bench.verdicts() == {}


def test_a_patients_second_condition_does_not_make_it_differ_from_controls(tmp_path, rng):
    def row(name, group, condition, beta):
        data = shaped_noise(
            (1, 200 * 60), 200, lambda f: one_over_f(f) * (1 + beta * (abs(f - 22) < 9)), rng
        )
        path = save_raw(tmp_path / f"{name}{condition}_raw.fif", 1e-6 * data, 200, ["C3"])
        return {"path": path, "subject": name, "group": group, "condition": condition}

    rows = [row(f"c{n}", "control", "", 3) for n in range(6)]
    rows += [row(f"p{n}", "patient", *own) for n in range(6) for own in (("off", 3), ("on", 0))]
    table = (
        collected(tmp_path, rows)
        .run("compare")
        .table("comparisons")
        .query("measure == 'events_per_s'")
        .set_index("contrast")
    )
    assert (
        table["ci_low"]["patient − control (off)"] < 0 < table["ci_high"]["patient − control (off)"]
    )
    assert table["ci_high"]["on − off"] < -1

    on_baseline = collected(tmp_path / "b", [rows[0], *rows[6:8]], {"baseline": "off"})
    assert "r0: has no conditions" in on_baseline.said
    assert on_baseline.table("event_rates")["events_per_s"][:2].between(0.5, 1.2).all()


def test_a_modest_change_of_gain_and_a_muscle_among_scalp_electrodes_are_pointed_out(tmp_path, rng):
    rows = [
        {
            "path": save_raw(
                tmp_path / f"{name}_raw.fif",
                gain * pink(rng, 4, 60),
                200,
                ["C3", "Cz", "FCz", "APB"],
            ),
            "subject": "s",
            "condition": name,
        }
        for name, gain in (("a", 1), ("b", 1), ("c", 1.3))
    ]
    said = collected(tmp_path, rows).said
    assert "r2: is 1.3 times as large as r0" in said
    assert "r1: is" not in said
    assert "`all` also takes APB," in said
