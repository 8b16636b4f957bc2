"""Locking and coupling in recordings that have no trials."""

import numpy as np
import pandas as pd
import pytest

from rhythmlab import api
from rhythmlab.calibration.rates import run_experiment
from rhythmlab.errors import InputError
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.preparation import pieces
from rhythmlab.scenarios import Experiment
from rhythmlab.studies.experiments import continuous_row
from rhythmlab.studies.phase_coding.lab.simulation.roaming import fire, wandering_phase
from rhythmlab.studies.spec import modes
from support import Bench, bench_on, public_path, save_raw

QUICK = {"task": "continuous", "coupling_channels": None, "fmin_hz": 4, "n_permutations": 999}


def session(folder, rng, sfreq=1000, duration_s=100, spans=(), change=None):
    """Two channels of theta, and two units of `e1` that lock at opposite phases."""
    n = sfreq * duration_s
    theta = wandering_phase(n, sfreq, 8, rng)
    data = 30 * shaped_noise((2, n), sfreq, one_over_f, rng) + 100 * np.cos(theta)
    trains = {
        name: fire(15 * (1 + sign * 0.6 * np.cos(theta)), sfreq, rng)
        for name, sign in (("a", 1), ("b", -1))
    }
    if change:
        change(data, trains)
    folder.mkdir(exist_ok=True)
    pd.concat(
        pd.DataFrame({"electrode": "E1", "unit": name, "time": own}) for name, own in trains.items()
    ).to_csv(folder / "spikes.csv", index=False)
    path = save_raw(folder / "a_raw.fif", 1e-6 * data, sfreq, ["e1", "e2"], "seeg", spans)
    return {"path": path, "spikes": str(folder / "spikes.csv")}, data, trains


def collected(folder, rows, params, **entry):
    return bench_on(folder, "phase_coding", rows, QUICK | params, **entry).analyze().run("collect")


def test_everything_planted_is_recovered_and_drawn_despite_flaws(tmp_path):
    simulate = {
        "task": "continuous",
        "n_recordings": 2,
        "flaws": {"movement": 30, "hum50": 1, "double_spikes": 0.0002},
    }
    bench = Bench(tmp_path, "phase_coding", simulate=simulate).analyze().run("collect", "compare")
    assert list(bench.verdicts().values()) == ["recovered"] * 6
    assert len(bench.draw()) == 5


def test_units_stay_apart_and_cancel_when_pooled(tmp_path, rng):
    row, _, _ = session(tmp_path, rng)
    apart, pooled = (
        collected(tmp_path / str(pool), [row], {"pairs": {"e1": "e2"}, "pool_units": pool})
        .table("locking")
        .query("freq_hz == 8")
        for pool in (False, True)
    )
    np.testing.assert_allclose(apart["plv"] * np.cos(apart["phase_rad"]), [0.3, -0.3], atol=0.06)
    assert pooled["unit"].tolist() == ["e1"]
    assert pooled["plv"].item() < 0.05


def test_a_fast_file_read_in_pieces_gives_what_the_api_gives_on_the_whole(
    tmp_path, rng, monkeypatch
):
    monkeypatch.setattr(pieces, "_PIECE_VALUES", 20_000)
    row, data, trains = session(tmp_path, rng, sfreq=5000, duration_s=40)
    bench = collected(
        tmp_path / "out",
        [row],
        {"lfp_channels": ["e2"], "coupling_channels": ["e2"], "phase_hz": [8]},
    )
    ours = bench.table("locking").query("unit == 'a'")
    whole = api.phase_locking(data[1], trains["a"], 5000, freqs_hz=ours["freq_hz"])
    np.testing.assert_allclose(ours["plv"], whole["plv"], atol=0.01)
    at_spikes = data[1, np.rint(trains["a"] * 5000).astype(int)[10:-10]].mean() - data[1].mean()
    assert bench.table("spike_averages").query("unit == 'a' and lag_s == 0")[
        "lfp"
    ].item() == pytest.approx(at_spikes, rel=0.2)


def test_an_artefact_with_a_volley_of_spikes_does_not_count(tmp_path, rng):
    def jolt(data, trains):
        wave = np.hanning(2000) * np.cos(2 * np.pi * 4 * np.arange(2000) / 1000)
        data[:, 50_000:52_000] += 5000 * wave
        trains["a"] = np.r_[trains["a"], 50 + fire(1500 * wave.clip(0), 1000, rng)]

    row, _, _ = session(tmp_path, rng, change=jolt)
    screened, raw = (
        collected(tmp_path / str(on), [row], {"pairs": {"e1": "e2"}}, screen={} if on else False)
        .table("locking")
        .query("unit == 'a' and freq_hz == 4")["plv"]
        .item()
        for on in (True, False)
    )
    assert screened < 0.08 < 0.15 < raw


def test_a_spikes_own_waveform_fakes_locking_until_it_is_bridged(tmp_path, rng):
    def leak(data, trains):
        for times_s in trains.values():
            counts = np.bincount(np.rint(times_s * 1000).astype(int), minlength=data.shape[1] + 1)
            data[0] -= np.convolve(counts, [10, 60, 30, 10])[1 : data.shape[1] + 1]

    row, _, _ = session(tmp_path, rng, change=leak)
    plain, mended = (
        collected(tmp_path / str(n), [row], {"distance_mm": 0} | more)
        for n, more in enumerate(({}, {"bridge_ms": [-2, 6]}))
    )
    assert "set params.bridge_ms" in plain.said
    assert (plain.table("locking").query("freq_hz == 128")["plv"] > 0.2).all()
    assert (mended.table("locking").query("freq_hz == 128")["plv"] < 0.07).all()
    assert (mended.table("locking").query("freq_hz == 8")["plv"] > 0.24).all()

    pd.read_csv(row["spikes"]).assign(electrode="tt1").to_csv(row["spikes"], index=False)
    unaware, aware = (
        collected(tmp_path / f"tt{n}", [row], {"pairs": {"tt1": "e1"}} | more)
        for n, more in enumerate(({}, {"bridge_ms": [-2, 6]}))
    )
    assert "own waveform were in the LFP" in unaware.said
    pd.testing.assert_series_equal(aware.table("locking")["plv"], mended.table("locking")["plv"])


def test_spikes_outside_the_time_that_a_unit_was_observed_do_not_count(tmp_path, rng):
    _, data, trains = session(tmp_path, rng)
    spikes = pd.DataFrame(
        {
            "electrode": "e1",
            "unit": "7",
            "time": np.r_[trains["a"][trains["a"] < 40], trains["b"][trains["b"] > 40]],
        }
    )
    row = continuous_row(
        {"recording": "r"},
        data,
        1000,
        ["e1", "e2"],
        "misc",
        spikes=spikes,
        observed={"e1": {"7": np.array([[0.0, 40]])}},
    )
    (unit,) = run_experiment(
        modes()["phase_coding/lab"],
        Experiment([row], QUICK | {"pairs": {"e1": "e2"}}),
        ["collect"],
        0,
    )["units"].itertuples()
    assert unit.stability == "stable"
    assert unit.plv * np.cos(unit.phase_rad) == pytest.approx(0.3, abs=0.09)


def test_channels_are_never_paired_unasked_and_pairs_alone_are_enough(tmp_path, rng):
    row, _, _ = session(tmp_path, rng, duration_s=20)
    with pytest.raises(InputError, match=r"list params\.pairs"):
        collected(tmp_path / "a", [row], {})
    pd.read_csv(row["spikes"]).assign(electrode="tetrode").to_csv(row["spikes"], index=False)
    assert set(
        collected(tmp_path / "b", [row], {"pairs": {"Tetrode": "E2"}}).table("units")[
            "lfp_electrode"
        ]
    ) == {"e2"}


def test_a_unit_that_is_silent_in_one_condition_is_flagged_and_makes_no_difference(tmp_path, rng):
    def swap(data, trains):
        trains["a"] = trains["a"][trains["a"] < 40]
        trains["b"] = np.sort(rng.uniform(0, 60, 1500))

    spans = [(0, 40, "rest"), (40, 20, "run")]
    rows = [session(tmp_path / str(n), rng, 400, 60, spans, swap)[0] for n in range(6)]
    bench = collected(tmp_path, rows, {"pairs": {"e1": "e2"}, "fmax_hz": 16}).run("compare")
    assert (
        abs(bench.table("comparisons").query("freq_hz == 8")["difference"].item()) < 0.005
    )  # else −0.045
    assert "no locking, for a (run)" in bench.said
    whole = collected(
        tmp_path / "whole", rows[:1], {"pairs": {"e1": "e2"}, "whole_recording": True}
    )
    assert whole.table("units")["stability"].tolist() == ["stops", "stable"]


def test_guth2024_locks_below_3_hz_and_not_above(tmp_path):
    folder = public_path("guth2024")
    row = {"path": str(folder / "LFP.mat"), "spikes": str(folder / "Spikes.mat")}
    table = (
        collected(tmp_path, [row], {"distance_mm": 0, "fmin_hz": 1})
        .table("locking")
        .set_index("freq_hz")
    )
    # Independently: 0.243 at 160° in 1–3 Hz, and 0.080 in 3–5 Hz.
    peak = table.loc[table["plv"].idxmax()]
    assert 1 < peak.name < 3
    assert (peak["plv"], np.degrees(peak["phase_rad"])) == (
        pytest.approx(0.243, abs=0.04),
        pytest.approx(160, abs=10),
    )
    assert peak["p"] < 0.01
    assert table["plv"][4] < 0.1


def test_the_textbooks_binned_spikes_lock_near_45_hz(tmp_path):
    read = {"signal": "y", "spikes": "n", "sfreq": 1000, "axes": ["trials", "time"], "tmin": 0}
    bench = collected(
        tmp_path,
        [str(public_path("kramer_eden") / "spikes-LFP-1.mat")],
        {"distance_mm": 0},
        read=read,
    )
    found = bench.table("locking").query("p <= 0.05")["freq_hz"]
    assert found.between(40, 51).all()
    assert bench.table("units")["freq_hz"].item() == pytest.approx(45, abs=1)
