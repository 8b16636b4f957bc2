"""`rhythmlab check` refuses what the run would, wherever headers and tables show it."""

import mne
import pandas as pd
import pytest
import yaml

from rhythmlab.cli.check import check
from rhythmlab.cli.init import init
from rhythmlab.errors import InputError
from rhythmlab.io.tables.sheet import read_sheet
from support import Bench, noise_raw

pytestmark = pytest.mark.filterwarnings("ignore::rhythmlab.errors.InputWarning")
NAMES = ["F3", "C3", "F4", "C4", "EMG", "LFP"]
CUES = [(at, 3, "hand") for at in range(1, 55, 6)]
MARKERS = [(at + lag, 0.002, name) for at, _, _ in CUES for lag, name in ((0, "hand"), (3, "rest"))]
MOSTLY_BAD = [(0, 59, "BAD_noise")]
BETA, EEG = {"channel": "C3"}, {"pairs": ["F4-C4--F3-C3"]}


def both(tmp_path, rng, study, notes, params):
    """The problem that the check finds, and the one that the run does."""
    raw = mne.io.RawArray(
        1e-5 * rng.standard_normal((6, 60_000)), mne.create_info(NAMES, 1000, "eeg"), verbose=False
    )
    raw.set_annotations(mne.Annotations(*zip(*notes, strict=True))).save(
        tmp_path / "a_raw.fif", verbose=False
    )
    (tmp_path / "s.csv").write_text("recording,path\na,a_raw.fif\n")
    entry = {"recordings": str(tmp_path / "s.csv"), "params": params}
    (tmp_path / "c.yaml").write_text(
        yaml.safe_dump({"datasets": [{"name": "d", "study": study, **entry}]})
    )

    def run():
        Bench(tmp_path / "out", study, **entry).analyze().run(
            *["spectra", "compare"] * study.startswith("emg")
        )

    for step in (lambda: check(tmp_path / "c.yaml"), run):
        try:
            step()
            yield ""
        except InputError as error:
            yield str(error)


@pytest.mark.parametrize(
    ("study", "notes", "params", "message"),
    [
        ("ecog_activation", [(at, 0.002, "hand") for at, _, _ in CUES], {}, "no duration"),
        ("ecog_activation", [(at, 1, "hand") for at, _, _ in CUES], {}, "cue shorter than"),
        ("ecog_activation", CUES + MOSTLY_BAD, {}, "good electrodes"),
        ("emg_coherence", [(at, 0.5, "a") for at, _, _ in CUES], {}, "too few usable epochs"),
        ("emg_coherence", CUES, {"rewarded": ["foot"]}, "which no recording has"),
        ("emg_coherence", MOSTLY_BAD, {}, "too few usable epochs"),
        (
            "emg_coherence",
            CUES,
            {"coherence_band_hz": [5, 600], "lowpass_hz": None},
            "holds nothing above",
        ),
        ("beta_events", [(0.2, 0, "hit"), (0.6, 0, "miss"), (5, 0, "hit")], BETA, "only 1 of 3"),
        ("eeg_coherence", [(0, 40, "BAD"), (30, 30, "BAD")], EEG, "from start to end"),
        ("eeg_coherence", [(2, 58, "BAD")], EEG, "epochs are usable"),
        ("eeg_coherence", CUES, {"pairs": ["F4-P4--F3-P3"]}, "no pair can be computed"),
        ("phase_coding", CUES + MOSTLY_BAD, {}, "under two usable"),
    ],
)
def test_both_refuse_alike(tmp_path, rng, study, notes, params, message):
    assert [message in said for said in both(tmp_path, rng, study, notes, params)] == [True, True]


@pytest.mark.parametrize(
    ("study", "notes", "params"),
    [
        ("ecog_activation", MARKERS, {}),
        ("emg_coherence", [(1, 0.001, "Comment/start"), (20, 3, "boundary")], {}),
        ("beta_events", [(at, 0, "hit") for at, _, _ in CUES], BETA),
        ("eeg_coherence", [(2, 9, "BAD")], EEG),
    ],
)
def test_both_accept_alike(tmp_path, rng, study, notes, params):
    assert list(both(tmp_path, rng, study, notes, params)) == ["", ""]


def test_init_finds_folders_and_lists_no_later_part(tmp_path, monkeypatch):
    wanted = ["a.ds", "b.EEG", "c.vhdr", "d_raw.fif", "e_split-01_meg.fif", "g.mff"]
    others = [
        "a.ds/a.eeg",
        "a.ds/ClassFile.txt",
        "b.LOG",
        "c.eeg",
        "d_raw-1.fif",
        "e_split-02_meg.fif",
    ]
    for name in [*others, "g.mff/signal1.bin", *wanted]:
        (tmp_path / "lab" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "lab" / name).touch()
    monkeypatch.chdir(tmp_path)
    init("eeg_coherence", tmp_path / "lab", None)
    assert [row["path"].rpartition("/")[2] for row in read_sheet(tmp_path / "lab.tsv")] == wanted


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"modality": "foot"}, "say which of hand"),
        ({"control_electrode": "C9"}, "not a good electrode"),
        ({"control_hz": "high"}, "Write it as in"),
        ({"control_hz": "190-260"}, "above the"),
        ({"condition": "movement", "bad_channels": "F3 C3"}, "differ in their unit or their"),
    ],
)
def test_what_only_a_subjects_runs_show_together(tmp_path, rng, cells, message):
    targets = [(at, 3, ("active", "passive")[number % 2]) for number, (at, _, _) in enumerate(CUES)]
    for name, notes in (("a", CUES), ("b", targets)):
        raw = noise_raw(rng, ["F3", "C3", "F4", "C4", "Cz"], 60)
        raw.set_annotations(mne.Annotations(*zip(*notes, strict=True)))
        raw.save(tmp_path / f"{name}_raw.fif", verbose=False)
    rows = [
        {"recording": "a", "path": "a_raw.fif", "bad_channels": "Cz"},
        {"recording": "b", "path": "b_raw.fif", "condition": "feedback", **cells},
    ]
    pd.DataFrame(rows).assign(subject="s").to_csv(tmp_path / "s.csv", index=False)
    entry = {"name": "d", "study": "ecog_activation", "recordings": str(tmp_path / "s.csv")}
    (tmp_path / "c.yaml").write_text(yaml.safe_dump({"datasets": [entry]}))
    with pytest.raises(InputError, match=message):
        check(tmp_path / "c.yaml")
