"""Starts the script that a rule names; or, with no arguments, the server that jobs fork from."""

import gc
import os
import sys

gc.disable()  # imports make no garbage, and looking for it slows them. The job turns it on.

# This checkout's package, whether or not it or another copy is installed. pathlib is slow to load.
sys.path[0] = os.path.join(os.path.dirname(os.path.realpath(__file__)), "lib")  # noqa: PTH118, PTH120

from rhythmlab.pipeline.warm_start import run_if_warm  # noqa: E402

if not sys.argv[1:]:
    from rhythmlab.pipeline.warm_server import serve

    serve()
try:
    status = run_if_warm()
    if status is None:
        from rhythmlab.pipeline.runner import main

        status = main()
except KeyboardInterrupt:  # Ctrl-C needs no traceback from every job
    status = 130
sys.exit(status)
