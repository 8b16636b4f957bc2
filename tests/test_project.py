"""Files that must stay in step, and the direction of imports."""

import re
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement

from rhythmlab.io.read_settings import Read
from rhythmlab.pipeline.reference import generated_files
from rhythmlab.project import PACKAGE, ROOT
from rhythmlab.studies.spec import studies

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


@pytest.mark.parametrize("name", studies())
def test_no_param_shares_its_name_with_a_read_setting(name):
    """A job gets both in one mapping."""
    assert not set(studies()[name].params.model_fields) & set(Read.model_fields)


def test_imports_point_one_way():
    forbidden = {
        "methods": "io|report|studies|pipeline|job|settings",
        "io": "report|studies|pipeline|job",
        "report": "studies|pipeline",
    }
    for study in PACKAGE.glob("studies/*/study.py"):
        name = study.parent.name
        forbidden[f"studies/{name}"] = rf"pipeline|studies\.(?!{name}\b|spec\b)\w+"
    offences = [
        (file.name, found)
        for folder, pattern in forbidden.items()
        for file in (PACKAGE / folder).rglob("*.py")
        for found in re.findall(rf"(?:from|import) rhythmlab\.(?:{pattern})\b", file.read_text())
    ]
    assert offences == []
