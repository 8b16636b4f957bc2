"""Everything that reaches past Snakemake's documented interface.

A new Snakemake may change any of it, and then only this module needs mending. What a run can do
without is wrapped in `optional`, so that its failure costs a note and not the run.
"""

import io
import logging
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple, Protocol

LOCKS = Path(".snakemake/locks")


@contextmanager
def optional(feature: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        print(f"Note: going on without {feature} ({error!r}).", file=sys.stderr)


class DeclaredRule(NamedTuple):
    job: Any
    """Its parameter of that name, or None."""
    inputs: list[Any]
    outputs: list[str]
    statistics: str
    """Its output of that name, or nothing."""


class Engine:
    """The `workflow` object of a Snakefile."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow

    def config_files(self) -> list[Path]:
        """Those of the command line."""
        return [Path(file) for file in self._workflow.overwrite_configfiles]

    def deployment_methods(self) -> set[str]:
        """Such as `CONDA`. With any, a job's Python may not be this one."""
        return {method.name for method in self._workflow.deployment_settings.deployment_method}

    def rules(self) -> Iterator[DeclaredRule]:
        for rule in self._workflow.rules:
            statistics = rule.output.get("statistics") or ""
            yield DeclaredRule(
                rule.params.get("job"), list(rule.input), list(rule.output), statistics
            )

    def group_if_asked(self, name: str) -> Callable[[Any], str | None]:
        """A group that exists only where a profile gives its size, since groups clutter a dry run.

        Those sizes are known only after the rules are read.
        """

        def group(wildcards: Any) -> str | None:
            sizes = getattr(self._workflow.group_settings, "group_components", ())
            return name if name in sizes else None

        return group

    # The rest is known once the jobs are planned, and so from `onstart` on.

    def runs_locally(self) -> bool:
        return bool(self._workflow.local_exec)

    def n_jobs(self) -> int:
        return len(self._workflow.dag)

    def private_folder(self) -> Path:
        return Path(self._workflow.snakemake_tmp_dir)

    def lift_default_rate_limit(self) -> None:
        """The limit of 100 jobs a second is never reached here, and no flag turns it off.

        It leaves a timer running for every job, and in a long run those take much of a core.
        """
        limit = self._workflow.scheduling_settings.max_jobs_per_timespan
        if limit and (limit.max_jobs, limit.timespan) == (100, 1):
            self._workflow.scheduler.job_rate_limiter = None


class StartedJob(NamedTuple):
    rule: str
    inputs: list[str]
    outputs: list[str]
    logs: list[str]


class Listener(Protocol):
    """What is told of a run, in place of Snakemake's own output."""

    def planned(self, jobs_by_rule: Mapping[str, int]) -> None: ...

    def started(self, number: int, job: StartedJob) -> None: ...

    def finished(self, number: int) -> None: ...

    def failed(self, rule: str, log: str) -> None: ...

    def erred(self, message: str) -> None: ...

    def interrupted(self) -> None: ...


def listened_run(listener: Listener) -> Callable[[list[str]], bool]:
    """A function that runs Snakemake's command line in this process, and says if that succeeded."""
    from snakemake.cli import args_to_api, parse_args
    from snakemake_interface_logger_plugins.base import LogHandlerBase
    from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

    class LogHandler(LogHandlerBase):  # type: ignore[misc]
        writes_to_stream = has_filter = has_formatter = True
        writes_to_file = needs_rulegraph = False

        def emit(self, record: logging.LogRecord) -> None:
            _tell(listener, record)

    plugin = ModuleType("snakemake_logger_plugin_rhythmlab")
    vars(plugin)["LogHandler"] = LogHandler
    LoggerPluginRegistry().register_plugin(plugin.__name__, plugin)

    def run(arguments: list[str]) -> bool:
        with _without_note_on_our_profile():
            parser, options = parse_args([*arguments, "--logger", "rhythmlab"])
        return bool(args_to_api(options, parser))

    return run


def _tell(listener: Listener, record: Any) -> None:
    from snakemake_interface_logger_plugins.common import LogEvent

    event = getattr(record, "event", None)
    if event == LogEvent.RUN_INFO:
        listener.planned(record.stats)
    elif event in (LogEvent.JOB_ERROR, LogEvent.GROUP_ERROR):
        for job in getattr(record, "job_error_info", None) or [vars(record)]:
            if job["log"]:
                listener.failed(job.get("rule_name", ""), _plain(job["log"])[0])
    elif record.levelno >= logging.ERROR:
        listener.erred(record.getMessage())
    elif event == LogEvent.JOB_INFO:
        job = StartedJob(
            record.rule_name, _plain(record.input), _plain(record.output), _plain(record.log)
        )
        listener.started(record.jobid, job)
    elif event == LogEvent.JOB_FINISHED:
        listener.finished(record.job_id)
    elif record.getMessage().startswith("Terminating processes on user request"):
        listener.interrupted()


def _plain(files: list[Any]) -> list[str]:
    """Snakemake describes some files in brackets after their names."""
    return [re.sub(r" \((directory|check log file.*)\)$", "", str(file)) for file in files]


@contextmanager
def _without_note_on_our_profile() -> Iterator[None]:
    said = io.StringIO()
    try:
        with redirect_stderr(said):
            yield
    finally:
        rest = re.sub(r"(?m)^Using workflow specific profile .*\n", "", said.getvalue())
        print(rest, end="", file=sys.stderr)
