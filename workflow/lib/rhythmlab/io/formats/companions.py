"""The other files that belong to a recording, such as the `.eeg` of a `.vhdr`."""

import re
from pathlib import Path

from rhythmlab.errors import InputError


def companion_files(path: Path) -> list[Path]:
    suffix = path.suffix.lower()
    if suffix == ".vhdr":
        return _brainvision_files(path)
    if suffix == ".set":
        return [file for file in [path.with_suffix(".fdt")] if file.exists()]
    if suffix == ".fif":
        parts: list[Path] = []
        while (part := path.with_stem(f"{path.stem}-{len(parts) + 1}")).exists():
            parts.append(part)
        return parts
    return []


def _brainvision_files(header: Path) -> list[Path]:
    content = header.read_bytes()
    encoding = "utf-8" if re.search(rb"(?im)^Codepage=UTF-8", content) else "cp1252"
    names = re.findall(r"(?im)^(?:Data|Marker)File=(.*)$", content.decode(encoding, "replace"))
    files = [header.parent / name.strip() for name in names if name.strip()]
    for file in files:
        if not file.exists():
            raise InputError(
                f"{header}: its companion file {file.name} is missing. Put it in the same "
                "folder, or correct its name inside the header if the files were renamed."
            )
    return files
