"""In place of Snakemake's output: a run's progress, its warnings, and its results or failures."""

import json
import os
import re
import signal
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from rhythmlab.cli.progress import Progress, duration
from rhythmlab.errors import FAILURE_MARK, WARNING_MARK, WATCHED_VARIABLE
from rhythmlab.pipeline.snakemake_internals import StartedJob, listened_run, optional
from rhythmlab.report.warning_kinds import by_kind

_MOST_FAILURES = 12
_MOST_FILES = 4


class _Run:
    """What Snakemake has told of the run so far."""

    def __init__(self) -> None:
        self.progress: Progress | None = None
        self.done: list[StartedJob] = []
        self.failed_logs: dict[str, str] = {}
        """With each one's rule."""
        self.errors: list[str] = []
        self.is_interrupted = False
        self._running: dict[int, StartedJob] = {}

    def planned(self, jobs_by_rule: Mapping[str, int]) -> None:
        self.progress = self.progress or Progress(dict(jobs_by_rule))

    def started(self, number: int, job: StartedJob) -> None:
        if self.progress:
            self._running[number] = job
            self.progress.start(number, job.rule)

    def finished(self, number: int) -> None:
        if number in self._running:
            self.done.append(self._running.pop(number))
        if self.progress:
            self.progress.finish(number)

    def failed(self, rule: str, log: str) -> None:
        self.failed_logs[log] = rule

    def erred(self, message: str) -> None:
        self.errors.append(message)

    def interrupted(self) -> None:
        self.is_interrupted = True


def watch(arguments: list[str]) -> int | None:
    """The exit status. None if this Snakemake cannot be followed, and so was not started."""
    run = _Run()
    start = None
    with optional("the display of progress"):
        start = listened_run(run)
    if start is None:
        return None

    os.environ[WATCHED_VARIABLE] = "1"
    has_succeeded = False
    try:
        has_succeeded = start(arguments)
    except KeyboardInterrupt:
        run.interrupted()
    except Exception as error:  # one in a profile or a flag, before any logger exists
        run.errors = [str(error)]
    finally:
        if run.progress:
            run.progress.close()
    if run.is_interrupted:
        print(
            "\nStopped. What was finished is kept, and the same command goes on from there.",
            file=sys.stderr,
        )
        return 128 + signal.SIGINT
    paragraphs = [_warnings(run), _results(run) if has_succeeded else _failures(run)]
    print("\n\n".join("\n".join(lines) for lines in paragraphs if lines), file=sys.stderr)
    return 0 if has_succeeded else 1


def _marked(log: str, mark: str) -> list[str]:
    with suppress(OSError):
        lines = Path(log).read_text(encoding="utf-8").splitlines()
        return [line.removeprefix(mark) for line in lines if line.startswith(mark)]
    return []


def _report(run: _Run) -> tuple[str, list[dict[str, Any]]]:
    """Its page and its datasets, if this run made it."""
    for job in run.done:
        if job.rule == "report_page":
            page, summary = job.outputs
            return page, json.loads(Path(summary).read_text(encoding="utf-8"))["datasets"]
    return "", []


def _warnings(run: _Run) -> list[str]:
    """All that bear on the results shown, however old their jobs, and any others in the logs."""
    _, datasets = _report(run)
    lines = []
    for dataset in datasets:
        source = f"{dataset['dataset']}: " if len(datasets) > 1 else ""
        shown_at_first = dataset["config_warnings"]
        lines += _by_kind(
            [text for text in dataset["warnings"] if text not in shown_at_first], source
        )
    known = {text for dataset in datasets for text in dataset["warnings"]}
    logged = [text for job in run.done for log in job.logs for text in _marked(log, WARNING_MARK)]
    lines += _by_kind([text for text in logged if text not in known], "")
    return ["Warnings:", *lines] if lines else []


def _by_kind(texts: list[str], source: str) -> list[str]:
    lines = []
    for alike in by_kind(texts):
        count = f"{len(alike)} like this: " if len(alike) > 1 else ""
        lines.append(f"  - {source}{count}{alike[0].removeprefix(source)}")
    return lines


def _failures(run: _Run) -> list[str]:
    log_of: dict[str, str] = {}
    for log, rule in run.failed_logs.items():
        unexplained = (
            f"A job of {rule} was killed or could not start. If memory ran out, use fewer --cores."
        )
        log_of |= dict.fromkeys(_marked(log, FAILURE_MARK) or [unexplained], log)
    lines = [f"  - {text}\n    Log: {log}" for text, log in list(log_of.items())[:_MOST_FAILURES]]
    if len(log_of) > _MOST_FAILURES:
        lines.append(f"  - and {len(log_of) - _MOST_FAILURES} more")
    if not lines:
        lines = [f"  - {_reworded(text)}" for text in dict.fromkeys(run.errors)]
    return ["What went wrong:", *lines]


def _reworded(error: str) -> str:
    """One of Snakemake's own."""
    if ours := re.search(r"InputError: (.+)", error):
        return ours[1]
    if "LockException" in error:
        return (
            "Another run holds this folder, or one ended in a way that cannot be checked from "
            "here. If none is going, on any machine, run this command once with --unlock."
        )
    if unknown := re.search(r"No rule to produce (.+?) \(if you", error):
        return (
            f"Nothing makes {unknown[1]}. Check its spelling, and that the config has that dataset."
        )
    return error.strip().replace("\n", "\n    ")


def _results(run: _Run) -> list[str]:
    if not run.progress:
        return ["Everything is up to date."]
    lines = [f"Done in {duration(run.progress.elapsed_s)}."]
    page, datasets = _report(run)
    if page:
        for dataset in datasets:
            mark = " (simulated)" if dataset["data"] == "simulated" else ""
            lines.append(
                f"  {dataset['dataset']}{mark}: {dataset['result']} {dataset['claims']}".rstrip()
            )
        return [*lines, f"Report: {page}"]
    used = {file for job in run.done for file in job.inputs}
    made = [file for job in run.done for file in job.outputs if file not in used]
    shown = [file for file in made if not file.endswith((".json", ".npz"))]
    return [*lines, *(f"Made {file}" for file in shown[-_MOST_FILES:])]
