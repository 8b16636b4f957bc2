"""List all that a checkout offers its users, as lines that start with their kind.

Each .txt file here has the lines that one release added. They are this program's output at that
commit, after the targets `all` and `calibration` were made for the datasets of every config here:

    python tests/released/interface.py RESULTS
"""

import dataclasses
import inspect
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd
import yaml

from rhythmlab import api
from rhythmlab.project import SNAKEFILE

ROOT = Path(SNAKEFILE).parent
HERE = Path(__file__).parent.resolve()
CONFIGS = {"55b1729": HERE / "config.yaml", "154d025": HERE / "config_154d025.yaml"}


def all_datasets():
    """The first release's config, with the datasets of the later ones: one for every mode."""
    first, *later = (yaml.safe_load(path.read_text()) for path in CONFIGS.values())
    for config in later:
        first["datasets"] += config["datasets"]
    return first


def command(*arguments):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "all.yaml").write_text(yaml.safe_dump(all_datasets()))
        line = [sys.executable, "-m", "rhythmlab", *arguments]
        return subprocess.check_output(line, cwd=folder, text=True)


def keys(schema, prefix):
    for key, field in schema.get("properties", {}).items():
        yield f"config {prefix}{key}"
        for form in [field, *field.get("anyOf", [])]:
            yield from (f"config {prefix}{key}={choice}" for choice in form.get("enum", []))
            yield from keys(form.get("items", form), f"{prefix}{key}.")
    for case in schema.get("allOf", []):
        yield from keys(case["then"], f"{case['if']['properties']['study']['const']}.")


def declared():
    def load(path):
        return yaml.safe_load(path.read_text())

    yield from keys(load(ROOT / "workflow/schemas/config.schema.yaml"), "")
    sheet = load(ROOT / "workflow/schemas/recordings.schema.yaml")
    yield from (f"sheet {column}" for column in sheet["properties"])
    for pattern in ("config/*.yaml", "profiles/*/config.yaml", "resources/public/*.yaml"):
        yield from (f"file {path.relative_to(ROOT)}" for path in ROOT.glob(pattern))
    for path in ROOT.glob("resources/claims/**/*.yaml"):
        mode = path.relative_to(ROOT / "resources/claims").with_suffix("")
        for kind in ("recorded", "simulated"):
            yield from (f"claim {mode} {kind} {claim['id']}" for claim in load(path).get(kind, []))


def commands():
    usage = command("--help")
    yield from (f"command {flag}" for flag in re.findall(r"--\w[\w-]*", usage))
    for name in re.search(r"\{(.*?)\}", usage)[1].split(","):
        yield f"command {name}"
        if name != "run":  # it takes Snakemake's
            synopsis = command(name, "--help").partition("\n\n")[0].partition(name)[2]
            yield from (f"command {name} {flag}" for flag in re.findall(r"--\w[\w-]*", synopsis))
            places = re.sub(r"\[.*?\]", "", synopsis, flags=re.S).split()
            yield f"command {name} takes {' '.join(places)}"
    rules = command("run", "--list-rules", "--configfile", "all.yaml")
    yield from (f"rule {line.split()[0]}" for line in rules.splitlines() if line.strip())


def python_interface():
    for name in api.__all__:
        signature = inspect.signature(getattr(api, name))
        for place, argument in enumerate(signature.parameters.values()):
            where = "keyword" if argument.kind is argument.KEYWORD_ONLY else place
            default = "" if argument.default is argument.empty else f"={argument.default}"
            yield f"api {name} {where} {argument.name}{default}"
        if dataclasses.is_dataclass(returned := signature.return_annotation):
            parts = {*dir(returned), *(field.name for field in dataclasses.fields(returned))}
            yield from (f"api {name} returns {part}" for part in parts if part[0] != "_")


def results(folder):
    for path in folder.rglob("*.*"):
        name = path.relative_to(folder)
        if {"logs", "work", "files", "truth", "sweep"} & set(name.parent.parts):
            continue
        yield f"target {name}"
        if path.suffix == ".tsv":
            table = pd.read_csv(path, sep="\t")
            yield from (f"column {name} {column}" for column in table)
            if path.stem == "statistics":
                yield from (f"statistic {name.parts[0]} {row}" for row in table["name"])


def offered(folder):
    return sorted({*declared(), *commands(), *python_interface(), *results(folder)})


if __name__ == "__main__":
    print("\n".join(offered(Path(sys.argv[1]))))
