import pandas as pd
import pytest

from support import Bench, reference_path

STAGES = ["layout", "spectra", "collect", "checks", "compare"]


def test_eegmat_agrees_with_the_reference_and_is_paired_by_subject(tmp_path):
    expected = pd.read_csv(reference_path("eegmat_coherence.tsv"), sep="\t")
    bench = Bench(tmp_path, "eeg_coherence", public="eegmat").analyze().run(*STAGES)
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


def test_with_nothing_planted_nothing_is_found_or_corrected(tmp_path):
    still = {"blinks_per_min": 0, "saccades_per_min": 0, "reference_uv": 0, "case_coherence": 0.3}
    bench = Bench(tmp_path, "eeg_coherence", simulate=still).analyze().run(*STAGES)
    assert bench.verdicts()["groups_alike"] == "recovered"
    table = bench.table("coherence")
    assert table["coherence"].tolist() == pytest.approx(table["uncorrected_coherence"].tolist())
    assert table.query("pair == 'T8-P8--T7-P7'")["monopolar_coherence"].mean() < 0.02
