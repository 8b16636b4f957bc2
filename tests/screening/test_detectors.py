"""Each detector on its own: what it finds, to the sample where it can, and what it must spare."""

import re
import warnings
from pathlib import Path

import mne
import numpy as np
import pandas as pd
import pytest

from rhythmlab.errors import InputWarning
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.events import events_frame
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.methods.notch import remove_lines
from rhythmlab.screening import repeats, survey
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.screen import screen
from rhythmlab.screening.screened import Screened
from rhythmlab.screening.settings import Screen
from rhythmlab.screening.tables import exclusion_rows

pytestmark = pytest.mark.filterwarnings("ignore::rhythmlab.errors.InputWarning")
SFREQ = 500
TIMES = np.arange(120 * SFREQ) / SFREQ


@pytest.fixture
def data(rng):
    own = shaped_noise((6, len(TIMES)), SFREQ, one_over_f, rng)
    return own / own.std()


def recording_of(data, events=None):
    count = data.shape[-2]
    header = {"path": Path("a"), "sfreq": SFREQ, "channels": tuple("abcdef"[:count])}
    header |= {"units": ("V",) * count, "kinds": ("eeg",) * count}
    if data.ndim == 3:
        return Trials(**header, data=data, tmin=0, labels=None)
    return Continuous(
        **header,
        n_samples=data.shape[1],
        read=lambda picks, start, stop: data[list(picks), start:stop],
        events=events_frame(*zip(*events or [], strict=True)),
    )


def screening_of(data, roles=None, events=None, settings=None, **watch):
    recording = recording_of(data, events)
    roles = dict.fromkeys(recording.channels, "brain") | (roles or {})
    return screen(
        recording,
        ScreeningRules(roles=roles, **{"band_hz": (1, 100)} | watch),
        Screen(**settings or {}),
    )


def rows_of(*arguments, **options):
    screening = screening_of(*arguments, **options)
    table = exclusion_rows(screening, screening["findings"])
    return [(r.channel, r.reason, r.onset_s, r.onset_s + r.duration_s) for r in table.itertuples()]


def kinds_of(*arguments, **options):
    return [row[:2] for row in rows_of(*arguments, **options)]


def bump(centre_s, width_s):
    return np.exp(-0.5 * ((TIMES - centre_s) / width_s) ** 2)


@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1e-13, 0), (1e4, 1e9)])
def test_noise_is_kept_in_any_unit(data, scale, offset):
    found = screening_of(scale * data + offset)
    assert found["findings"].empty
    assert found["about"]["lines_hz"] == []


def test_dead_stretches_are_found_to_the_sample_as_mne_finds_them(data):
    data[0, 1000:1400], data[1, 5000:5020], data[2, 9000:9003] = data[0, 1000], 0, np.nan
    data[3, 20_000:20_010] = 4.5
    data[3] = data[3].clip(None, 4.5)
    found = rows_of(data)
    assert found == [
        ("a", "flat", 2, 2.8),
        ("b", "zero-filled", 10, pytest.approx(10.04)),
        ("c", "NaN", 18, pytest.approx(18.006)),
        ("d", "saturated", 40, pytest.approx(40.02)),
    ]
    raw = mne.io.RawArray(data[:1], mne.create_info(["a"], SFREQ, "eeg"), verbose=False)
    (theirs,), _ = mne.preprocessing.annotate_amplitude(
        raw, flat=0, min_duration=0.2, verbose=False
    )
    assert (theirs["onset"], theirs["duration"]) == pytest.approx((2, 0.8), abs=1.01 / SFREQ)


@pytest.mark.parametrize("steps_per_sd", [2, 5, 20])
def test_coarse_steps_are_not_taken_for_dropouts_or_clipping(data, steps_per_sd):
    assert rows_of(np.rint(steps_per_sd * data)) == []


def test_each_artefact_is_covered_closely_and_named(data, rng):
    data[0, TIMES >= 10] += 40
    data[1] += 40 * (TIMES >= 30) * np.exp(-np.abs(TIMES - 30) / 0.15)
    data[2] += 10 * (np.abs(TIMES - 50) < 0.1) * rng.standard_normal(len(TIMES))
    data += rng.uniform(8, 16, (6, 1)) * bump(70, 0.15) * np.sin(2 * np.pi * 4 * TIMES)
    found = rows_of(data)
    assert [row[:2] for row in found[:3]] == [("a", "jump"), ("b", "pop"), ("c", "muscle or noise")]
    assert ("", "movement") in [row[:2] for row in found[3:]]
    for (_, _, start_s, stop_s), at_s in zip(found, (10, 30, 50, 70), strict=False):
        assert at_s - 1.1 < start_s < at_s < stop_s < at_s + 1.3


def test_pieces_find_what_one_pass_finds(data, monkeypatch):
    data[0, 7900:8200], data[1, 15_995:16_005] = 1, 80
    data[2] += 30 * bump(48, 0.1)
    whole = rows_of(data)
    monkeypatch.setattr(survey, "_PIECE_VALUES", 6 * 4000)
    assert len(whole) > 2
    assert rows_of(data) == whole


def test_a_stored_trials_very_ends_are_seen_and_its_neighbours_are_not_blamed(data):
    trials = data.reshape(6, 120, SFREQ).swapaxes(0, 1) + 100 * np.arange(120)[:, None, None]
    trials[7, 0, :3] += 100
    trials[20, 1, -3:] -= 100
    trials[31] = trials[30]
    screening = screening_of(trials)
    table = exclusion_rows(screening, screening["findings"])
    assert table[["trial", "channel"]].to_numpy().tolist() == [[7, "a"], [20, "b"], [31, ""]]


def test_odd_channels_go_and_one_with_a_strong_rhythm_stays(data, rng):
    data[0] += 6 * rng.standard_normal(len(TIMES))
    data[1] = 0.01 * rng.standard_normal(len(TIMES))
    data[2] += 15 * np.cos(2 * np.pi * 31 * TIMES)
    data[3] += 15 * (TIMES % 10 < 4) * rng.standard_normal(len(TIMES))
    assert sorted(kinds_of(data)) == [("a", "noisy"), ("b", "flat"), ("d", "noisy at times")]


def test_a_channel_that_is_nearly_noisy_is_kept_with_a_warning(data, rng):
    data[0] *= 4
    with pytest.warns(InputWarning, match=r"may be noisy: a \(4 times at 1–8 Hz\)\. "):
        assert rows_of(data) == []


def test_bridges_and_copies_are_found_but_a_loud_reference_is_neither(data, rng):
    assert kinds_of(data[1:] + 30 * data[0]) == []
    data[:2] = data[:2].mean(axis=0) + 0.02 * rng.standard_normal((2, len(TIMES)))
    data[3] = -2 * data[2]
    reasons = dict(kinds_of(data))
    assert reasons == {
        "a": "bridged with b",
        "b": "bridged with a",
        "c": "a copy of d",
        "d": "a copy of c",
    }


def test_a_bridge_that_forms_late_costs_only_that_time(data, rng):
    late = TIMES > 85
    data[1, late] = data[0, late] + 0.02 * rng.standard_normal(late.sum())
    found = rows_of(data)
    assert [row[0] for row in found] == ["a", "b"]
    assert 70 < found[0][2] <= 85
    assert found[0][3] == 120


@pytest.mark.parametrize("freq_hz", [15, 21, 29])
def test_strong_beta_bursts_are_spared(data, freq_hz):
    bursts = sum(size * bump(at_s, 0.045) for at_s, size in ((10, 5), (40, 10), (90, 20)))
    assert (
        rows_of(data[:1] + bursts * np.cos(2 * np.pi * freq_hz * TIMES), bursts_hz=(15, 29)) == []
    )


def test_emg_bursts_are_spared_and_a_pop_on_the_emg_is_not(data, rng):
    data[0] = (1 + 60 * (np.abs(TIMES % 40 - 20) < 0.3)) * rng.standard_normal(len(TIMES))
    assert rows_of(data[:2], {"a": "muscle"}) == []
    data[0] += 300 * (TIMES >= 30) * np.exp(-np.abs(TIMES - 30) / 0.15)
    assert [row[0] for row in rows_of(data[:2], {"a": "muscle"})] == ["a"]


def test_task_gamma_and_evoked_potentials_are_spared(data, rng):
    gamma = shaped_noise(TIMES.shape, SFREQ, lambda f: (f > 60) * one_over_f(f), rng)
    data[0] += 2.5 * (TIMES % 12 < 3) * gamma
    assert rows_of(data, has_task_gamma=True) == []
    onsets_s = np.arange(5, 115, 9.3)
    data[1:] += 25 * sum(bump(onset_s + 0.2, 0.05) for onset_s in onsets_s)
    events = [(onset_s, 0, "cue") for onset_s in onsets_s]
    assert rows_of(data, events=events, has_task_gamma=True) != []
    assert rows_of(data, events=events, has_task_gamma=True, evoked_s=(-1, 2)) == []


def test_blinks_stay_if_an_eog_explains_them_and_a_jolt_beside_them_does_not(data):
    data += np.outer([40, 25, 10, 4, 1, 0], sum(bump(at_s, 0.06) for at_s in range(3, 120, 7)))
    assert len(rows_of(data[1:])) > 10
    assert rows_of(data, {"a": "eye"}) == []
    data += np.outer([20, -15, 20, 25, 20, 15], bump(62, 0.15) * np.sin(2 * np.pi * 4 * TIMES))
    assert {round(start_s) for _, _, start_s, _ in rows_of(data, {"a": "eye"})} <= {61, 62}
    assert rows_of(data, {"a": "eye"}) != []


@pytest.mark.parametrize("role", ["envelope", "brain"])
def test_the_silences_of_a_binned_spike_train_are_spared(data, rng, role):
    data[0] = rng.poisson(0.02 * (TIMES % 20 < 12))
    assert rows_of(data[:2], {"a": role}) == []


def test_switched_off_it_leaves_out_only_marks_nan_and_flat_stretches(data):
    data[0, 1000:1400], data[1, 9000], data[2, 20_000] = 0, np.nan, 1000
    data[3] = data[4] + 5 * np.sin(2 * np.pi * 50 * TIMES)
    events = [(60, 1, "BAD_x"), (80, 0, "New Segment/")]
    found = screening_of(data, events=events, settings={"detect": False})
    assert found["findings"]["reason"].tolist() == ["zero-filled", "NaN", "BAD span", "join"]
    assert found["about"]["lines_hz"] == []


@pytest.mark.parametrize("mains_hz", [49.9, 50.02, 59.83, 60.0])
def test_hum_is_told_from_the_data_and_removed_up_to_a_fault(data, mains_hz):
    hum = sum(np.sin(2 * np.pi * order * mains_hz * TIMES + order) / order for order in (1, 3))
    humming = data + np.linspace(0, 20, 6)[:, None] * hum
    humming[:, 30_000:30_100] = np.nan
    found = screening_of(humming)
    assert found["about"]["lines_hz"] == pytest.approx([mains_hz, 3 * mains_hz], abs=0.01)
    screened = Screened(recording_of(humming), found)
    stop = screened.usable_runs(["f"])[0, 1]
    assert 30_000 - SFREQ < stop <= 30_000
    left = screened.read(["f"], stop - SFREQ, stop) - data[5, stop - SFREQ : stop]
    assert left.std() < 0.01 * 20 * hum.std()
    with pytest.raises(LookupError):
        screened.read(["f"], stop - SFREQ, stop + 1)


def test_a_gamma_rhythm_near_the_mains_is_no_hum(data, rng):
    data += shaped_noise(data.shape, SFREQ, lambda f: np.exp(-0.5 * ((f - 50) / 3) ** 2), rng)
    assert screening_of(data)["about"]["lines_hz"] == []


def test_the_notch_agrees_with_mnes_and_does_better_at_the_ends(data):
    clean = data[:1, : 20 * SFREQ]
    humming = clean + 10 * np.sin(2 * np.pi * 50 * TIMES[: 20 * SFREQ] + 1)
    ours = remove_lines(humming, SFREQ, (50.0,))
    theirs = mne.filter.notch_filter(humming, SFREQ, 50, notch_widths=1, verbose=False)
    assert (ours - theirs)[:, 4 * SFREQ : -4 * SFREQ].std() < 0.1
    assert (ours - clean)[:, :100].std() < 0.2 < (theirs - clean)[:, :100].std()
    beta = np.cos(2 * np.pi * 20 * TIMES[:SFREQ] + 1)
    error = np.abs(remove_lines(beta, SFREQ, (50.0,)) - beta)
    # Mirroring bends a wave at the ends, and the notch then takes about its width over 50 − 20 Hz.
    assert error.max() < 2 / (50 - 20)
    assert error[SFREQ // 2 - 25 : SFREQ // 2 + 25].max() < 0.005


@pytest.mark.parametrize("rate_hz", [5, 200])
def test_doubled_spikes_are_told_from_units_that_coincide(rng, rate_hz):
    times_s = rng.uniform(0, 100, 100 * rate_hz)

    def n_doubled(times_s):
        return repeats.doubled_spikes(pd.DataFrame({"electrode": "a", "time": times_s})).sum()

    assert n_doubled(times_s) == n_doubled(times_s.round(3)) == 0
    assert n_doubled(np.r_[times_s, times_s + 2e-4]) == pytest.approx(len(times_s), rel=0.15)


def test_shared_samples_are_known_after_cropping_and_rounding(data):
    traces = {"whole": data[0], "other": data[1], "part": np.rint(300 * data[0, 20_123:50_000]) + 7}
    sketches = {name: screening_of(trace[None])["sketch"] for name, trace in traces.items()}
    assert [pair[:2] for pair in repeats.sharing_samples(sketches)] == [("whole", "part")]


def warnings_of(*arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        screening_of(*arguments, **options)
    return "\n".join(str(own.message) for own in caught)


def test_a_step_in_gain_is_timed_and_a_change_of_state_is_not_one(data, rng):
    is_late = TIMES > 70
    said = warnings_of(data * np.where(is_late, 1.5, 1))
    factor, at_s = re.search(
        r"a, b, c, d, e, f changes by a factor of (\S+) near (\d+) s", said
    ).groups()
    assert (float(factor), float(at_s)) == (pytest.approx(1.5, abs=0.11), pytest.approx(70, abs=3))
    alpha = shaped_noise(data.shape, SFREQ, lambda f: np.abs(f - 10) < 2, rng)
    assert warnings_of(data + is_late * alpha) == warnings_of(data) == ""


@pytest.mark.parametrize("size", [3, 30])
def test_hum_on_stored_trials_costs_none_of_them(data, size):
    trials = (data + size * np.sin(2 * np.pi * 50.03 * TIMES))[:1].reshape(-1, 1, SFREQ)
    assert rows_of(trials, band_hz=(1, 58), bursts_hz=(15, 29)) == []


def test_interference_that_no_notch_takes_is_named(data):
    assert "a narrow line at 16.5 Hz" in warnings_of(data + np.sin(2 * np.pi * 16.7 * TIMES))
    wander = 60 * np.cos(2 * np.pi * TIMES / 100)
    assert "too unsteady" in warnings_of(data + 7 * np.sin(2 * np.pi * 50 * TIMES + wander))
    assert warnings_of(data + 30 * np.sin(2 * np.pi * 50.23 * TIMES)) == ""


def test_a_bridge_is_found_between_amplifiers_of_unequal_gain(data, rng):
    data[1] = 0.8 * data[0] + 0.02 * rng.standard_normal(len(TIMES))
    assert sorted(kinds_of(data)) == [("a", "bridged with b"), ("b", "bridged with a")]


def test_spikes_that_echo_are_told_from_bursts(rng):
    times_s = rng.uniform(0, 200, 3000)
    lags_s = {"echo": 0.0008, "bursts": 0.0015 + rng.exponential(0.002, 3000)}
    spikes = pd.concat(
        pd.DataFrame({"electrode": k, "time": np.r_[times_s, times_s + lag]})
        for k, lag in lags_s.items()
    )
    assert list(repeats.echoing_electrodes(spikes)) == ["echo (0.8 ms)"]
