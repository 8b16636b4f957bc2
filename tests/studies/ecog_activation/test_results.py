import numpy as np
import pandas as pd
import pytest

from rhythmlab.errors import InputError
from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.studies.ecog_activation.group.feedback_runs import discriminative_index
from support import Bench, public_path

STAGES = ["layout", "maps", "overlaps", "ratios", "feedback", "example", "time_courses", "compare"]


@pytest.mark.slow
def test_everything_planted_is_recovered_and_drawn_on_both_hemispheres(tmp_path):
    simulate = {"n_subjects": 2, "n_with_feedback": 1}
    bench = Bench(tmp_path, "ecog_activation", simulate=simulate).analyze().run(*STAGES)
    claims = ["foci", "bad_channels", "ratios", "overlap", "imagery_is_still", "learning"]
    assert bench.verdicts() == dict.fromkeys(claims, "recovered")
    assert bench.table("subjects")["drawn_on"].tolist() == ["left", "right"]
    assert bench.table("electrodes")["surface_distance_mm"].max() < 10
    assert bench.table("overlap")["p_smooth"].notna().all()
    assert bench.statistic("stimulation.agreement_percent")["value"] == 100
    assert bench.table("feedback_runs")["accuracy_percent"].is_monotonic_increasing
    assert len(bench.draw()) == 13


def test_with_nothing_planted_nothing_is_found(tmp_path):
    simulate = {"n_subjects": 1, "n_with_feedback": 0, "high_increase": 0, "low_decrease": 0}
    bench = Bench(tmp_path, "ecog_activation", simulate=simulate).analyze().run(*STAGES)
    assert bench.verdicts()["no_activation"] == "recovered"
    assert bench.table("ratios").empty


def test_eegmmidb_agrees_with_the_independent_check(tmp_path):
    as_checked = {"screen": False, "params": {"normalize": "pooled"}}
    bench = (
        Bench(tmp_path, "ecog_activation", public="eegmmidb", **as_checked).analyze().run(*STAGES)
    )
    moved = bench.table("activation").query("condition == 'movement'")
    lowest = moved.loc[moved.groupby("trial_type")["activation"].idxmin()]
    assert lowest["electrode"].tolist() == ["C4..", "C3.."]
    assert lowest["activation"].round(2).tolist() == [-0.23, -0.14]
    assert bench.table("overlap").query("kind == 'movement_imagery'")["z"].round(1).tolist() == [
        5.7,
        4.7,
    ]
    assert bench.table("subjects")["drawn_on"].tolist() == ["scalp"]
    assert len(bench.draw()) == 12


def test_screening_eegmmidb_costs_little_and_leaves_its_result(tmp_path):
    bench = Bench(tmp_path, "ecog_activation", public="eegmmidb").analyze().run("maps", "influence")
    found = (
        bench.table("activation").set_index(["condition", "trial_type", "electrode"]).sort_index()
    )
    opposite = [("movement", "left_fist", "C4.."), ("movement", "right_fist", "C3..")]
    assert found["activation"][opposite].tolist() == pytest.approx([-0.23, -0.14], abs=0.03)
    losses = bench.table("losses")
    assert losses["n_lost"].sum() < 0.05 * losses["n_found"].sum()


def test_a_band_above_the_nyquist_frequency_names_the_setting(tmp_path):
    bench = Bench(
        tmp_path, "ecog_activation", public="eegmmidb", params={"bands": {"hfb": [76, 100]}}
    )
    with pytest.raises(InputError, match=r"S001R03.edf: at 160 Hz.*params.bands"):
        bench.analyze().run("maps")


def test_gripforce_is_read_through_bids(tmp_path):
    bench = Bench(
        tmp_path,
        "ecog_activation",
        bids={"root": str(public_path("gripforce")), "task": "gripforce"},
    )
    (row,) = bench.dataset.rows.values()
    recording = open_recording(row, Read())
    assert (recording.kinds.count("ecog"), round(recording.duration_s)) == (6, 19)
    assert recording.electrodes.loc["ECOG_RIGHT_0"].tolist() == pytest.approx(
        [37.3, -48.6, 61.8], abs=0.05
    )
    with pytest.raises(InputError, match="has no cues"):
        bench.analyze()

    force = recording.read([recording.channels.index("MOV_RIGHT")], 0, recording.n_samples)[0]
    grips = np.flatnonzero(np.diff(force > (force.min() + force.max()) / 2))[::2] / recording.sfreq
    pd.DataFrame({"onset": grips - 0.6, "duration": 2.0}).to_csv(tmp_path / "e.csv", index=False)
    row["events"] = str(tmp_path / "e.csv")
    bench.analyze().run("layout", "maps")
    assert (len(grips), len(bench.table("activation"))) == (3, 12)
    assert bench.table("subjects")["drawn_on"].tolist() == ["right"]


def test_millers_real_grids_lie_on_the_template(tmp_path, rng):
    rows = []
    for table in sorted(public_path("miller2007_metadata").glob("*/*/ieeg/*_electrodes.tsv")):
        name = table.name[4:6]
        np.save(
            tmp_path / f"{name}.npy", rng.standard_normal((len(pd.read_csv(table, sep="\t")), 2600))
        )
        rows.append(
            {"recording": name, "path": f"{name}.npy", "electrodes": table, "events": "e.csv"}
        )
    pd.DataFrame(rows).to_csv(tmp_path / "s.csv", index=False)
    (tmp_path / "e.csv").write_text("onset,duration\n0,3\n6,3\n")
    read = {"sfreq": 200, "axes": ["channels", "time"], "position_space": "talairach"}
    bench = Bench(
        tmp_path,
        "ecog_activation",
        recordings=str(tmp_path / "s.csv"),
        read=read,
        params={"map_subjects": "bp"},
    )
    electrodes = bench.analyze().run("layout").table("electrodes")
    assert electrodes["subject"].nunique() == 16
    assert electrodes.groupby("subject")["surface_distance_mm"].median().max() < 5
    assert (electrodes["surface_distance_mm"] < 10).mean() > 0.98
    sides = electrodes.groupby("subject")["x_mm"].mean().gt(0).map({True: "right", False: "left"})
    assert bench.table("subjects")["drawn_on"].tolist() == sides.tolist()


def test_the_discriminative_index_needs_three_of_each_and_then_is_their_difference():
    is_active = pd.Series([True, False] * 6)
    index = discriminative_index(is_active.map({True: 3.0, False: 1.0}), is_active)
    assert index[:5].isna().all()
    assert index[5:].tolist() == pytest.approx([2] * 7)
