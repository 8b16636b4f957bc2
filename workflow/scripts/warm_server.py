"""The entry point of the server that a local run's jobs are forked from."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "lib"))

from rhythmlab.pipeline.warm_server import serve

serve()
