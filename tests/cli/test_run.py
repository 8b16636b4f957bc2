"""What `rhythmlab run` shows, and the tutorial that is made of it."""

import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import mne
import pytest

from rhythmlab.io.results import read_table
from rhythmlab.pipeline.lock_owner import clear_if_abandoned
from rhythmlab.project import ROOT
from rhythmlab.report.warning_kinds import by_kind
from support import public_path, write_noise_edf

pytestmark = pytest.mark.slow

RUN = [sys.executable, "-m", "rhythmlab", "run", "--cores", "2", "--configfile", "c.yaml"]
TABLE = "results/d/tables/coherence.tsv"


@pytest.fixture
def folder(tmp_path, monkeypatch, rng):
    monkeypatch.chdir(tmp_path)
    for name in "ab":
        write_noise_edf(Path(f"{name}.edf"), rng)
    Path("s.tsv").write_text("recording\tpath\na\ta.edf\nb\tb.edf\n")
    dataset = "name: d, study: eeg_coherence, recordings: s.tsv, params: {pairs: [F4-C4--F3-C3]}"
    Path("c.yaml").write_text(f"datasets: [{{{dataset}}}]")
    return tmp_path


def run(*arguments):
    done = subprocess.run([*RUN, *arguments], capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def started():
    """A shell's background job ignores Ctrl-C, and would pass that on."""
    process = subprocess.Popen(
        [*RUN, TABLE],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not list(Path().glob("results/logs/d/screen/*.log")) and process.poll() is None:
        time.sleep(0.02)
    return process


def test_a_target_may_follow_the_config_and_verbose_brings_snakemake_back(folder):
    status, shown = run(TABLE)
    assert status == 0
    assert f"Made {TABLE}" in shown
    assert "rule " not in shown
    assert len(shown.splitlines()) < 15
    assert run(TABLE) == (0, "Everything is up to date.\n")
    assert "localrule eeg_collect:" in run(TABLE, "--verbose", "--force")[1]


def test_every_warning_reaches_the_report_and_is_shown_again_with_new_results(folder):
    Path("s.tsv").write_bytes("recording\tpath\tnote\na\ta.edf\té\nb\tb.edf\t\n".encode("cp1252"))
    assert run()[0] == 0
    Path("s.tsv").write_bytes(Path("s.tsv").read_bytes().replace(b"\t\n", b"\tnew\n"))
    shown, page = run()[1], Path("results/report.html").read_text()
    assert shown.count("2 like this: a.edf: ocular correction skipped") == 1
    assert shown.count("Windows-1252") == page.partition("<section")[0].count("Windows-1252") == 1
    amplitudes = read_table(Path("results/d/tables/screening.tsv"))["amplitude"]
    raw = mne.io.read_raw("a.edf", preload=True).filter(
        1, 40, l_trans_bandwidth=1, h_trans_bandwidth=1
    )
    assert amplitudes[0] == pytest.approx(1e6 * raw.get_data().std(), rel=0.05)


def test_a_failure_shows_our_message_and_the_log_and_nothing_of_snakemakes(folder):
    Path("b.edf").write_bytes(b"not a recording")
    status, shown = run(TABLE)
    assert status == 1
    assert re.search(
        r"What went wrong:\n  - b\.edf: .*\n    Log: results/logs/d/screen/b\.log\n$", shown
    )
    assert not re.search("Error|rule |Traceback", shown)
    assert "Did you mean 'spectra'?" in run("results/d/figures/spectrum.png")[1]


def test_ctrl_c_ends_in_a_sentence_and_leaves_no_lock(folder):
    process = started()
    os.killpg(process.pid, signal.SIGINT)
    assert process.communicate()[1].endswith("goes on from there.\n")
    assert process.returncode == 130
    assert not list(Path().glob(".snakemake/locks/*"))


def test_a_lock_is_cleared_once_its_run_and_all_of_its_jobs_are_gone(folder):
    process = started()
    os.killpg(process.pid, signal.SIGSTOP)
    try:
        assert "Another run holds this folder" in run(TABLE)[1]
        process.kill()
        process.wait()
        assert not clear_if_abandoned(folder)  # a job is left
    finally:
        os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    status, shown = run(TABLE)
    assert (status, "its lock was cleared" in shown) == (0, True)


def test_a_lock_of_unknown_origin_stays(folder):
    (lock := Path(".snakemake/locks/0.output.lock")).parent.mkdir(parents=True)
    lock.write_text(TABLE)
    assert not clear_if_abandoned(folder)
    assert lock.exists()


def test_warnings_of_a_kind_are_counted_together_and_others_are_not():
    kinds = by_kind(
        [
            "a.edf: kept 60 of 200 trials (left out: 3 jump).",
            "a.edf: channels left out: Fp1 (noisy), O2 (flat).",
            "b.edf: channels left out: EEG T7 (bridged with T5).",
            "b.edf: kept 5 of 90 trials (left out: 1 flat, 2 pop).",
            "c.edf: kept 7 of 90 trials (left out: 2 pop).",
            "c.edf: has no spikes, so only the LFP is analysed.",
        ]
    )
    assert list(map(len, kinds)) == [3, 2, 1]


def test_the_tutorials_commands_lead_to_what_it_describes(tmp_path):
    public_path("eegmat")
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
    for block in blocks:
        done = subprocess.run(
            ["sh", "-ec", block], cwd=tmp_path, env=env, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        assert len(done.stderr.splitlines()) < 40
    table = read_table(tmp_path / "results/arithmetic/tables/comparisons.tsv")
    assert set(table["design"]) == {"paired", "independent", "interaction"}
    assert set(table.query("design == 'paired'")["n_first"]) <= {8, 9}
    page = (tmp_path / "results/report.html").read_text()
    assert "19 recordings from 10 subjects (5 poor, 5 good)" in page
    assert "Subject03_1 (excluded in the sheet: loud epochs)" in page
    assert page.index('id="dataset-1-results"') < page.index('id="dataset-1-claims"')
