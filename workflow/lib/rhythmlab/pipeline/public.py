"""The registry of public recordings, in resources/public."""

from functools import cache
from pathlib import Path
from typing import Any

import yaml

from rhythmlab.errors import InputError, suggestion
from rhythmlab.project import RESOURCES
from rhythmlab.settings import Settings


class PublicData(Settings):
    study: str
    credit: str
    licence: str
    url: str
    """The folder that the files are in."""
    checksums: dict[str, str]
    """By file name: SHA-256, or MD5 where the source publishes only that."""
    archive: str = ""
    """The ZIP file that the sheet's paths are inside, if any."""
    recordings: list[dict[str, str]]
    """The sample sheet."""
    read: dict[str, Any] = {}
    screen: dict[str, Any] = {}
    """What the paper did, where the data is a paper's own. A user's block replaces it."""
    params: dict[str, Any] = {}
    published: str = ""
    """Where the data is a paper's own, the name of its numbers in resources/published."""


def public_names() -> list[str]:
    return sorted(path.stem for path in (RESOURCES / "public").glob("*.yaml"))


@cache
def public_data(name: str) -> PublicData:
    if name not in public_names():
        raise InputError(
            f"public is '{name}', which is unknown. {suggestion(name, public_names())}"
        )
    entry = (RESOURCES / "public" / f"{name}.yaml").read_text(encoding="utf-8")
    return PublicData.model_validate(yaml.safe_load(entry))


def printed_numbers(name: str, study: str) -> Path:
    """The file of the numbers that a paper prints of one of its datasets."""
    files = {path.stem: path for path in sorted((RESOURCES / "published").glob("*.yaml"))}
    if name not in files:
        raise InputError(f"published is '{name}', which is unknown. {suggestion(name, files)}")
    if (needed := yaml.safe_load(files[name].read_text(encoding="utf-8"))["study"]) != study:
        raise InputError(f"the published numbers '{name}' need `study: {needed}`.")
    return files[name]
