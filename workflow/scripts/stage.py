"""The entry point of every job. Its description names the module to run."""

import gc
import sys
from pathlib import Path

gc.disable()  # imports make no garbage, and looking for it slows them. The runner turns it on.

# This checkout's package, whether or not it or another copy is installed.
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "lib"))

from rhythmlab.pipeline.warm_start import run_if_warm  # noqa: E402

try:
    status = run_if_warm()
    if status is None:
        from rhythmlab.pipeline.runner import main

        status = main()
except KeyboardInterrupt:  # Ctrl-C needs no traceback from every job
    status = 130
sys.exit(status)
