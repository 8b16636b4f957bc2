"""Where the workflow's own files are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# A wheel carries them inside the package; in a checkout the package is inside them.
ROOT = PACKAGE / "_project" if (PACKAGE / "_project").is_dir() else PACKAGE.parents[2]
SNAKEFILE = str(ROOT / "Snakefile")
RESOURCES = ROOT / "resources"
SCRIPTS = ROOT / "workflow" / "scripts"
LAUNCHER = ROOT / "workflow" / "launcher.py"
