"""The other files that belong to a recording, such as the `.eeg` of a `.vhdr`."""

import re
from pathlib import Path

from rhythmlab.errors import InputError

_BESIDE = {
    ".set": (".fdt",),
    ".cnt": (".evt", ".seg"),
    ".cdt": (".cdt.dpa", ".cdt.dpo", ".cdt.cef", ".cdt.ceo"),
    ".dat": (".dap", ".rs3", ".cef", ".ceo"),
    ".data": (".head",),
    ".eeg": (".log", ".21e"),
    ".bin": (".meta",),
    ".ns": (".nev",),
    ".tsq": (".tev", ".Tbk"),
}
_IN_FOLDERS = (
    r"\.(\d*_?meg4|res4|mrk|segments|bin|xml|ncs|nev|continuous|events|oebin|meta|tsq|tev|sev)"
)


def companion_files(path: Path) -> list[Path]:
    suffix = path.suffix.lower()
    if suffix == ".vhdr":
        return _brainvision_files(path)
    if suffix == ".fif":
        parts: list[Path] = []
        while (part := split_part(path, len(parts) + 1)).exists():
            parts.append(part)
        return parts
    if path.is_dir() or suffix == ".oebin":
        folder = path if path.is_dir() else path.parent
        files = folder.rglob("[!.]*")
        return sorted(file for file in files if file.is_file() and file != path and _is_data(file))
    endings = _BESIDE.get(re.sub(r"^\.ns\d$", ".ns", suffix), ())
    beside = [path.with_suffix(spelt) for ending in endings for spelt in {ending, ending.upper()}]
    return sorted({file.resolve(): file for file in beside if file.exists()}.values())


def split_part(first: Path, number: int) -> Path:
    """A later file of a split FIF recording, as MNE or BIDS names it."""
    if "_split-01_" in first.name:
        return first.with_name(first.name.replace("_split-01_", f"_split-{number + 1:02}_"))
    return first.with_stem(f"{first.stem}-{number}")


def _is_data(file: Path) -> bool:
    """A recording's folder may also hold videos, or a sorter's work."""
    return bool(re.fullmatch(_IN_FOLDERS, file.suffix.lower()))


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
