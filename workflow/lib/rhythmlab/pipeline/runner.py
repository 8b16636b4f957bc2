"""Run one job's script: short messages go to the terminal, and tracebacks to the log."""

import json
import os
import resource
import runpy
import shlex
import sys
import traceback
import warnings
from pathlib import Path
from typing import Any

from rhythmlab.errors import FAILURE_MARK, WATCHED_VARIABLE, InputError, InputWarning
from rhythmlab.project import SCRIPTS


def main(*, is_warm: bool = False) -> int:
    """The command line holds the log's path, and then the script's own arguments."""
    log_path = Path(sys.argv.pop(1))
    description = Path(sys.argv[1])
    job = json.loads(description.read_text(encoding="utf-8"))
    sys.argv[0] = str(SCRIPTS / job["script"])
    is_watched = WATCHED_VARIABLE in os.environ
    log_path.parent.mkdir(parents=True, exist_ok=True)
    with log_path.open("w", encoding="utf-8") as log:

        def show(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
            print(f"{category.__name__}: {message}", file=log)
            if issubclass(category, InputWarning) and not is_watched:
                print(f"Warning: {message}", file=sys.stderr)

        warnings.showwarning = show
        print(shlex.join(["python", *sys.argv]), file=log)
        print("Warm start." if is_warm else "Cold start.", file=log)
        print(f"Settings: {json.dumps(job['given'].get('values', {}))}", file=log, flush=True)
        try:
            runpy.run_path(sys.argv[0], run_name="__main__")
        except SystemExit as stop:  # a script may end early
            if stop.code:
                raise
        except Exception as error:
            traceback.print_exc(file=log)
            summary = " ".join(str(error).splitlines())
            if not isinstance(error, InputError):
                summary = f"{job['script']} failed with {error!r}. The traceback is in {log_path}."
            for stream in [log] if is_watched else [log, sys.stderr]:
                print(FAILURE_MARK + summary, file=stream)
            return 1
        usage = resource.getrusage(resource.RUSAGE_SELF)
        peak_mb = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        print(f"Used {usage.ru_utime + usage.ru_stime:.1f} s and {peak_mb:.0f} MB.", file=log)
    return 0
