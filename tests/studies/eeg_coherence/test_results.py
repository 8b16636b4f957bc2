import mne
import pandas as pd
import pytest
from scipy import signal

from rhythmlab.methods import ocular
from rhythmlab.studies.eeg_coherence.recording import cleaning
from support import Bench, bench_on, public_path, reference_path, save_raw

STAGES = ["layout", "spectra", "collect", "checks", "compare"]


@pytest.mark.slow
def test_eegmat_agrees_with_the_reference_and_is_paired_by_subject(tmp_path):
    expected = pd.read_csv(reference_path("eegmat_coherence.tsv"), sep="\t")
    bench = Bench(tmp_path, "eeg_coherence", public="eegmat", screen=False).analyze().run(*STAGES)
    both = expected.merge(bench.table("coherence"), on=["recording", "pair", "band"])
    error = (both["coherence_x"] - both["coherence_y"]).abs()
    assert error.count() == len(expected) == 240
    assert error.max() < 0.04
    assert error.mean() < 0.008

    quality = bench.table("quality")
    assert quality["n_flat_or_nan"].between(1, 2).all()
    assert set(quality["ocular_correction"]) == {"skipped: no EOG channel"}
    paired = bench.table("comparisons").query("design == 'paired'")
    assert set(zip(paired["contrast"], paired["n_first"], strict=True)) == {
        ("arithmetic − rest", 10)
    }
    verdicts = bench.verdicts()
    assert (verdicts["ocular_removed"], verdicts["filter_passband"]) == ("not testable", "differs")


@pytest.mark.slow
def test_everything_planted_is_recovered_and_drawn(tmp_path):
    bench = Bench(tmp_path, "eeg_coherence", simulate={}).analyze().run(*STAGES, "example")
    claims = ["all_pairs", "source_coherence", "blinks", "reference", "groups_differ"]
    assert bench.verdicts() == dict.fromkeys(claims, "recovered")
    assert set(bench.table("quality")["n_independent"]) == {128}
    far_from_sources = bench.table("comparisons").query("pair == 'T8-P8--T7-P7'")
    assert (far_from_sources["p_corrected"] > 0.05).all()
    assert len(bench.draw()) == 6


def test_without_the_correction_the_blinks_claim_is_missed(tmp_path):
    bench = Bench(tmp_path, "eeg_coherence", simulate={"n_per_group": 2}, params={"eog": []})
    assert bench.analyze().run(*STAGES).verdicts()["blinks"] == "missed"


def test_cleaning_in_the_small_batches_of_a_long_recording_changes_nothing(tmp_path, monkeypatch):
    def analysed(folder):
        bench = Bench(tmp_path / folder, "eeg_coherence", simulate={"duration_s": 60})
        return bench.only("case01").analyze().analysis("case01")

    whole = analysed("whole")
    monkeypatch.setattr(cleaning, "_VALUES_AT_ONCE", 1)
    batched = analysed("batched")
    assert whole["coherency"] != pytest.approx(whole["uncorrected"])
    for name in ("coherency", "uncorrected", "monopolar"):
        assert batched[name] == pytest.approx(whole[name], abs=1e-12)


@pytest.mark.slow
def test_with_nothing_planted_nothing_is_found_or_corrected(tmp_path):
    still = {"blinks_per_min": 0, "saccades_per_min": 0, "reference_uv": 0, "case_coherence": 0.3}
    bench = Bench(tmp_path, "eeg_coherence", simulate=still).analyze().run(*STAGES)
    assert bench.verdicts()["groups_alike"] == "recovered"
    table = bench.table("coherence")
    assert table["coherence"].tolist() == pytest.approx(table["uncorrected_coherence"].tolist())
    assert table.query("pair == 'T8-P8--T7-P7'")["monopolar_coherence"].mean() < 0.02


@pytest.mark.slow
def test_screening_eegmat_costs_little_and_finds_the_bridge_that_mne_finds(tmp_path):
    bench = Bench(tmp_path, "eeg_coherence", public="eegmat").analyze().run(*STAGES, "influence")
    rows = bench.table("exclusions")
    whole = rows[rows["onset_s"].isna()].groupby("recording")["channel"].agg(sorted).to_dict()
    raw = mne.io.read_raw(public_path("eegmat") / "Subject00_1.edf", preload=True, verbose="error")
    ((first, second),), _ = mne.preprocessing.compute_bridged_electrodes(
        raw.pick(range(19)), verbose="error"
    )
    bridged = sorted([raw.ch_names[first], raw.ch_names[second]])
    assert whole == {"Subject00_1": bridged, "Subject00_2": bridged}
    assert bench.table("screening")["lost_percent"].max() < 5
    assert bench.verdicts()["bipolar_lower"] == "reproduced"


def test_bipolar_coherence_that_is_clearly_above_monopolar_differs_from_the_claim(tmp_path, rng):
    rows = []
    for subject in range(6):
        shared, left, right, *own = 1e-5 * rng.standard_normal((5, 30 * 256))
        data = [3 * left + shared + own[0], 3 * left, 3 * right + shared + own[1], 3 * right]
        save_raw(path := tmp_path / f"{subject}_raw.fif", data, 256, ["F3", "C3", "F4", "C4"])
        rows.append({"recording": f"s{subject}", "path": path})
    bench = bench_on(tmp_path, "eeg_coherence", rows, {"pairs": ["F4-C4--F3-C3"]})
    assert bench.analyze().run(*STAGES).verdicts()["bipolar_lower"] == "differs"


def test_real_blinks_are_kept_and_corrected_and_a_quiet_eog_tests_nothing(tmp_path, rng):
    def bench_of(path):
        (tmp_path / "s.tsv").write_text(f"recording\tpath\na\t{path}\n")
        bench = Bench(tmp_path, "eeg_coherence", recordings=str(tmp_path / "s.tsv"))
        return bench.analyze().run(*STAGES)

    path = public_path("eeglab_sample") / "eeglab_data.set"
    bench = bench_of(path)
    assert bench.verdicts()["ocular_removed"] == "reproduced"
    # The EOG shares the reference, so its coherence with the EEG stays, blinks or none.
    assert bench.statistic("eog_coherence.remaining_percent")["value"] > 50

    raw = mne.io.read_raw(path, preload=True, verbose="error")
    eyes = raw.copy().filter(1, 10, verbose="error").get_data(["FPz", "EOG1"])
    blinks_s = signal.find_peaks(eyes[0] - eyes[1], 150e-6, distance=128)[0] / 128
    rows = bench.table("exclusions")
    since_s = blinks_s[:, None] - rows["onset_s"].to_numpy()
    is_lost = ((since_s >= 0) & (since_s <= rows["duration_s"].to_numpy())).any(axis=1)
    assert len(blinks_s) > 10
    assert is_lost.sum() <= 1  # one comes with a jump of two electrodes

    raw["EOG1"], raw["EOG2"] = 1e-5 * rng.standard_normal((2, raw.n_times))
    raw.save(tmp_path / "quiet_raw.fif", verbose="error")
    assert bench_of(tmp_path / "quiet_raw.fif").verdicts()["ocular_removed"] == "not testable"


def test_a_correction_that_removes_30_percent_is_seen_to_leave_70(tmp_path, monkeypatch):
    transfer = ocular.ocular_transfer
    monkeypatch.setattr(ocular, "ocular_transfer", lambda *spectra: 0.3 * transfer(*spectra))
    bench = Bench(tmp_path, "eeg_coherence", simulate={"n_per_group": 1}).analyze().run(*STAGES)
    assert bench.statistic("ocular_excess.remaining_percent")["value"] == pytest.approx(70, abs=5)
