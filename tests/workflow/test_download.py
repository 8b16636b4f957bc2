"""Public data, against a server on loopback."""

import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest
import yaml

from rhythmlab.errors import InputError
from rhythmlab.io import download
from rhythmlab.io.download import fetch
from support import Project

CONTENT = bytes(range(256)) * 400
CHECKSUM = hashlib.sha256(CONTENT).hexdigest()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        answer = self.server.answers[min(self.server.requests, len(self.server.answers)) - 1]
        self.send_response(int(answer) if answer.isdigit() else 200)
        if answer == "429":
            self.send_header("Retry-After", "7")
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write({"cut": CONTENT[:5000], "wrong": CONTENT[::-1]}.get(answer, CONTENT))

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.delenv("RHYTHMLAB_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.answers, server.waits_s = 0, ["whole"], []
        monkeypatch.setattr(download, "time", SimpleNamespace(sleep=server.waits_s.append))
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def fetched(server, tmp_path):
    fetch("set", "a.mat", f"{server.url}/a.mat", CHECKSUM, tmp_path / "out" / "a.mat")
    return (tmp_path / "out" / "a.mat").read_bytes()


def test_a_busy_server_is_given_ever_more_time_and_as_much_as_it_asks(server, tmp_path):
    server.answers = ["500", "429", "503", "whole"]
    assert fetched(server, tmp_path) == CONTENT
    assert server.waits_s == [1, 7, 4]


def test_a_cut_transfer_is_tried_again(server, tmp_path):
    server.answers = ["cut", "whole"]
    assert fetched(server, tmp_path) == CONTENT


@pytest.mark.parametrize(
    ("answer", "message"),
    [("cut", "was cut"), ("wrong", "wrong checksum"), ("404", "404"), ("503", "503")],
)
def test_a_failed_download_says_why_and_leaves_nothing(server, tmp_path, answer, message):
    server.answers = [answer]
    with pytest.raises(InputError, match=f"{message}.*RHYTHMLAB_DATA/set/a.mat"):
        fetched(server, tmp_path)
    assert list((tmp_path / "out").iterdir()) == []
    assert (server.requests == 1) == (answer in ("wrong", "404"))


def test_a_local_copy_comes_first_and_is_checked_too(server, tmp_path, monkeypatch):
    monkeypatch.setenv("RHYTHMLAB_DATA", str(tmp_path))
    (tmp_path / "set").mkdir()
    (tmp_path / "set/a.mat").write_bytes(CONTENT)
    assert fetched(server, tmp_path) == CONTENT
    (tmp_path / "set/a.mat").write_bytes(CONTENT[:-1])
    with pytest.raises(InputError, match=r"set/a.mat: has the wrong checksum"):
        fetched(server, tmp_path)
    assert server.requests == 0


@pytest.mark.slow
def test_the_workflow_downloads_once_with_a_progress_bar(server, tmp_path):
    project = Project(tmp_path / "project")
    entry = {"study": "beta_events", "credit": "", "licence": "", "url": server.url}
    entry |= {"checksums": {"a.mat": CHECKSUM}, "recordings": [{"recording": "a", "path": "a.mat"}]}
    (project.folder / "resources/public/set.yaml").write_text(yaml.safe_dump(entry))
    project.configure({"name": "d", "study": "beta_events", "public": "set"})
    target = "results/downloads/set/a.mat"

    server.answers = ["wrong", "whole"]
    assert "wrong checksum" in project.snakemake(target, succeeds=False)
    assert not (project.folder / target).exists()
    assert "a.mat: 100%" in project.snakemake(target)
    assert (project.folder / target).read_bytes() == CONTENT
    pending = project.pending()
    assert (pending["download"], pending["beta_analyze"]) == (0, 1)
