import hashlib
import zipfile

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.io import savemat

from rhythmlab.errors import InputError
from rhythmlab.io.formats.archive import extract
from rhythmlab.project import RESOURCES
from support import Bench, Project

SFREQ = 1000
PLACES = np.array([[-58, y, z] for y in (-25, -15, -5, 5) for z in (25, 35)], dtype=float)
READ = yaml.safe_load((RESOURCES / "public/miller2010.yaml").read_text())["read"]
QUICK = {"n_reshuffles": 1000, "n_surrogates": 100, "n_permutations": 100}


def stanford_run(rng, gain):
    """Hand raises the power of the first channel, and tongue that of the last."""
    stim = np.repeat([0, *[12, 0, 11, 0] * 8], 2 * SFREQ)
    data = 1000 * rng.standard_normal((len(stim), len(PLACES)))
    data[stim == 12, 0] *= gain
    data[stim == 11, -1] *= gain
    return {"data": data.astype(np.int32), "stim": stim[:, None]}


def bench_of(folder, runs, places=PLACES, read=None, params=None, **columns):
    savemat(folder / "locs.mat", {"electrodes": places})
    for name, variables in runs.items():
        savemat(folder / f"{name}.mat", variables)
    sheet = {"recording": list(runs), "path": [f"{name}.mat" for name in runs], "subject": "s"}
    sheet |= {"condition": [name.rstrip("12") for name in runs], "electrodes": "locs.mat"} | columns
    pd.DataFrame(sheet).to_csv(folder / "s.csv", index=False)
    entry = {
        "recordings": str(folder / "s.csv"),
        "read": READ | (read or {}),
        "params": QUICK | (params or {}),
    }
    return (
        Bench(folder / "out", "ecog_activation", **entry)
        .analyze()
        .run("layout", "maps", "overlaps", "ratios", "feedback")
    )


def test_the_stanford_config_runs_on_an_archive_in_its_layout(tmp_path, rng):
    project, archive = Project(tmp_path / "project"), tmp_path / "miller2010/imagery_basic.zip"
    archive.parent.mkdir()
    members = {"data/bp_mot_t_h": stanford_run(rng, 3), "data/bp_im_t_h": stanford_run(rng, 2)}
    with zipfile.ZipFile(archive, "w") as file:
        for name, variables in (members | {"locs/bp_electrodes": {"electrodes": PLACES}}).items():
            savemat(tmp_path / "member.mat", variables)
            file.write(tmp_path / "member.mat", f"imagery_basic/{name}.mat")
    registry = project.folder / "resources/public/miller2010.yaml"
    entry = yaml.safe_load(registry.read_text())
    entry["checksums"][archive.name] = hashlib.md5(archive.read_bytes()).hexdigest()
    registry.write_text(yaml.safe_dump(entry | {"recordings": entry["recordings"][:2]}))
    (project.folder / "my.yaml").write_text((project.folder / "config/miller2010.yaml").read_text())

    target = "results/miller2010/tables/activation.tsv"
    project.snakemake(target, env={"RHYTHMLAB_DATA": str(tmp_path)})
    table = pd.read_csv(project.folder / target, sep="\t")
    peaks = table.loc[table.groupby(["condition", "trial_type"])["activation"].idxmax()]
    assert peaks["electrode"].tolist() == ["ch1", "ch8"] * 2


def test_an_archives_members_cannot_choose_where_they_land(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as file:
        file.writestr("../../data/x.mat", "content")
    extract(tmp_path / "a.zip", "data/x.mat", tmp_path / "out/deep/x.mat")
    assert sorted(p.name for p in tmp_path.rglob("*")) == ["a.zip", "deep", "out", "x.mat"]
    with pytest.raises(InputError, match="has 0 files named"):
        extract(tmp_path / "a.zip", "data/y.mat", tmp_path / "y.mat")


def test_feedback_in_bci2000_codes_gives_targets_accuracy_and_a_stated_feature(tmp_path, rng):
    target = np.repeat([1, 1, 1, 0, 2, 2, 2, 0] * 8, SFREQ)
    result = np.where(np.arange(len(target)) % (4 * SFREQ) >= 2.5 * SFREQ, target, 0)
    result[: 4 * SFREQ] *= 2  # the first target is missed
    data = 1000 * rng.standard_normal((len(target), len(PLACES)))
    data[target == 1, 0] *= 4
    runs = {
        "movement": stanford_run(rng, 1.3),
        "feedback": {"data": data, "TargetCode": target, "Result": result},
    }
    read = {
        "codes": READ["codes"] | {"TargetCode": {1: "active", 2: "passive"}},
        "result": "Result",
    }
    with pytest.raises(InputError, match="`modality` column"):
        bench_of(tmp_path, runs, read=read)
    bench = bench_of(
        tmp_path, runs, read=read, modality="hand", control_electrode="ch1", control_hz="79-95"
    )
    assert bench.table("feedback_features").loc[
        0, ["low_hz", "high_hz", "chosen_from"]
    ].tolist() == [79, 95, "sheet"]
    assert bench.table("feedback_runs").loc[0, ["n_trials", "accuracy_percent"]].tolist() == [
        16,
        93.75,
    ]
    assert bench.statistic("feedback.hfb.relative")["value"] > 1


def test_ratios_that_are_not_positive_are_reported_and_kept(tmp_path, rng):
    bench = bench_of(
        tmp_path, {"movement": stanford_run(rng, 3), "imagery": stanford_run(rng, 0.5)}
    )
    ratios = bench.table("ratios").query("electrode == 'ch1' and trial_type == 'hand'")
    assert ratios["is_positive"].tolist() == [False, False]
    assert any("ratios are not positive" in note for note in bench.notes)
    assert bench.statistic("ratio.hfb.not_positive")["value"] >= 2


def test_runs_are_pooled_over_the_electrodes_that_are_good_in_all(tmp_path, rng):
    runs = {"movement1": stanford_run(rng, 2), "movement2": stanford_run(rng, 2)}
    runs["movement2"]["data"][:, 3] = 0
    table = bench_of(tmp_path, runs, bad_channels=["CH2", ""]).table("activation")
    assert set(table["electrode"]) == {"ch1", "ch3", "ch5", "ch6", "ch7", "ch8"}
    assert set(zip(table["recording"], table["n_task"], strict=True)) == {
        ("movement1+movement2", 16)
    }


def test_positions_in_metres_far_off_or_absent(tmp_path, rng):
    runs = {"movement": stanford_run(rng, 2)}
    in_mm, in_metres = (
        bench_of(tmp_path, runs, PLACES * scale).table("electrodes") for scale in (1, 1e-3)
    )
    pd.testing.assert_frame_equal(in_mm, in_metres)
    assert any(
        "ch1 lie over 10 mm" in note
        for note in bench_of(tmp_path, runs, np.vstack([[-99, 0, 90], PLACES[1:]])).notes
    )
    bench = bench_of(tmp_path, runs, electrodes="")
    assert bench.table("subjects")["drawn_on"].tolist() == ["channels"]
    assert bench.table("overlap")["p_smooth"].isna().all()
    assert len(bench.run("example", "time_courses").draw()) == 12


def test_the_emgs_mains_hum_is_notched_out_and_a_glove_is_read_as_it_is(tmp_path, rng):
    run = stanford_run(rng, 1)
    cued, times = run["stim"][:, 0] == 12, np.arange(len(run["stim"])) / SFREQ
    run["data"][:, 1] += (
        5000 * cued * sum(np.sin(2 * np.pi * f * times) for f in (60, 120, 180))
    ).astype(int)
    run["data"][:, 2] += 500 * cued

    def r_squared(**params):
        params["window_s"] = [0.5, 1.5]  # clear of the hum's abrupt start and end
        return bench_of(tmp_path, {"movement": run}, params=params).table("movement_check")[
            "r_squared"
        ][0]

    assert r_squared(emg="ch2") < 0.5 < 0.9 < r_squared(emg="ch2", line_hz=50)
    assert r_squared(glove="ch3") > 0.9


def test_an_unknown_condition_is_caught_before_any_job(tmp_path, rng):
    with pytest.raises(InputError, match="Did you mean 'imagery'"):
        bench_of(tmp_path, {"imagry": stanford_run(rng, 1)})
