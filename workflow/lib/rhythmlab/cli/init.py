"""A first config and sample sheet for a folder of recordings."""

import csv
import io
import json
import re
import shlex
import textwrap
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from rhythmlab.errors import InputError, listing, suggestion, warn
from rhythmlab.io.atomic import write_text
from rhythmlab.io.formats.catalogue import ARRAYS, TEXT, Format, format_of
from rhythmlab.io.formats.companions import companion_files
from rhythmlab.io.limits import MOST_RECORDINGS
from rhythmlab.io.read_settings import Read
from rhythmlab.io.tables.bids_settings import Bids
from rhythmlab.io.tables.sheet import DESIGN_COLUMNS, Row
from rhythmlab.pipeline.validation import validated
from rhythmlab.studies.spec import mode_for, studies

_SIDE_TABLES = ("events", "electrodes", "spikes", "channels")


def init(study_name: str, folder: Path, name: str | None) -> str:
    known = studies()
    if study_name not in known:
        raise InputError(f"The study '{study_name}' is unknown. {suggestion(study_name, known)}")
    if not folder.is_dir():
        raise InputError(f"{folder}: is not a folder. Check the path.")
    name = _as_id(name or folder.resolve().name)
    config, sheet = Path(f"{name}.yaml"), Path(f"{name}.tsv")
    for path in (config, sheet):
        if path.exists():
            raise InputError(
                f"{path}: exists already, and was left as it is. Choose another --name."
            )

    if (folder / "dataset_description.json").exists():
        rows = []
        source, written = _bids_source(folder), f"Wrote {config}, for a BIDS dataset."
    else:
        rows = _rows(folder)
        source = [
            f"recordings: {json.dumps(str(sheet), ensure_ascii=False)}",
            *_read_lines(Path(rows[0]["path"])),
        ]
        text = io.StringIO()
        writer = csv.DictWriter(
            text,
            list(dict.fromkeys(key for row in rows for key in row)),
            delimiter="\t",
            lineterminator="\n",
        )
        writer.writeheader()
        writer.writerows(rows)
        write_text(sheet, text.getvalue())
        written = f"Wrote {config}, and {sheet} with {len(rows)} recordings."
    write_text(config, _config(name, study_name, source, _proposal(study_name, source, rows)))
    quoted = shlex.quote(str(config))
    commands = [f"rhythmlab check {quoted}", f"rhythmlab run --cores 2 --configfile {quoted}"]
    return "\n  ".join([f"{written} Look them over, then:", *commands])


def _rows(folder: Path) -> list[Row]:
    kinds = dict(_recordings(folder))
    # A folder's recordings are of the first of these groups that it has; the rest may be side
    # files.
    described, arrays, texts = (
        [path for path, kind in kinds.items() if (kind if kind in (ARRAYS, TEXT) else None) is own]
        for own in (None, ARRAYS, TEXT)
    )
    recordings = described or arrays or texts
    if not 0 < len(recordings) <= MOST_RECORDINGS:
        raise InputError(
            f"{folder}: has {len(recordings)} recordings in a known format. Check the folder."
        )
    if described and arrays:
        warn(
            f"{listing((f.name for f in arrays), 3)}: not listed, as the folder has other "
            "recordings too."
        )
    stems = Counter(_stem(file).casefold() for file in recordings)
    per_folder = Counter(file.parent for file in recordings)
    rows = []
    for file in recordings:
        label = (
            _stem(file)
            if stems[_stem(file).casefold()] == 1
            else "_".join(file.relative_to(folder).parts)
        )
        row = {"recording": _as_id(label), "path": str(file), **dict.fromkeys(DESIGN_COLUMNS, "")}
        is_alone = per_folder[file.parent] == 1
        for table in _SIDE_TABLES:
            beside = [
                file.with_name(f"{prefix}{table}{ending}")
                for prefix in (f"{_stem(file)}_", "")
                for ending in (".tsv", ".csv", ".xlsx")
            ]
            if found := [path for path in (beside if is_alone else beside[:3]) if path.exists()]:
                row[table] = str(found[0])
        rows.append(row)
    return rows


def _recordings(folder: Path) -> Iterator[tuple[Path, Format]]:
    """Each once, however many files it has."""
    kind = format_of(folder)
    if kind and kind.name not in ("Open Ephys", "SpikeGLX"):  # those may hold several
        yield folder, kind
        return
    entries = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    later_parts = {
        part for path in entries if path.suffix.lower() == ".fif" for part in companion_files(path)
    }
    for path in entries:
        if path.is_dir():
            if not path.is_symlink() and not (path / "spike_times.npy").exists():
                yield from _recordings(path)
        elif (kind := format_of(path)) and path not in later_parts and not _is_side_file(path):
            yield path, kind


def _is_side_file(path: Path) -> bool:
    is_spike_band = (
        path.name.endswith(".ap.bin") and path.with_name(path.name[:-6] + "lf.bin").exists()
    )
    is_board = path.name.endswith(".nidq.bin") and any(path.parent.rglob("*.imec*.meta"))
    of_open_ephys = path.suffix != ".oebin" and any(
        (folder / "structure.oebin").exists() for folder in path.parents[:4]
    )
    # Blackrock saves one session at several rates, of which the lowest suits field potentials.
    rate = re.fullmatch(r"\.ns(\d)", path.suffix)
    is_faster = rate and any(path.with_suffix(f".ns{n}").exists() for n in range(2, int(rate[1])))
    is_table = re.search(rf"({'|'.join(_SIDE_TABLES)})\.\w+$", path.name)
    return bool(is_spike_band or is_board or of_open_ephys or is_faster or is_table)


def _stem(file: Path) -> str:
    return Path(file.name.removesuffix(".gz")).stem


def _as_id(text: str) -> str:
    return re.sub(r"^\W+|[/\\{}<>\x00-\x1f]", "_", text) or "data"


def _read_lines(first: Path) -> list[str]:
    if format_of(first) not in (ARRAYS, TEXT):
        return []
    from rhythmlab.cli.guess_read import read_block
    from rhythmlab.io.formats.variables import load_variables

    lines = read_block(load_variables(first))
    return [f"# A guess from {first.name}. Check it, and fill in what is needed.", *lines] * bool(
        lines
    )


def _bids_source(folder: Path) -> list[str]:
    names = (file.name for file in folder.glob("sub-*/**/*_task-*"))
    tasks = sorted({match[1] for name in names if (match := re.search(r"_task-([^_.]+)", name))})
    if not tasks:
        raise InputError(f"{folder}: is a BIDS dataset with no recording of any task.")
    root = json.dumps(str(folder), ensure_ascii=False)
    return ["bids:", f"  root: {root}", f'  task: "{tasks[0]}"  # it has: {listing(tasks)}']


def _proposal(study: str, source: list[str], rows: list[Row]) -> list[tuple[str, Any, str]]:
    """From the first recording. One that cannot be opened yet is for `check` to explain."""
    from rhythmlab.cli.propose import proposed_params
    from rhythmlab.io.open import open_recording
    from rhythmlab.io.tables.bids import bids_rows

    stated = yaml.safe_load("\n".join(source))
    try:
        with warnings.catch_warnings(action="ignore"):
            first = (rows or bids_rows(validated(Bids, stated["bids"], "")))[0]
            cells = {key: cell for key, cell in first.items() if cell}
            recording = open_recording(cells, validated(Read, stated.get("read") or {}, ""))
    except InputError:
        return []
    return proposed_params(study, recording)


def _config(
    name: str, study_name: str, source: list[str], proposal: list[tuple[str, Any, str]]
) -> str:
    chosen = {key: value for key, value, _ in proposal}
    study = mode_for(study_name, chosen)
    settings = [
        f"  {key}: {json.dumps(value)}  # {' '.join(why.split())}" for key, value, why in proposal
    ]
    settings += ["", "  # The others, at their defaults. Uncomment one to change it."] * bool(
        proposal
    )
    for key, field in study.params.model_json_schema()["properties"].items():
        if key in chosen:
            continue
        settings += textwrap.wrap(
            " ".join(field["description"].split()),
            94,
            initial_indent="  # ",
            subsequent_indent="  # ",
        )
        settings += [f"  # {key}: {json.dumps(field.get('default'))}", ""]
    entry = [
        f"study: {study.name}",
        *source,
        "params:  # "
        + ("from the first recording" if proposal else "the defaults; uncomment one to change it"),
        *settings,
    ]
    lines = [
        f"# {study.title}. {study.citation}",
        "results: results",
        "seed: 0",
        "datasets:",
        f"  - name: {json.dumps(name, ensure_ascii=False)}",
    ]
    return "\n".join([*lines, *(f"    {line}".rstrip() for line in entry)]).rstrip() + "\n"
