"""What Snakemake's own process prints: problems with the config, and how the run ended."""

import csv
import os
import sys
import warnings
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rhythmlab.errors import FAILURE_MARK, WATCHED_VARIABLE, InputError, InputWarning
from rhythmlab.pipeline.config_structure import check_structure
from rhythmlab.pipeline.paths import Paths
from rhythmlab.pipeline.plan import Plan
from rhythmlab.pipeline.snakemake_internals import Engine
from rhythmlab.report.warning_kinds import by_kind

_MOST_LINES = 30


def plan_or_exit(config: Mapping[str, Any], engine: Engine) -> Plan:
    files = engine.config_files()
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            for file in files:
                check_structure(file.read_bytes(), file)
            return Plan(config, engine)
    except InputError as error:
        source = " and ".join(map(str, files)) or "the config"
        sys.exit(f"Nothing was run. Problems in {source}:\n{_bullets(str(error).splitlines())}")
    finally:
        for first, *others in by_kind(str(warning.message) for warning in caught):
            more = f" ({len(others)} more like it; `rhythmlab check` lists them.)" if others else ""
            print(f"Warning: {first}{more}", file=sys.stderr)


def print_failures(paths: Paths, since: float) -> None:
    """Repeat the jobs' messages, which Snakemake's own output has pushed off the screen."""
    logs = [
        log for log in Path(paths.results, "logs").rglob("*.log") if log.stat().st_mtime > since
    ]
    messages = {
        line.removeprefix(FAILURE_MARK)
        for log in logs
        for line in log.read_text(encoding="utf-8").splitlines()
        if line.startswith(FAILURE_MARK)
    }
    if messages and WATCHED_VARIABLE not in os.environ:
        print(f"\nWhat went wrong:\n{_bullets(sorted(messages))}\n", file=sys.stderr)


def print_verdicts(paths: Paths, since: float) -> None:
    report = Path(paths.report())
    if WATCHED_VARIABLE in os.environ or not report.exists() or report.stat().st_mtime < since:
        return
    with Path(paths.ledger()[0]).open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t")
        counts = Counter(row["verdict"] for row in rows if row["superseded"] == "n/a")
    verdicts = ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())
    print(f"\nClaims: {verdicts or 'none'}.\nReport: {report}", file=sys.stderr)


def _bullets(lines: list[str]) -> str:
    rest = [f"and {len(lines) - _MOST_LINES} more"] if len(lines) > _MOST_LINES else []
    return "\n".join(f"  - {line}" for line in [*lines[:_MOST_LINES], *rest])
