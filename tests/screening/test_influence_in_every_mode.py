"""A few jolts that the screening lets pass, on signals that have nothing else in common."""

import re
from dataclasses import replace

import numpy as np
import pytest

from one_session import CAP, MODES, ONSETS_S, SFREQ, TIMES_S, Session

UNRELATED = Session.make(coupling=0)
UNRELATED = UNRELATED.with_eeg(UNRELATED.eeg - UNRELATED.eeg.mean(axis=0))
JOLT_S = ONSETS_S[10]


def jolted(key):
    """A second of 22 Hz under C3 and C4, which moves the muscle and triggers spikes too."""
    start_s = JOLT_S - 1 if key == "beta_events" else JOLT_S + 0.5
    is_within = (start_s <= TIMES_S) & (start_s + 1 > TIMES_S)
    wave = is_within * np.cos(2 * np.pi * 22 * TIMES_S)
    eeg = UNRELATED.eeg.copy()
    eeg[[CAP.index("C3"), CAP.index("C4")]] += 100e-6 * wave
    if key == "ecog_activation":  # there an artefact hides an effect, and makes none
        eeg[CAP.index("C3")] *= 1 + 0.5 * ((TIMES_S - ONSETS_S[0]) % 4 < 2)
    spikes_s = UNRELATED.spikes_s
    if key.startswith("phase_coding"):
        at_peaks = np.repeat(TIMES_S[wave > 0.9], 6)
        spikes_s = np.sort(np.r_[spikes_s, at_peaks + np.linspace(0, 1 / SFREQ, len(at_peaks))])
    return replace(
        UNRELATED, eeg=eeg, emg=UNRELATED.emg * (1 + 8 * is_within + 8 * wave), spikes_s=spikes_s
    )


@pytest.mark.parametrize("key", MODES)
def test_the_influence_check_names_the_jolt_and_spares_clean_data(tmp_path, key):
    clean = UNRELATED.run(tmp_path / "clean", key, screen=False).run("influence")
    assert clean.table("influence").empty
    spoilt = jolted(key).run(tmp_path / "jolted", key, screen=False).run("influence")
    carriers = " ".join(spoilt.table("influence")["carriers"])
    assert re.search(r"trial 10\b|\b4[234]\b", carriers)
    assert "Look for an artefact there" in spoilt.said


def test_many_bursts_of_muscle_are_named_where_they_raise_the_rate_of_beta_bursts(tmp_path, rng):
    is_tense = TIMES_S % 8 < 2
    eeg = UNRELATED.eeg + 20e-6 * is_tense * rng.standard_normal(UNRELATED.eeg.shape)
    bench = UNRELATED.with_eeg(eeg).run(tmp_path, "beta_events/lab", screen=False).run("influence")
    row = bench.table("influence").set_index("estimate").loc["events_per_s of C3 in all"]
    assert row["n_carriers"] == pytest.approx(14, abs=1)
    assert row["without"] < row["value"] / 2


def test_sharp_transients_are_named_where_they_make_a_modulation_index(tmp_path):
    eeg = UNRELATED.eeg.copy()
    for onset_s in (20.5, 50.5, 80.5):
        eeg[CAP.index("C4")] += 2e-3 * np.exp(-(((TIMES_S - onset_s) / 0.005) ** 2))
    bench = UNRELATED.with_eeg(eeg).run(tmp_path, "phase_coding/lab", screen=False).run("influence")
    row = (
        bench.table("influence").set_index("estimate").loc["the peak modulation index of C4 in all"]
    )
    assert row["value"] == pytest.approx(
        bench.table("coupling_peaks")["modulation_index"].item(), rel=1e-3
    )
    assert row["carriers"] == "the second at 20, 50, 80 s"
