"""Files that must stay in step."""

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
    shared = {name for kind in study.screened_by for name in kind.model_fields} & set(
        Screen.model_fields
    )
    assert shared <= set(study.screen_defaults(study.params()))


@pytest.mark.parametrize("key", modes())
def test_every_study_has_the_same_folders_and_a_script_for_each_rule_and_figure(key):
    folders = {path.parent.name for path in PACKAGE.glob(f"studies/{key}/*/__init__.py")}
    assert folders - {"panels", "lab"} == {"recording", "group", "simulation", "calibration"}
    rules = (ROOT / f"workflow/rules/{key.replace('/', '_')}.smk").read_text()
    named = re.findall(r'"\.\./scripts/([\w/]+\.py)"', rules)
    assert len(named) == rules.count("use rule")
    needed = {SCRIPTS / name for name in named} | set(
        map(modes()[key].script, ("simulate", "screen", "claims"))
    )
    assert all(path.exists() for path in needed)
    assert set((SCRIPTS / key).glob("*.py")) <= needed
    drawn = {path.stem for path in (SCRIPTS / key).glob("figures/*.py")}
    assert drawn == {figure.name for figure in modes()[key].figures if not figure.is_shared}


def test_no_script_hides_a_library_when_it_is_run_directly():
    """Python then looks in the script's folder first."""
    libraries = {*sys.stdlib_module_names, *metadata.packages_distributions()}
    assert not libraries & {path.stem for path in SCRIPTS.rglob("*.py")}
