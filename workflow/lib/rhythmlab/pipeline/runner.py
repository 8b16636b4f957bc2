"""Run one job: short messages go to the terminal, and tracebacks to the log."""

import argparse
import gc
import importlib
import json
import resource
import sys
import traceback
import warnings
from pathlib import Path
from typing import Any

from rhythmlab.errors import FAILURE_MARK, InputError, InputWarning
from rhythmlab.job import Job


def main(*, is_warm: bool = False) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", type=Path, help="the job's description")
    parser.add_argument("--input", nargs="*", type=Path, default=[])
    parser.add_argument("--output", nargs="+", type=Path, required=True)
    parser.add_argument("--log", type=Path, required=True)
    arguments = parser.parse_args()
    spec = json.loads(arguments.job.read_text(encoding="utf-8"))
    module = spec.pop("module")
    del spec["code"]
    job = Job(arguments.input, arguments.output, **spec)

    arguments.log.parent.mkdir(parents=True, exist_ok=True)
    with arguments.log.open("w", encoding="utf-8") as log:

        def show(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
            print(f"{category.__name__}: {message}", file=log)
            if issubclass(category, InputWarning) and str(message) not in job.notes:
                job.notes.append(str(message))
                print(f"Warning: {message}", file=sys.stderr)

        warnings.showwarning = show
        warnings.simplefilter("always", InputWarning)
        print(f"{module}: {json.dumps(job.values)}", file=log)
        print("Warm start." if is_warm else "Cold start.", file=log)
        try:
            stage = importlib.import_module(module)
            gc.freeze()
            gc.enable()
            stage.run(job)
        except Exception as error:
            traceback.print_exc(file=log)
            summary = " ".join(str(error).splitlines())
            if not isinstance(error, InputError):
                summary = f"{module} failed with {error!r}. The traceback is in {arguments.log}."
            for stream in (log, sys.stderr):
                print(FAILURE_MARK + summary, file=stream)
            return 1
        usage = resource.getrusage(resource.RUSAGE_SELF)
        peak_mb = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        print(f"Used {usage.ru_utime + usage.ru_stime:.1f} s and {peak_mb:.0f} MB.", file=log)
    return 0
