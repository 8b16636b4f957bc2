"""Files that must stay in step."""

import ast
import importlib
import re
import sys
import tomllib
from importlib import metadata

import pytest
import yaml
from packaging.requirements import Requirement

from rhythmlab.pipeline.reference import generated_files
from rhythmlab.project import PACKAGE, ROOT, SCRIPTS
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.spec import modes

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
CONDA_NAMES = {"matplotlib-base": "matplotlib", "mne-base": "mne", "snakemake-minimal": "snakemake"}


def test_the_conda_environment_matches_pyproject():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    conda = {CONDA_NAMES.get(r.name, r.name): r.specifier for r in map(Requirement, listed)}
    wanted = [*PROJECT["dependencies"], f"python{PROJECT['requires-python']}"]
    assert conda == {r.name: r.specifier for r in map(Requirement, wanted)}


def test_the_lock_has_exact_versions_that_satisfy_pyproject():
    lines = (ROOT / "requirements.lock").read_text().splitlines()
    pins = dict(re.fullmatch(r"([\w.-]+)==([\w.]+)(?: ; [^/]+)?", line).groups() for line in lines)
    for wanted in map(
        Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]
    ):
        assert pins[wanted.name] in wanted.specifier


def test_the_config_reference_and_schemas_are_current():
    stale = [path.name for path, text in generated_files().items() if path.read_text() != text]
    assert not stale, "run: ./run python -m rhythmlab.pipeline.reference"


@pytest.mark.parametrize(
    "page",
    [ROOT / "README.md", ROOT / "config/README.md", *sorted(ROOT.glob("docs/**/*.md"))],
    ids=lambda p: str(p.relative_to(ROOT)),
)
def test_links_in_the_docs_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("key", modes())
def test_no_setting_that_the_screening_gets_hides_one_of_its_own(key):
    """A job gets both in one mapping."""
    study = modes()[key]
    shared = {name for kind in study.screening_settings for name in kind.model_fields} & set(
        Screen.model_fields
    )
    assert shared <= set(study.steps.screen_defaults(study.params()))


@pytest.mark.parametrize("key", modes())
def test_every_step_of_a_study_can_import_what_it_names(key):
    """Steps import when they are called, so a misspelt name would wait for the rarest command."""
    tree = ast.parse((PACKAGE / f"studies/{key}/study.py").read_text())
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    assert any(node.col_offset > 4 for node in imports)
    for node in imports:
        module = importlib.import_module(node.module)
        assert [alias.name for alias in node.names if not hasattr(module, alias.name)] == []


def test_only_one_module_reaches_into_snakemake():
    files = [*PACKAGE.rglob("*.py"), *SCRIPTS.rglob("*.py"), *ROOT.glob("workflow/rules/*.smk")]
    inside = re.compile(r"(?m)^\s*(from|import) snakemake|\b_?workflow\.(?!current_basedir)[a-z_]+")
    assert [path.name for path in files if inside.search(path.read_text())] == [
        "snakemake_internals.py"
    ]


@pytest.mark.parametrize("key", modes())
def test_every_script_has_a_rule_or_a_figure_and_each_of_those_a_script(key):
    rules = (ROOT / f"workflow/rules/{key.replace('/', '_')}.smk").read_text()
    named = re.findall(r'"\.\./scripts/([\w/]+\.py)"', rules)
    assert len(named) == rules.count("use rule")
    needed = {SCRIPTS / name for name in named} | set(map(modes()[key].script, ["simulate"]))
    assert all(path.exists() for path in needed)
    assert set((SCRIPTS / key).glob("*.py")) <= needed
    drawn = {path.stem for path in (SCRIPTS / key).glob("figures/*.py")}
    assert drawn == {figure.name for figure in modes()[key].figures if not figure.is_shared}


def test_no_script_hides_a_library_when_it_is_run_directly():
    """Python then looks in the script's folder first."""
    libraries = {*sys.stdlib_module_names, *metadata.packages_distributions()}
    assert not libraries & {path.stem for path in SCRIPTS.rglob("*.py")}
