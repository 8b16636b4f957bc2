"""One file out of a ZIP archive."""

import shutil
import zipfile
from pathlib import Path

from rhythmlab.errors import InputError
from rhythmlab.io.atomic import replacing


def extract(archive: Path, name: str, target: Path) -> None:
    """Copy the member whose path ends in `name`. The archive's own paths never choose a target."""
    try:
        with zipfile.ZipFile(archive) as file:
            members = [member for member in file.namelist() if f"/{member}".endswith(f"/{name}")]
            if len(members) != 1:
                raise InputError(
                    f"{archive}: has {len(members)} files named {name}, not one. Unpack it, and "
                    "list its files in a sample sheet."
                )
            with (
                file.open(members[0]) as source,
                replacing(target) as scratch,
                scratch.open("wb") as copy,
            ):
                shutil.copyfileobj(source, copy)
    except zipfile.BadZipFile as error:
        raise InputError(f"{archive}: is damaged ({error}). Delete it and run again.") from error
