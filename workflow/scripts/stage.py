"""The entry point of every job. Its description names the module to run."""

import sys
from pathlib import Path

# This checkout's package, whether or not it or another copy is installed.
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "lib"))

from rhythmlab.pipeline.runner import main

sys.exit(main())
