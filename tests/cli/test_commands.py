import shlex
import subprocess
import sys
from pathlib import Path

import mne
import mne_bids
import numpy as np
import pytest
import yaml
from scipy.io import savemat

from rhythmlab.cli.main import main
from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.results import read_table
from rhythmlab.pipeline.config import load_config
from rhythmlab.project import ROOT
from rhythmlab.studies.spec import choose_mode, studies
from support import coga_electrodes, noise_raw, save_raw, write_noise_edf


@pytest.fixture(autouse=True)
def _work_in(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_inspect_shows_channels_rate_length_and_events(rng, capsys):
    raw = noise_raw(rng).set_annotations(mne.Annotations([1, 2, 3], 0, ["hit", "hit", "miss"]))
    raw.save("a_raw.fif", verbose=False)
    assert main(["inspect", "a_raw.fif"]) == 0
    shown = capsys.readouterr().out
    for fact in ("256 Hz", "20 s", "4: F3, C3, F4, C4", "hit (2), miss (1)"):
        assert fact in shown


@pytest.mark.parametrize("transposed", [False, True])
def test_the_block_that_inspect_proposes_reads_the_file(rng, capsys, transposed):
    trials, times = rng.standard_normal((30, 500)), np.arange(500) / 250 - 1
    stored = {"x": trials.T if transposed else trials, "hit": np.arange(30) % 2, "time": times}
    savemat("a.mat", {"data": stored})
    assert main(["inspect", "a.mat"]) == 0
    block = yaml.safe_load(capsys.readouterr().out.partition("complete:")[2])
    recording = open_recording({"path": "a.mat"}, Read(**block["read"]))
    np.testing.assert_array_equal(recording.data[:, 0], trials)
    assert (recording.sfreq, recording.tmin, recording.labels[:2]) == (250, -1, ("0", "1"))


@pytest.mark.parametrize("study", studies())
def test_init_writes_a_config_whose_comments_are_the_defaults(rng, study):
    Path("lab").mkdir()
    for name in ("001", "NA"):
        write_noise_edf(Path(f"lab/{name}.edf"), rng)
    Path("lab/001_events.tsv").write_text("onset\n1\n")
    assert main(["init", study, "lab"]) == 0
    config = yaml.safe_load(Path("lab.yaml").read_text())
    params = config["datasets"][0]["params"] or {}
    for key in set(choose_mode(study, params).study.params.model_fields) - set(params):
        assert f"# {key}: " in Path("lab.yaml").read_text()
    assert Path("lab.tsv").read_text().splitlines()[1:] == [
        "001\tlab/001.edf\t\t\t\tlab/001_events.tsv",
        "NA\tlab/NA.edf\t\t\t\t",
    ]
    assert config["datasets"][0]["recordings"] == "lab.tsv"
    Path("lab.tsv").write_text("edited")
    assert main(["init", study, "lab"]) == 1
    assert Path("lab.tsv").read_text() == "edited"


def test_check_lists_every_problem_at_once(rng, capsys):
    write_noise_edf(Path("good.edf"), rng)
    Path("cut.edf").write_bytes(Path("good.edf").read_bytes()[:9000])
    Path("ms.tsv").write_text("onset\n4000\n9000\n")
    rows = [
        "a\tgood.edf\t",
        "a\tgood.edf\t",
        "b\tcut.edf\t",
        "c\tgone.edf\t",
        "d\tgood.edf\tms.tsv",
    ]
    Path("s.tsv").write_text("\n".join(["recording\tpath\tevents", *rows]))
    entry = {"name": "d", "study": "eeg_coherence", "recordings": "s.tsv", "params": {"pars": 1}}
    Path("c.yaml").write_text(yaml.safe_dump({"datasets": [entry]}), encoding="utf-16")
    assert main(["check", "c.yaml"]) == 1
    _mode, heading, *problems = capsys.readouterr().err.splitlines()
    assert heading == "c.yaml: 5 problems"
    for part in ("already on line 2", "cut.edf", "gone.edf", "milliseconds", "mean 'pairs'"):
        assert sum(part in line for line in problems) == 1
    assert not Path("results").exists()


def test_bids_gives_recordings_events_bad_channels_electrodes_and_groups(rng):
    for subject in ("001", "NA"):
        raw = noise_raw(rng).set_annotations(mne.Annotations([1.5], [2], ["eyes_closed"]))
        positions = {name: [0.01 * n, 0.05, 0.03] for n, name in enumerate(raw.ch_names)}
        raw.set_channel_types(dict.fromkeys(raw.ch_names, "ecog"))
        montage = mne.channels.make_dig_montage(positions, coord_frame="mni_tal")
        raw.info["bads"] = ["C4"]
        for task in ("rest", "other"):
            path = mne_bids.BIDSPath(
                subject, task=task, root="set", datatype="ieeg", space="fsaverage"
            )
            options = {"allow_preload": True, "overwrite": True, "verbose": "error"}
            mne_bids.write_raw_bids(raw, path, format="BrainVision", montage=montage, **options)
    Path("set/participants.tsv").write_text("participant_id\tgroup\nsub-001\ta\nsub-NA\tb\n")
    entry = {"name": "d", "study": "beta_events", "bids": {"root": "set", "task": "rest"}}
    rows = list(load_config({"datasets": [entry]})[1]["d"].rows.values())
    assert [(row["subject"], row["group"]) for row in rows] == [("001", "a"), ("NA", "b")]
    recording = open_recording(rows[0], Read())
    assert recording.bad_channels == {"C4"}
    events = recording.events[["onset", "duration", "trial_type"]]
    assert events.to_numpy().tolist() == [[1.5, 2, "eyes_closed"]]
    np.testing.assert_allclose(recording.electrodes.loc["C3", list("xyz")], [10, 50, 30], atol=1e-3)
    assert main(["init", "beta_events", "set"]) == 0
    assert yaml.safe_load(Path("set.yaml").read_text())["datasets"][0]["bids"]["root"] == "set"


@pytest.mark.slow
def test_the_manuals_commands_lead_from_a_folder_of_edf_files_to_figures(rng):
    Path("my_eeg").mkdir()
    for name in ("s1", "s2"):
        write_noise_edf(Path(f"my_eeg/{name}.edf"), rng, coga_electrodes())
    manual = (ROOT / "docs/own_data.md").read_text().partition("```sh\n")[2].partition("```")[0]
    for line in manual.splitlines():
        arguments = shlex.split(line, comments=True)[1:]
        if arguments[0] == "run":
            arguments.insert(1, "results/my_eeg/figures/head_maps.png")
        done = subprocess.run([sys.executable, "-m", "rhythmlab", *arguments], capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
    assert Path("results/my_eeg/figures/head_maps.png").stat().st_size > 50_000
    assert set(read_table(Path("results/my_eeg/tables/coherence.tsv"))["recording"]) == {"s1", "s2"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_config_with_a_byte_order_mark_runs(encoding):
    text = (
        "results: zoë\r\ndatasets: [{name: d, study: beta_events, simulate: {rate_cv: 1e-6}}]\r\n"
    )
    Path("c.yaml").write_bytes(text.encode(encoding))
    command = [sys.executable, "-m", "rhythmlab", "run", "--dry-run", "--configfile", "c.yaml"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert "zoë/report.html" in done.stdout, done.stderr


@pytest.mark.parametrize(
    ("study", "names", "kinds", "labels", "expected"),
    [
        ("beta_events", ["C3", "C4"], "eeg", [], {"task": "continuous", "channels": "all"}),
        ("beta_events", ["S1"], "eeg", ["hit", "miss"], None),
        (
            "emg_coherence",
            ["C3", "C4", "Cz", "FDI"],
            ["eeg"] * 3 + ["emg"],
            [],
            {
                "lfp_channels": "all",
                "emg_channels": "all",
                "emg_highpass_hz": 10,
                "coherence_band_hz": [15, 30],
            },
        ),
        ("emg_coherence", ["LFP", "EMG"], "eeg", [], None),
        ("eeg_coherence", [f"E{n}" for n in range(40)], "eeg", [], {"channels": "all"}),
        (
            "ecog_activation",
            [f"LA{n}" for n in range(1, 7)],
            "seeg",
            ["hand"],
            {"reference": "bipolar"},
        ),
    ],
)
def test_init_proposes_the_mode_that_the_files_suit(rng, study, names, kinds, labels, expected):
    Path("lab").mkdir()
    spans = [(2 + 6 * n, 3, label) for n, label in enumerate(labels * 3)]
    save_raw(
        "lab/a_raw.fif", 1e-5 * rng.standard_normal((len(names), 20_000)), 500, names, kinds, spans
    )
    assert main(["init", study, "lab"]) == 0
    (entry,) = yaml.safe_load(Path("lab.yaml").read_text())["datasets"]
    assert ((entry["prepare"] or {}) | (entry["params"] or {}) or None) == expected
    assert main(["check", "lab.yaml"]) == 0
