"""The registry of public recordings, in resources/public."""

from functools import cache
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
