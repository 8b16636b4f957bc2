"""A sample sheet from a BIDS dataset."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rhythmlab.errors import InputError, listing, suggestion, warn
from rhythmlab.io.read_settings import MM_PER_UNIT
from rhythmlab.io.tables.bids_settings import Bids
from rhythmlab.io.tables.sheet import FILE_COLUMNS, Row
from rhythmlab.io.tables.text_table import decode, read_text_table

_DATATYPES = ["eeg", "ieeg", "meg", "emg"]
_ENDINGS = [".edf", ".bdf", ".vhdr", ".set", ".fif", ".nwb", ".ds", ".con", ".sqd", ".mefd"]


def bids_rows(settings: Bids) -> list[Row]:
    from mne_bids import find_matching_paths

    root = Path(settings.root).expanduser()
    if not (root / "dataset_description.json").is_file():
        raise InputError(
            f"{root}: has no dataset_description.json. Point bids.root at the dataset's top folder."
        )
    kinds = [settings.datatype] if settings.datatype else _DATATYPES
    paths = find_matching_paths(
        root, datatypes=kinds, suffixes=kinds, extensions=_ENDINGS, ignore_nosub=True
    )
    _warn_of_other_formats(root, kinds, settings, {path.fpath.stem for path in paths})
    # The first file of a split recording leads to the others.
    paths = [path for path in paths if path.split is None or int(path.split) == 1]
    paths = _only(root, paths, "task", settings.task)
    paths = _only(root, paths, "subject", settings.subjects)
    paths = _only(root, paths, "session", settings.sessions)
    datatypes = {path.datatype for path in paths}
    if len(datatypes) > 1:
        raise InputError(
            f"{root}: has {listing(sorted(datatypes))} recordings. Choose one in bids.datatype."
        )
    participants = _participants(root / "participants.tsv")
    if participants and (unlisted := sorted({path.subject for path in paths} - set(participants))):
        subjects = listing(f"sub-{subject}" for subject in unlisted)
        warn(f"{root}: participants.tsv has no row for {subjects}.")
    paths.sort(key=lambda path: path.basename)
    return [_row(path, settings, participants) for path in paths]


def _only(root: Path, paths: list[Any], entity: str, wanted: Sequence[str] | None) -> list[Any]:
    """The paths whose task, subject or session is `wanted`. All of them, if none is named."""
    present = sorted({getattr(path, entity) or "" for path in paths} - {""})
    labels = [label.removeprefix("sub-").removeprefix("ses-") for label in wanted or ()]
    if absent := [label for label in labels if label not in present]:
        raise InputError(
            f"{root}: has no recording of the {entity} '{absent[0]}'. "
            f"{suggestion(absent[0], present)}"
        )
    return [path for path in paths if not labels or getattr(path, entity) in labels]


def _warn_of_other_formats(
    root: Path, kinds: Sequence[str], settings: Bids, readable_stems: set[str]
) -> None:
    others = [
        path.name
        for kind in kinds
        for path in sorted(root.glob(f"sub-*/**/{kind}/sub-*_{kind}*"))
        if path.stem.endswith(f"_{kind}")
        and path.suffix != ".json"
        and path.stem not in readable_stems
        and _entities(path.name).get("task") in settings.task
    ]
    if others:
        warn(
            f"{root}: {listing(others, 4)} left out, as only {listing(_ENDINGS)} are looked for. A "
            "sample sheet can list others."
        )


def _row(path: Any, settings: Bids, participants: dict[str, Row]) -> Row:
    row = {
        "recording": path.copy().update(suffix=None, extension=None, split=None).basename,
        "path": str(path.fpath),
        "subject": path.subject,
        "condition": settings.conditions.get(
            path.task, path.task if len(settings.task) > 1 else ""
        ),
        **{entity: getattr(path, entity) or "" for entity in ("session", "task", "run")},
    }
    for table in ("events", "channels"):
        by_space = _sidecars(path, f"{table}.tsv")
        row[table] = str(by_space.get(path.space) or by_space.get("") or "")
    return participants.get(path.subject, {}) | row | _electrodes(path, settings.space)


def _entities(name: str) -> dict[str, str]:
    return dict(re.findall(r"(?:^|_)([a-z]+)-([^_.]+)", name))


def _sidecars(path: Any, ending: str) -> dict[str, Path]:
    """By space, the table that applies under BIDS's rule of inheritance.

    It is the nearest one with no entity that the recording lacks. mne-bids would also take one of
    another acquisition.
    """
    of_recording = _entities(path.fpath.name).items()
    by_space = {}
    depth = len(path.directory.relative_to(path.root).parts)
    # From the root downwards, and from general to specific, so that the nearest comes last.
    for folder in [path.directory, *path.directory.parents][depth::-1]:
        files = [*folder.glob(ending), *sorted(folder.glob(f"[!.]*_{ending}"))]
        for file in sorted(files, key=lambda file: file.name.count("_")):
            entities = _entities(file.name)
            space = entities.pop("space", "")
            if entities.items() <= of_recording:
                by_space[space] = file
    return by_space


def _electrodes(path: Any, space: str | None) -> Row:
    # EMG electrodes are placed on the body, in systems of their own.
    tables = {} if path.datatype == "emg" else _sidecars(path, "electrodes.tsv")
    if space and tables and space not in tables:
        raise InputError(
            f"{path.directory}: has no electrodes in the space '{space}'. "
            f"{suggestion(space, tables)}"
        )
    standard = [
        name for name in tables if name.casefold().startswith(("mni", "talairach", "fsaverage"))
    ]
    choices = [space] if space in tables else standard or list(tables)
    if len(choices) > 1:
        raise InputError(
            f"{path.directory}: has electrodes in {listing(choices)}. Choose one in bids.space."
        )
    if not choices:
        return {}
    name = str(choices[0])
    row = {"electrodes": str(tables[name]), "position_space": name}
    descriptions = _sidecars(path, "coordsystem.json")
    if description := descriptions.get(name) or descriptions.get(""):
        try:
            stated = json.loads(decode(description, description.read_bytes()))
        except json.JSONDecodeError as error:
            raise InputError(
                f"{description}, line {error.lineno}: is not valid JSON. Correct it."
            ) from error
        prefix = "iEEG" if path.datatype == "ieeg" else "EEG"
        row["position_space"] = name or stated.get(f"{prefix}CoordinateSystem", "")
        unit = stated.get(f"{prefix}CoordinateUnits")
        if unit in MM_PER_UNIT:
            row["position_unit"] = unit
        elif unit == "pixels":  # places on a photograph
            row["electrodes"] = ""
    return row


def _participants(path: Path) -> dict[str, Row]:
    if not path.exists():
        return {}
    table = read_text_table(path, ["participant_id"], ["group"])
    columns = {
        name: table.texts(name)
        for name in table.columns
        if name not in ("participant_id", *FILE_COLUMNS)
    }
    subjects = [label.removeprefix("sub-") for label in table.columns["participant_id"]]
    return {
        subject: {name: cells[i] for name, cells in columns.items()}
        for i, subject in enumerate(subjects)
    }
