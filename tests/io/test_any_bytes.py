"""Whatever their bytes, the files that we parse ourselves give a result or our own message."""

import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest

import written_formats as write
from rhythmlab.errors import InputError
from rhythmlab.io.tables.events import read_events
from rhythmlab.io.tables.sheet import read_sheet
from rhythmlab.io.tables.side_tables import read_channels, read_electrodes, read_spikes

pytestmark = pytest.mark.filterwarnings("ignore::rhythmlab.errors.InputWarning")
N_TRIES = 400
PIECES = [
    b"\0",
    b'"',
    b"\n",
    b"\r",
    b",",
    b";",
    b"\t",
    b"-1",
    b"1e999",
    b"nan",
    b"\xff\xfe",
    b"0",
    b" ",
    b"99999999",
    b"\x14",
    b"n/a",
    b"inf",
    b".",
]


def mutations(content, rng, n_bytes=None):
    for _ in range(N_TRIES):
        own = bytearray(content)
        for _ in range(rng.integers(1, 5)):
            at = rng.integers(min(n_bytes or len(own), len(own)) + 1)
            piece = PIECES[rng.integers(len(PIECES))] if rng.random() < 0.8 else rng.bytes(3)
            own[at : at + (len(piece) if n_bytes else rng.integers(6))] = piece
        yield own[: rng.integers(len(own) + 1)] if rng.random() < 0.1 else own


def read_whole(path):
    found = write.opened(path)
    return found.read(range(len(found.channels)), 0, min(found.n_samples, 100))


def count_read(path, contents, reader):
    count = 0
    for content in contents:
        path.write_bytes(content)
        with suppress(InputError):
            reader(path)
            count += 1
    return count


@pytest.mark.parametrize(
    ("reader", "content"),
    [
        (read_events, b"onset,duration,trial_type\n1,0.5,hit\n2.5,0,miss\n"),
        (read_sheet, b"recording\tpath\tgroup\na\ta.csv\tx\nb\ta.csv\ty\n"),
        (read_electrodes, b"name;x;y;z\nG1;1,5;2;3\nG2;4;5;6\n"),
        (read_channels, b"name\ttype\tstatus\nG1\tECOG\tgood\n"),
        (read_spikes, b"electrode,time\na,0.5\nb,1.5\n"),
        (
            read_whole,
            b"Title\ntime,a,b,note\ns,uV,uV,\n0,1,2,x\n0.01,3,4,y\n0.02,5,6,z\n0.03,7,8,\n",
        ),
    ],
)
def test_tables_and_text_signals(tmp_path, rng, reader, content):
    assert 0 < count_read(tmp_path / "a.csv", mutations(content, rng), reader) < N_TRIES


@pytest.mark.parametrize("n_bytes", [1024, 1500])
def test_the_edf_header_and_annotations(tmp_path, rng, n_bytes):
    signals = [("C3", "uV", 10, np.arange(30)), ("Status", "", 5, np.arange(15) // 5)]
    path = write.edf(tmp_path / "a.edf", signals, [0, 1, 5], [(1.5, "cue")])
    assert 0 < count_read(path, mutations(path.read_bytes(), rng, n_bytes), read_whole) < N_TRIES


def test_the_bci2000_header(tmp_path, rng):
    path = write.bci2000(tmp_path / "a.dat", np.ones((2, 20), int), np.arange(20) // 10)
    assert 0 < count_read(path, mutations(path.read_bytes(), rng, 400), read_whole) < N_TRIES


ALIASES = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))


@pytest.mark.parametrize(
    ("config", "message"),
    [
        (ALIASES + "datasets: [*a12]", "aliases expand"),
        ("datasets: &a [*a]", "alias inside its own anchor"),
        ("datasets: " + "[" * 5000, "nested too deeply"),
        ("datasets: [{name: a, study: beta_events, recordings: s.csv}]", "too many rows"),
    ],
    ids=["aliases", "loop", "depth", "rows"],
)
def test_a_refusal_past_a_limit_stays_within_caps_on_memory_and_work(tmp_path, config, message):
    (tmp_path / "c.yaml").write_text(config)
    (tmp_path / "s.csv").write_text("recording,path\n" + "a,b\n" * 5_000_000)
    capped = ["bash", "-c", 'ulimit -d 1000000 -t 20; exec "$@"', "-", sys.executable]
    done = subprocess.run(
        [*capped, "-m", "rhythmlab", "check", "c.yaml"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, message in done.stderr) == (1, True), done.stderr
