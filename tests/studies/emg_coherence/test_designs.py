"""Subjects in several files, and rhythms that change, from files to verdicts."""

import numpy as np
import pandas as pd
import pytest

from rhythmlab.methods.noise import one_over_f, shaped_noise
from support import Bench

SFREQ = 250
HALVES = "onset,duration,trial_type\n0,200,rest\n200,200,reward\n"


def rhythm(rng, duration_s, centre_hz=9, width_hz=2):
    def density(freqs_hz):
        return np.exp(-0.5 * ((freqs_hz - centre_hz) / width_hz) ** 2)

    return shaped_noise((duration_s * SFREQ,), SFREQ, density, rng)


def locked(rng, duration_s, magnitude):
    emg, own = rhythm(rng, duration_s), rhythm(rng, duration_s)
    return np.array([emg, magnitude * emg + (1 - magnitude**2) ** 0.5 * own])


def bench_of(folder, signals, **columns):
    folder.mkdir(exist_ok=True)
    (folder / "halves.csv").write_text(HALVES)
    for number, own in enumerate(signals):
        np.save(folder / f"{number}.npy", own)
    sheet = pd.DataFrame({"path": [f"{n}.npy" for n in range(len(signals))], **columns})
    sheet.rename_axis("recording").to_csv(folder / "s.csv")
    params = {"emg_is_envelope": True, "lowpass_hz": None, "lfp_highpass_hz": None}
    entry = {
        "recordings": str(folder / "s.csv"),
        "read": {"sfreq": SFREQ, "channels": ["EMG", "LFP"]},
        "params": params | {"n_permutations": 400, "rewarded": ["reward"]},
    }
    return Bench(folder / "out", "emg_coherence", **entry).analyze().run("spectra", "compare")


def ratio(bench, name="coherence"):
    return bench.statistic(f"rewarded / unrewarded.{name}_ratio")


def test_a_subjects_result_does_not_depend_on_how_it_is_cut_into_files(tmp_path, rng):
    rest, reward = locked(rng, 300, 0.1), locked(rng, 300, 0.1)
    whole, cut = (
        bench_of(
            tmp_path / str(n),
            [rest, *np.split(reward, n, axis=1)],
            subject="rat",
            condition=["rest", *["reward"] * n],
        )
        for n in (1, 20)
    )
    assert ratio(cut)["value"] == pytest.approx(ratio(whole)["value"], rel=0.05)
    assert "different phases" not in cut.said


def test_sessions_of_one_subject_count_once_and_swapped_leads_are_named(tmp_path, rng):
    sessions = [np.hstack([locked(rng, 200, 0.2), locked(rng, 200, 0.6)]) for _ in range(3)]
    plain = bench_of(tmp_path / "plain", sessions, subject="rat", events="halves.csv")
    sessions[1][1] *= 10
    bench = bench_of(tmp_path, sessions, subject="rat", events="halves.csv")
    assert bench.statistic("rewarded / unrewarded.coherence_difference")["n"] == 1
    for name in ("coherence", "lfp_amplitude"):
        assert ratio(bench, name)["value"] == pytest.approx(ratio(plain, name)["value"])
    assert "come from different parts of the session" in bench.said
    assert "different phases" not in bench.said
    sessions[2][1] *= -1
    assert (
        "different phases" in bench_of(tmp_path, sessions, subject="rat", events="halves.csv").said
    )


@pytest.mark.parametrize("gain", [1, 1.5])
def test_a_slower_rhythm_does_not_pass_for_a_larger_lfp(tmp_path, rng, gain):
    lfp = shaped_noise((400 * SFREQ,), SFREQ, lambda f: one_over_f(f, 2), rng)
    lfp[200 * SFREQ :] *= gain
    emg = np.r_[rhythm(rng, 200, 10, 1), rhythm(rng, 200, 7.5, 1)]
    bench = bench_of(tmp_path, [np.array([emg, lfp])], events="halves.csv")
    assert ratio(bench, "lfp_amplitude")["value"] == pytest.approx(gain, rel=0.08)
    assert bench.verdicts()["amplitude_unchanged"] == "not testable"


@pytest.mark.parametrize(("gain", "verdict"), [(1, "reproduced"), (1.18, "differs")])
def test_no_rise_is_claimed_only_within_its_bounds(tmp_path, rng, gain, verdict):
    signals = np.hstack([locked(rng, 200, 0.2), locked(rng, 200, 0.6) * [[1], [gain]]])
    bench = bench_of(tmp_path, [signals], events="halves.csv")
    assert bench.verdicts()["amplitude_unchanged"] == verdict


def test_white_noise_has_no_peak_and_a_rhythm_has(tmp_path, rng):
    signals = [*rng.standard_normal((10, 2, 400 * SFREQ)), locked(rng, 400, 0)]
    has_peak = bench_of(tmp_path, signals, events="halves.csv").table("peaks")["has_peak"]
    assert has_peak[:20].sum() <= 3  # more has a chance of 1.6% at the stated level of 5%
    assert has_peak[20:].all()


def test_the_peaks_of_a_subjects_files_are_pooled_before_their_mean(tmp_path, rng):
    signals = locked(rng, 300, 0.1)
    whole, cut = (
        bench_of(
            tmp_path / str(n),
            [locked(rng, 20, 0.1), *np.split(signals, n, axis=1)],
            subject="rat",
            condition=["rest", *["reward"] * n],
        ).statistic("reward.magnitude")
        for n in (1, 50)
    )
    assert (cut["n"], cut["value"]) == (1, pytest.approx(whole["value"], abs=0.01))


def test_static_that_hides_the_locking_is_named(tmp_path, rng):
    signals = locked(rng, 400, 0.4)
    for start in range(5 * SFREQ, 400 * SFREQ, 10 * SFREQ):
        signals[0, start + 100 : start + 125] += 150 * rng.standard_normal(25)
    table = bench_of(tmp_path, [signals], events="halves.csv").run("influence").table("influence")
    row = table.set_index("estimate").loc["the largest |C| in the movement's band in rest"]
    assert row["value"] < 0.25
    assert row["without"] == pytest.approx(0.4, abs=0.1)


def test_a_later_session_with_more_reward_and_more_locking_is_no_effect_of_reward(tmp_path, rng):
    for name, reward_s in (("early", 4), ("late", 16)):
        bouts = "".join(
            f"{s},{reward_s},reward\n{s + reward_s},{20 - reward_s},rest\n"
            for s in range(0, 400, 20)
        )
        (tmp_path / f"{name}.csv").write_text(f"onset,duration,trial_type\n{bouts}")
    sessions = [locked(rng, 400, 0.15), locked(rng, 400, 0.7)]
    bench = bench_of(tmp_path, sessions, subject="rat", events=["early.csv", "late.csv"])
    assert ratio(bench)["value"] > 1.5
    assert abs(bench.statistic("rewarded / unrewarded.coherence_difference")["value"]) < 0.08
    assert "come mostly from different files" in bench.said
    assert bench.verdicts()["locking_rises"] != "reproduced"
