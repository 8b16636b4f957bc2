"""The registry of public recordings, in resources/public."""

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
    sha256: dict[str, str]
    """By file name."""
    recordings: list[dict[str, str]]
    """The sample sheet."""
    read: dict[str, Any] = {}  # noqa: RUF012
    params: dict[str, Any] = {}  # noqa: RUF012


def public_names() -> list[str]:
    return sorted(path.stem for path in (RESOURCES / "public").glob("*.yaml"))


def public_data(name: str) -> PublicData:
    if name not in public_names():
        raise InputError(
            f"public is '{name}', which is unknown. {suggestion(name, public_names())}"
        )
    entry = (RESOURCES / "public" / f"{name}.yaml").read_text(encoding="utf-8")
    return PublicData.model_validate(yaml.safe_load(entry))
