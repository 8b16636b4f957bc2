"""Snakemake with a logger plugin of our own: progress, then warnings, then results or failures."""

import io
import json
import logging
import os
import re
import signal
import sys
from contextlib import redirect_stderr, suppress
from pathlib import Path
from types import ModuleType
from typing import Any

import snakemake.cli
from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from rhythmlab.cli.progress import Progress, duration
from rhythmlab.errors import FAILURE_MARK, WARNING_MARK, WATCHED_VARIABLE
from rhythmlab.report.warning_kinds import by_kind

_MOST_FAILURES, _MOST_FILES = 12, 4


class _Run:
    """What the plugin has been told."""

    def __init__(self) -> None:
        self.progress: Progress | None = None
        self.jobs: dict[int, Any] = {}
        self.finished: list[Any] = []
        self.failed_logs: dict[str, str] = {}
        """With each one's rule."""
        self.errors: list[str] = []
        self.is_interrupted = False

    def note(self, record: Any) -> None:
        event, text = getattr(record, "event", None), record.getMessage()
        if event == LogEvent.RUN_INFO and not self.progress:
            self.progress = Progress(record.stats)
        elif event in (LogEvent.JOB_ERROR, LogEvent.GROUP_ERROR):
            for job in getattr(record, "job_error_info", None) or [vars(record)]:
                self.failed_logs |= {
                    _plain(log): job.get("rule_name", "") for log in job["log"][:1]
                }
        elif record.levelno >= logging.ERROR:
            self.errors.append(text)
        elif not self.progress:
            return
        elif event == LogEvent.JOB_INFO:
            self.jobs[record.jobid] = record
            self.progress.start(record.jobid, record.rule_name)
        elif event == LogEvent.JOB_FINISHED:
            self.finished += [self.jobs[record.job_id]] if record.job_id in self.jobs else []
            self.progress.finish(record.job_id)
        elif text.startswith("Terminating processes on user request"):
            self.is_interrupted = True


def watch(arguments: list[str]) -> int:
    run = _Run()

    class LogHandler(LogHandlerBase):  # type: ignore[misc]
        writes_to_stream = has_filter = has_formatter = True
        writes_to_file = needs_rulegraph = False

        def emit(self, record: logging.LogRecord) -> None:
            run.note(record)

    plugin = ModuleType("snakemake_logger_plugin_rhythmlab")
    vars(plugin)["LogHandler"] = LogHandler
    LoggerPluginRegistry().register_plugin(plugin.__name__, plugin)
    os.environ[WATCHED_VARIABLE] = "1"
    status = 0
    try:
        parser, options = _parsed([*arguments, "--logger", "rhythmlab"])
        status = int(not snakemake.cli.args_to_api(options, parser))
    except KeyboardInterrupt:
        run.is_interrupted = True
    except Exception as error:  # one in a profile or a flag, before any logger exists
        run.errors, status = [str(error)], 1
    finally:
        if run.progress:
            run.progress.close()
    if run.is_interrupted:
        print(
            "\nStopped. What was finished is kept, and the same command goes on from there.",
            file=sys.stderr,
        )
        return 128 + signal.SIGINT
    ending = _failures(run) if status else _results(run)
    print(
        "\n\n".join("\n".join(lines) for lines in (_warnings(run), ending) if lines),
        file=sys.stderr,
    )
    return status


def _parsed(arguments: list[str]) -> Any:
    """Without Snakemake's note on our own default profile."""
    said = io.StringIO()
    try:
        with redirect_stderr(said):
            return snakemake.cli.parse_args(arguments)
    finally:
        print(
            re.sub(r"(?m)^Using workflow specific profile .*\n", "", said.getvalue()),
            end="",
            file=sys.stderr,
        )


def _plain(file: str) -> str:
    """Snakemake describes some files in brackets after their names."""
    return re.sub(r" \((directory|check log file.*)\)$", "", str(file))


def _marked(log: str, mark: str) -> list[str]:
    with suppress(OSError):
        lines = Path(log).read_text(encoding="utf-8").splitlines()
        return [line.removeprefix(mark) for line in lines if line.startswith(mark)]
    return []


def _report(run: _Run) -> tuple[str, list[dict[str, Any]]]:
    """Its page and its datasets, if this run made it."""
    for job in run.finished:
        if job.rule_name == "report_page":
            page, summary = map(_plain, job.output)
            return page, json.loads(Path(summary).read_text(encoding="utf-8"))["datasets"]
    return "", []


def _warnings(run: _Run) -> list[str]:
    """All that bear on the results shown, however old their jobs, and any others in the logs."""
    datasets = _report(run)[1]
    by_source = {
        f"{own['dataset']}: " * (len(datasets) > 1): [
            text
            for text in own["warnings"]
            if text not in own["config_warnings"]  # shown at first
        ]
        for own in datasets
    }
    known = {text for own in datasets for text in own["warnings"]}
    logs = (_plain(log) for job in run.finished for log in job.log)
    others = [text for log in logs for text in _marked(log, WARNING_MARK) if text not in known]
    lines = [
        f"  - {source}{f'{len(own)} like this: ' * (len(own) > 1)}{own[0].removeprefix(source)}"
        for source, texts in [*by_source.items(), ("", others)]
        for own in by_kind(texts)
    ]
    return ["Warnings:", *lines] if lines else []


def _failures(run: _Run) -> list[str]:
    log_of: dict[str, str] = {}
    for log, rule in run.failed_logs.items():
        unexplained = (
            f"A job of {rule} was killed or could not start. If memory ran out, use fewer --cores."
        )
        log_of |= dict.fromkeys(_marked(log, FAILURE_MARK) or [unexplained], log)
    lines = [f"  - {text}\n    Log: {log}" for text, log in list(log_of.items())[:_MOST_FAILURES]]
    lines += [f"  - and {len(log_of) - _MOST_FAILURES} more"] * (len(log_of) > _MOST_FAILURES)
    return [
        "What went wrong:",
        *(lines or [f"  - {_reworded(text)}" for text in dict.fromkeys(run.errors)]),
    ]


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
    made = [_plain(file) for job in run.finished for file in job.output]
    page, datasets = _report(run)
    if page:
        for own in datasets:
            name = own["dataset"] + " (simulated)" * (own["data"] == "simulated")
            lines.append(f"  {name}: {own['result']} {own['claims']}".rstrip())
        return [*lines, f"Report: {page}"]
    used = {_plain(file) for job in run.finished for file in job.input}
    last = [file for file in made if file not in used and not file.endswith((".json", ".npz"))]
    return [*lines, *(f"Made {file}" for file in last[-_MOST_FILES:])]
