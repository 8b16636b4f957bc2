import numpy as np
import pytest

from rhythmlab.io.tables.events import events_frame
from rhythmlab.methods.multitaper import jackknife_coherence, tapered_spectra
from rhythmlab.studies.emg_coherence.simulation.settings import Planted
from rhythmlab.studies.emg_coherence.simulation.whisking import slow_signals
from support import Bench, public_path

QUICK = {"n_permutations": 999}


def test_the_planted_magnitude_delay_and_ratio_are_recovered_at_the_papers_rate(tmp_path):
    bench = Bench(tmp_path, "emg_coherence", simulate={"n_recordings": 2}, params=QUICK).analyze()
    verdicts = bench.run("spectra", "compare", "example").verdicts()
    claims = ["frequency", "magnitude", "delay", "ratio", "same_amplitude"]
    assert verdicts == dict.fromkeys(claims, "recovered")
    assert set(bench.table("quality")["raw_sfreq_hz"]) == {25_000}
    assert len(bench.draw()) == 5


def test_the_simulators_coherence_and_gain_are_as_stated_over_a_long_bout(rng):
    events = events_frame([0], [4000], ["no_reward"])
    whisking, lfp = slow_signals(Planted(), events, 4000, rng)
    result = jackknife_coherence(
        *(tapered_spectra(s.reshape(-1, 500), 500, 5, 500, 10) for s in (lfp, whisking))
    )
    assert result.magnitude[9] == pytest.approx(0.15, abs=3 * result.magnitude_sd[9])
    gain = result.magnitude[9] * np.sqrt(result.power_x[9] / result.power_y[9])
    assert gain == pytest.approx(0.15 * 1.05**0.5 * 100 / (1 + (9 / 40) ** 2), rel=0.1)


def test_with_no_locking_none_is_found_unless_common_mode_is_left_in(tmp_path):
    simulate = {"n_recordings": 2, "sfreq": 5000, "baseline_magnitude": 0, "rewarded_magnitude": 0}

    def run(folder, **params):
        bench = Bench(tmp_path / folder, "emg_coherence", simulate=simulate, params=QUICK | params)
        return bench.analyze().run("spectra", "compare")

    bench = run("differential")
    assert bench.verdicts()["no_change"] == "recovered"
    assert (bench.table("peaks")["p_shuffle"] > 0.05 / 6).all()
    assert (run("single", lfp="LFP1").table("peaks")["magnitude"] > 0.8).all()


def test_misleep_has_the_independent_peak_and_no_testable_claim(tmp_path):
    bench = Bench(tmp_path, "emg_coherence", public="misleep", params=QUICK).analyze()
    peak = bench.run("spectra", "compare", "example").table("peaks").iloc[0]
    assert (round(peak["max_magnitude"], 3), peak["max_freq_hz"]) == (0.081, 11)
    assert set(bench.verdicts().values()) == {"not testable"}
    assert len(bench.draw()) == 5


def test_the_textbook_ecog_is_coherent_at_24_hz_and_not_at_8(tmp_path):
    (tmp_path / "s.tsv").write_text(f"recording\tpath\na\t{public_path('kramer_eden')}/ECoG-1.mat")
    read = {"signal": ["E1", "E2"], "sfreq": 500, "axes": ["trials", "time"]}
    # These are pure tones, which several tapers do not sample independently.
    params = {"emg": "E1", "lfp": "E2", "emg_is_envelope": True, "n_tapers": 1} | QUICK
    bench = Bench(
        tmp_path, "emg_coherence", recordings=str(tmp_path / "s.tsv"), read=read, params=params
    )
    table = bench.analyze().run("spectra").table("coherence").set_index("freq_hz")
    assert table["p"][24] < 1e-10
    assert table["p"][8] > 0.05
    assert table["emg_power_per_hz"][8] > 100 * table["emg_power_per_hz"][24]
