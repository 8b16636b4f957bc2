"""Locking and the comodulogram, against closed forms, SciPy and tensorpac."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal, special
from scipy.io import loadmat

from rhythmlab import api
from rhythmlab.methods import hann_transform
from rhythmlab.methods.bridging import bridged
from rhythmlab.methods.comodulogram import modulation_index
from rhythmlab.methods.firing_stability import firing_stability
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.methods.shifts import shift_p
from rhythmlab.studies.phase_coding.lab.simulation.roaming import (
    fire,
    gamma,
    in_bursts,
    sawtooth,
    wandering_phase,
)
from support import plausible_rate, public_path

SFREQ = 500


def pink(n, rng):
    return shaped_noise((n,), SFREQ, one_over_f, rng)


@pytest.mark.parametrize("freq_hz", [3, 40, 120])
def test_locking_equals_the_closed_form_of_a_von_mises_cell(rng, freq_hz):
    phase = 2 * np.pi * freq_hz * np.arange(SFREQ * 300) / SFREQ
    cycles = rng.integers(10 * freq_hz, 290 * freq_hz, 40_000)
    times_s = (cycles + rng.vonmises(1.0, 0.8, len(cycles)) / (2 * np.pi)) / freq_hz
    (row,) = api.phase_locking(1e3 + np.cos(phase), times_s, SFREQ, freqs_hz=[freq_hz]).itertuples()
    plv = special.i1(0.8) / special.i0(0.8)
    # Three standard errors.
    assert (row.plv, row.ppc, row.ppc_blocks) == pytest.approx((plv, plv**2, plv**2), abs=0.01)
    assert row.phase_rad == pytest.approx(1, abs=0.03)
    assert row.is_periodic


@pytest.mark.parametrize("cycles", [2, 7])
def test_locking_equals_that_from_the_kernel_in_time(rng, cycles):
    lfp, freqs_hz = pink(SFREQ * 200, rng), np.array([4.0, 20])
    times_s = 5 + fire(30 * (lfp[5 * SFREQ : -5 * SFREQ] > 0), SFREQ, rng)
    phasors = hann_transform.unit_phasors(
        hann_transform.prewhitened_at(
            lfp[None], SFREQ, freqs_hz, 0 * times_s.astype(int), times_s * SFREQ, cycles
        )
    )
    found = api.phase_locking(lfp, times_s, SFREQ, freqs_hz=freqs_hz, cycles=cycles)
    np.testing.assert_allclose(
        found["plv"] * np.exp(1j * found["phase_rad"]), phasors.mean(axis=0), atol=0.006
    )


def test_bursts_and_a_rhythm_of_its_own_do_not_make_a_unit_locked_or_bias_the_blocks(rng):
    n, rows = SFREQ * 60, []
    for _ in range(150):
        lfp = pink(n, rng) + 3 * np.cos(wandering_phase(n, SFREQ, 8, rng))
        times_s = in_bursts(fire(2 * (1 + np.cos(wandering_phase(n, SFREQ, 8, rng))), SFREQ, rng))
        table = api.phase_locking(lfp, times_s[times_s < 60], SFREQ, freqs_hz=[2, 4, 7, 8, 9, 16])
        rows.append([table["p"].min(), *table.loc[0, ["ppc", "ppc_blocks"]]])
    p, ppc, over_blocks = np.transpose(rows)
    assert plausible_rate((p <= 0.05).sum(), 150, 0.05)
    assert abs(over_blocks.mean()) < 3.3 * over_blocks.std() / 150**0.5 < ppc.mean()


def test_stepping_down_lets_a_weak_effect_stand_beside_a_strong_one(rng):
    strength = rng.random((101, 3))
    strength[:12, 0], strength[0] = 50, [60, 2, np.nan]
    uncorrected, corrected = shift_p(strength)
    np.testing.assert_allclose([uncorrected, corrected], [[1 / 101, 1 / 101, np.nan]] * 2)


def test_the_index_equals_its_closed_form_and_tensorpacs(rng):
    from tensorpac.methods import modulation_index as theirs

    n = SFREQ * 200
    theta = wandering_phase(n, SFREQ, 8, rng)
    amplitude = 1 + 0.5 * np.cos(theta - 2)
    lfp = np.cos(theta) + 0.1 * amplitude * np.cos(2 * np.pi * 80.3 * np.arange(n) / SFREQ)
    (row,) = api.comodulogram(lfp, SFREQ, phase_hz=[8], amplitude_hz=[80], cycles=4).itertuples()
    edges = np.linspace(-np.pi, np.pi, 19)
    closed = modulation_index(np.diff(edges + 0.5 * np.sin(edges - 2)))
    assert closed == pytest.approx(
        theirs(np.angle(np.exp(1j * theta))[None, None], amplitude[None, None], 18).item(), rel=0.01
    )
    assert row.modulation_index == pytest.approx(closed, rel=0.01)
    assert row.phase_rad == pytest.approx(2, abs=0.02)


def test_the_textbooks_lfp_couples_theta_to_high_gamma_as_tensorpac_finds():
    from tensorpac import Pac

    lfp = loadmat(public_path("kramer_eden") / "LFP-1.mat")["LFP"].ravel()
    grid = api.comodulogram(lfp, 1000)
    peak = grid.loc[grid["modulation_index"].idxmax()]
    assert (peak["phase_hz"], peak["amplitude_hz"], peak["is_harmonic"]) == (6, 100, False)
    assert peak["phase_rad"] == pytest.approx(2, abs=0.1)
    # Its filters are matched to ours at half height: 6 ± 1 Hz, and 100 ± 12.5 Hz.
    pac = Pac(idpac=(2, 0, 0), f_pha=[5, 7], f_amp=[87.5, 112.5], cycle=(6, 30), verbose=False)
    assert peak["modulation_index"] == pytest.approx(
        pac.filterfit(1000, lfp[None], n_jobs=1).item(), rel=0.1
    )


@pytest.mark.parametrize("shape", ["nested", "sawtooth", "square", "pulses"])
def test_sharp_waveforms_are_told_from_a_nested_rhythm(rng, shape):
    n = SFREQ * 120
    theta = wandering_phase(n, SFREQ, 7, rng)
    wave = {
        "nested": np.cos(theta)
        + 0.2 * np.cos(2 * theta)
        + 0.3 * (1 - 0.6 * np.cos(theta)) * gamma(n, SFREQ, rng),
        "sawtooth": sawtooth(theta),
        "square": np.tanh(20 * np.cos(theta)),
        "pulses": np.cos(theta) - 2 * np.exp(40 * (np.cos(theta - 1) - 1)),
    }[shape]
    found = api.comodulogram(
        wave + 0.3 * pink(n, rng), SFREQ, phase_hz=[7], amplitude_hz=range(60, 101, 10)
    ).query("p <= 0.05")
    assert len(found) > 1
    assert (found["is_harmonic"] == (shape != "nested")).all()


def test_a_fast_rhythm_that_ignores_theta_is_not_coupled(rng):
    n, count = SFREQ * 40, 0
    for _ in range(100):
        theta, own = (wandering_phase(n, SFREQ, 8, rng) for _ in range(2))
        lfp = (
            signal.detrend(pink(n, rng))
            + 3 * np.cos(theta)
            + gamma(n, SFREQ, rng) * (1 + np.cos(own))
        )
        count += (
            api.comodulogram(lfp, SFREQ, phase_hz=[6, 8], amplitude_hz=[60, 80, 100])["p"].min()
            <= 0.05
        )
    assert plausible_rate(count, 100, 0.05)


@pytest.mark.parametrize(
    ("rates", "expected"),
    [
        ([5, 5, 5], "stable"),
        ([5, 6, 7], "stable"),
        ([9, 5, 2], "drifts"),
        ([5, 5, 5, 5, 0], "stops"),
        ([5, 0, 5], "stops"),
        ([20, *[0.5] * 7], "drifts"),
        ([20] * 5 + [2], "drifts"),
        ([0.02, 0.02, 0], "stable"),
    ],
)
def test_firing_that_drifts_or_stops_is_flagged_and_bursts_are_not(rng, rates, expected):
    times_s = in_bursts(fire(np.repeat(rates, 600 // len(rates)) / 2, 1, rng))
    assert firing_stability(times_s / 600) == expected


def test_sharp_waves_that_are_all_but_lost_in_noise_are_never_cleared(rng):
    n, verdicts = SFREQ * 100, []
    for _ in range(10):
        wave = sawtooth(wandering_phase(n, SFREQ, 7, rng)) + 0.9 * pink(n, rng)
        verdicts.append(
            api.comodulogram(wave, SFREQ, phase_hz=[7], amplitude_hz=[40, 60, 80]).query(
                "p <= 0.05"
            )
        )
    found = pd.concat(verdicts)
    assert 0 < found["is_harmonic"].mean() < 1
    assert found["may_be_harmonic"].mean() > 0.9


def test_stray_spikes_far_from_a_units_activity_do_not_hide_its_locking(rng):
    theta = wandering_phase(SFREQ * 600, SFREQ, 8, rng)
    times_s = 300 + fire(20 * (1 + np.cos(theta[300 * SFREQ : 320 * SFREQ])), SFREQ, rng)
    table = api.phase_locking(
        np.cos(theta) + pink(len(theta), rng) / 3, [5, *times_s, 595], SFREQ, freqs_hz=[4, 8, 16]
    )
    assert table["p"][1] < 0.01


@pytest.mark.parametrize("bridge_ms", [(-2, 6), (-4, 12)])
def test_a_bridge_does_not_turn_locking_to_a_large_theta_into_locking_to_gamma(rng, bridge_ms):
    theta = wandering_phase(SFREQ * 300, SFREQ, 8, rng)
    lfp, times_s = (
        400 * np.cos(theta) + 15 * pink(len(theta), rng),
        fire(10 * (1 + np.cos(theta)), SFREQ, rng),
    )
    start, stop = np.array(bridge_ms) * SFREQ / 1e3
    mended = bridged(lfp, times_s * SFREQ + start, stop - start)
    # Chance gives 0.016, and a straight line over 0.1.
    assert api.phase_locking(mended, times_s, SFREQ, freqs_hz=[40, 64, 100])["plv"].max() < 0.045
