"""Flawed files and sheets as a user would bring them, through to the tables and messages."""

import re
import shutil
from pathlib import Path

import mne
import numpy as np
import pandas as pd
import pytest

from rhythmlab.cli.main import main
from rhythmlab.errors import InputError, InputWarning
from rhythmlab.methods.noise import one_over_f, shaped_noise
from support import Bench, Project

SFREQ = 256
LABELS = ["F3", "F4", "C3", "C4", "P3", "P4"]
PAIRS = ["F4-C4--F3-C3", "C4-P4--C3-P3"]


@pytest.fixture(autouse=True)
def _work_in(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def noise(rng, n_channels=6, seconds=120):
    data = shaped_noise((n_channels, seconds * SFREQ), SFREQ, one_over_f, rng)
    return 15e-6 * data / data.std()


def saved(name, data, labels=LABELS, notes=()):
    raw = mne.io.RawArray(data, mne.create_info(labels, SFREQ, "eeg"), verbose=False)
    if notes:
        raw.set_annotations(mne.Annotations(*zip(*notes, strict=True)))
    raw.save(name, fmt="double", overwrite=True, verbose=False) if name.endswith(
        "fif"
    ) else raw.export(name, verbose="error")
    return name


def jolted(data, at_s, size_v=1e-3):
    times_s, data = np.arange(SFREQ) / SFREQ, data.copy()
    data[:2, at_s * SFREQ :][:, :SFREQ] += (
        size_v * np.hanning(SFREQ) * np.sin(2 * np.pi * 5.5 * times_s)
    )
    return data


def entry_of(paths, **columns):
    names = [f"r{number}" for number in range(len(paths))]
    pd.DataFrame({"recording": names, "path": paths, **columns}).to_csv("s.csv", index=False)
    return {"recordings": "s.csv", "params": {"pairs": PAIRS, "n_permutations": 100}}


def eeg(paths, screen=None, **columns):
    bench = Bench("out", "eeg_coherence", **entry_of(paths, **columns), screen=screen)
    return bench.analyze().run("collect", "spectra", "influence")


def theta(bench):
    return bench.table("coherence").query("band == 'high_theta'")


def test_a_jolt_costs_only_the_pairs_that_it_is_on(rng):
    data = noise(rng)
    clean, bench = (
        theta(eeg([saved("a_raw.fif", data)])),
        eeg([saved("a_raw.fif", jolted(data, 50))]),
    )
    assert theta(bench)["coherence"].tolist() == pytest.approx(
        clean["coherence"].tolist(), abs=0.005
    )
    assert theta(bench)["n_epochs"].tolist()[1] == 119 > theta(bench)["n_epochs"].tolist()[0] > 113
    assert sorted(bench.table("exclusions")["channel"]) == ["F3", "F4"]
    assert bench.draw_quality("r0").exists()


def test_what_slips_through_is_named_by_the_influence_check(rng):
    bench = eeg([saved("a_raw.fif", jolted(noise(rng), 50))], screen=False)
    (row,) = bench.table("influence").query("estimate.str.contains('high_theta')").itertuples()
    assert row.value == pytest.approx(theta(bench)["coherence"].iloc[0])
    assert row.value > 0.7 > 0.05 > row.without
    assert row.carriers == "the epochs at 49, 50 s"
    assert "without the epochs at 49, 50 s" in bench.said


@pytest.mark.parametrize("screen", [True, False])
@pytest.mark.parametrize("source", ["eeglab", "brainvision", "table"])
def test_nothing_spans_a_marked_pause(rng, source, screen):
    data = noise(rng)
    data[:, 60 * SFREQ + 77 :] += 1e-3 * np.array([[3], [2], [-1], [-1.5], [0], [1]])
    at_s, columns = 60 + 77 / SFREQ, {}
    if source == "eeglab":  # half a sample early, with the length of what was cut out
        path = saved("a.set", data, notes=[(at_s - 0.5 / SFREQ, 30, "boundary")])
    elif source == "brainvision":
        path = saved("a.vhdr", data)
        with Path("a.vmrk").open("a") as markers:
            markers.write(f"Mk1=New Segment,,1,1,0\nMk2=New Segment,,{60 * SFREQ + 78},1,0\n")
    else:
        path, columns = saved("a_raw.fif", data), {"events": "e.csv"}
        Path("e.csv").write_text(f"onset,duration,trial_type\n{at_s},5,boundary\n")
    bench = eeg([path], screen, **columns)
    assert theta(bench)["coherence"].max() < 0.04
    assert bench.table("quality").loc[0, ["n_bad_span", "n_epochs"]].tolist() == [2, 117]
    assert bench.table("exclusions")["reason"].tolist() == ["join"]


def test_a_join_is_no_condition(rng):
    path = saved("a.set", noise(rng, 2), ["EMG", "LFP"], [(20, 3, "boundary"), (70, 2, "boundary")])
    entry = entry_of([path]) | {"params": {"emg_is_envelope": True, "n_permutations": 100}}
    quality = Bench("out", "emg_coherence", **entry).analyze().run("spectra").table("quality")
    assert quality[["condition", "n_epochs"]].to_numpy().tolist() == [["all", 116]]


def test_exclusions_can_be_edited_and_fed_back(rng):
    paths = [saved(f"{n}_raw.fif", jolted(noise(rng), 50)) for n in range(2)]
    first = eeg(paths)
    rows, table = first.table("exclusions"), first.table("coherence")
    shutil.copy("out/d/tables/exclusions.tsv", "mine.tsv")
    again = eeg(paths, {"exclusions": "mine.tsv"})
    assert again.table("coherence").equals(table)
    assert "does not list" not in again.said

    added = {"recording": "r0", "channel": "p3", "reason": "=loose"}
    pd.concat([rows[rows["recording"] == "r0"], pd.DataFrame([added])]).to_excel(
        "mine.xlsx", index=False
    )
    edited = eeg(paths, {"exclusions": "mine.xlsx"})
    assert theta(edited)["coherence"].round().fillna(-1).tolist() == [0, -1, 1, 0]
    assert "1_raw.fif: screen.exclusions does not list" in edited.said
    assert (
        theta(eeg(paths, {"exclusions": "mine.xlsx", "also_detect": True}))["coherence"].max() < 0.1
    )
    with pytest.raises(InputError, match="would overwrite your edits"):
        eeg(paths, {"exclusions": "out/d/tables/exclusions.tsv"})


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("r9,,1,1", "line 2: the sheet has no recording 'r9'"),
        ("r0,,1,", "give both onset_s and duration_s"),
        ("r0,F33,1,1", "Did you mean 'F3'"),
        ("r0,,50000,100", "lists 50000 s, which lies outside it"),
        ("r0,,,", "every recording is excluded"),
    ],
)
def test_a_faulty_row_of_exclusions_is_refused(rng, row, message):
    Path("mine.csv").write_text(f"recording,channel,onset_s,duration_s\n{row}\n")
    with pytest.raises(InputError, match=message):
        eeg([saved("a_raw.fif", noise(rng, seconds=20))], {"exclusions": "mine.csv"})


def test_much_or_unequal_loss_is_warned_of(rng):
    paths = [
        saved("a_raw.fif", noise(rng)),
        saved("b_raw.fif", noise(rng), notes=[(10, 40, "BAD")]),
    ]
    said = eeg(paths, group=["control", "patient"]).said
    assert "r1: the screening cost 34%" in said
    assert "groups were hit unequally by the screening (0% of control, 34% of patient)" in said
    assert "r0: the screening" not in said


def test_beta_counts_a_bounced_trigger_once_and_warns_if_one_condition_loses_more(rng, capsys):
    data = noise(rng, 1, 125)
    notes = [(2.0 * n + 2, 0, ["hit", "miss"][n % 2]) for n in range(60)]
    for onset_s, _, _ in notes[1:24:2]:
        data[0, int(onset_s - 1) * SFREQ + 100 :][:30] += 3e-4 * rng.standard_normal(30)
    path = saved(
        "a_raw.fif", data, ["S1"], notes + [(at_s + 0.004, 0, label) for at_s, _, label in notes]
    )
    entry = entry_of([path]) | {"params": {}}
    bench = Bench("out", "beta_events", **entry).analyze().run("collect", "influence")
    assert bench.table("trials")["label"].value_counts().to_dict() == {1: 30, 0: 18}
    assert "(0% of label 1, 40% of label 0)" in bench.said
    Path("c.yaml").write_text("datasets: [{name: d, study: beta_events, recordings: s.csv}]")
    assert main(["check", "c.yaml"]) == 0
    assert "60 doubled triggers" in capsys.readouterr().err


def test_one_file_on_two_rows_counts_once_unless_they_take_different_parts(rng):
    notes = [(0, 50, "open"), (60, 50, "closed")]
    paths = [
        saved("a_raw.fif", noise(rng), notes=notes),
        "a_raw.fif",
        shutil.copy("a_raw.fif", "b_raw.fif"),
    ]
    with pytest.warns(InputWarning, match="r1 has the same samples as r0, r2 has"):
        bench = eeg(paths)
    assert set(bench.table("coherence")["recording"]) == {"r0"}
    assert bench.table("exclusions")["recording"].tolist() == ["r1", "r2"]
    with pytest.raises(InputError, match="but differ in their group"):
        eeg(paths[:2], group=["case", "control"])
    assert len(eeg(paths[:2], trial_type=["open", "closed"]).table("quality")) == 2


def test_the_same_samples_in_another_format_are_warned_of(rng):
    data = noise(rng)
    bench = eeg(
        [
            saved("a_raw.fif", data),
            saved("b.edf", data[:, 30 * SFREQ :]),
            saved("c.edf", noise(rng)),
        ]
    )
    assert "count twice: r0 and r1." in bench.said


def test_a_change_of_gain_between_pooled_runs_changes_nothing(rng):
    cues = [(6.0 * n + 2, 3, "hand") for n in range(19)]
    is_cued = (np.arange(120 * SFREQ) / SFREQ - 2) % 6 < 3
    runs = [noise(rng) * np.vstack([1 + 0.5 * is_cued, np.ones((5, len(is_cued)))]) for _ in "ab"]

    def activation(gain, **params):
        paths = [
            saved(f"{n}_raw.fif", g * run, notes=cues)
            for n, g, run in zip("ab", (1, gain), runs, strict=True)
        ]
        entry = entry_of(paths, subject="s") | {"params": params}
        return (
            Bench("out", "ecog_activation", **entry)
            .analyze()
            .run("maps")
            .table("activation")["activation"]
        )

    assert activation(1.5).tolist() == pytest.approx(activation(1).tolist(), abs=1e-5)
    assert activation(1.5, normalize="pooled").max() < 0.7 * activation(1).max()


@pytest.mark.slow
def test_a_hopeless_recording_stops_the_run_until_the_sheet_sets_it_aside(tmp_path, rng):
    project, gone = Project(tmp_path), noise(rng, seconds=30)
    gone[:, 3 * SFREQ :] = 0
    paths = [saved("a_raw.fif", noise(rng, seconds=30)), saved("b_raw.fif", gone), "lost.edf"]
    dataset = {"name": "d", "study": "eeg_coherence"}
    project.configure(dataset | entry_of(paths, exclude=["no", "", "yes"]))
    output = project.snakemake("results/d/tables/coherence.tsv", succeeds=False)
    assert re.search(
        "What went wrong:\n  - b_raw.fif: only 2 of 29 .*27 zero-filled.*`exclude` column", output
    )

    entry_of(paths, exclude=["no", "amplifier <off>", "yes"])
    project.snakemake()
    page = Path("results/report.html").read_text()
    assert "r1 (excluded in the sheet: amplifier &lt;off&gt;); r2 (excluded in the sheet)." in page
    assert [path.name for path in Path("results/d/figures/quality").iterdir()] == ["r0.png"]


def test_jolts_too_many_to_stand_out_are_named_with_the_right_value(rng):
    data = noise(rng)
    clean = theta(eeg([saved("a_raw.fif", data)]))["coherence"].iloc[0]
    for at_s in range(3, 118, 5):
        data = jolted(data, at_s, 70e-6)
    bench = eeg([saved("a_raw.fif", data)])
    row = (
        bench.table("influence")
        .set_index("estimate")
        .loc[f"the coherence of {PAIRS[0]} in high_theta"]
    )
    assert row["value"] > 0.3
    assert row["without"] == pytest.approx(clean, abs=0.05)
    assert "Look for an artefact" in bench.said
