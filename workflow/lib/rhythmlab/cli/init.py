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
from rhythmlab.preparation.settings import Prepare
from rhythmlab.studies.spec import choose_mode, studies
from rhythmlab.studies.steps import Proposal

_SIDE_TABLES = ("events", "electrodes", "spikes", "channels")


def init(study_name: str, folder: Path, name: str | None) -> str:
    known = studies()
    if study_name not in known:
        raise InputError(f"The study '{study_name}' is unknown. {suggestion(study_name, known)}")
    if not folder.is_dir():
        raise InputError(f"{folder}: is not a folder. Check the path.")
    name = _as_id(name or folder.resolve().name)
    config = Path(f"{name}.yaml")
    sheet = Path(f"{name}.tsv")
    for path in (config, sheet):
        if path.exists():
            raise InputError(
                f"{path}: exists already, and was left as it is. Choose another --name."
            )

    if (folder / "dataset_description.json").exists():
        rows = []
        source = _bids_source(folder)
        written = f"Wrote {config}, for a BIDS dataset."
    else:
        rows = _rows(folder)
        source = [
            f"recordings: {json.dumps(str(sheet), ensure_ascii=False)}",
            *_read_lines(Path(rows[0]["path"])),
        ]
        _write_sheet(sheet, rows)
        written = f"Wrote {config}, and {sheet} with {len(rows)} recordings."
    write_text(config, _config(name, study_name, source, _proposal(study_name, source, rows)))
    quoted = shlex.quote(str(config))
    commands = [f"rhythmlab check {quoted}", f"rhythmlab run --cores 2 --configfile {quoted}"]
    return "\n  ".join([f"{written} Look them over, then:", *commands])


def _write_sheet(path: Path, rows: list[Row]) -> None:
    columns = list(dict.fromkeys(key for row in rows for key in row))
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, delimiter="\t", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    write_text(path, text.getvalue())


def _rows(folder: Path) -> list[Row]:
    kinds = dict(_recordings(folder))
    described = [path for path, kind in kinds.items() if kind not in (ARRAYS, TEXT)]
    arrays = [path for path, kind in kinds.items() if kind is ARRAYS]
    texts = [path for path, kind in kinds.items() if kind is TEXT]
    # Beside better described files, the others may be side files.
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
    if not lines:
        return []
    return [f"# A guess from {first.name}. Check it, and fill in what is needed.", *lines]


def _bids_source(folder: Path) -> list[str]:
    names = (file.name for file in folder.glob("sub-*/**/*_task-*"))
    tasks = sorted({match[1] for name in names if (match := re.search(r"_task-([^_.]+)", name))})
    if not tasks:
        raise InputError(f"{folder}: is a BIDS dataset with no recording of any task.")
    root = json.dumps(str(folder), ensure_ascii=False)
    return ["bids:", f"  root: {root}", f'  task: "{tasks[0]}"  # it has: {listing(tasks)}']


def _proposal(study: str, source: list[str], rows: list[Row]) -> list[Proposal]:
    """From the first recording. One that cannot be opened yet is for `check` to explain."""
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
    return list(studies()[study].steps.propose(recording))


def _config(name: str, study_name: str, source: list[str], proposals: list[Proposal]) -> str:
    study = choose_mode(study_name, {proposal.key: proposal.value for proposal in proposals}).study
    fields = study.params.model_json_schema()["properties"]
    described = Prepare.model_json_schema()["properties"]
    of_prepare = {
        key: field | {"default": fields[key].get("default")} for key, field in described.items()
    }
    of_method = {key: field for key, field in fields.items() if key not in described}
    entry = [
        f"study: {study.name}",
        *source,
        *_block("prepare", of_prepare, proposals),
        *_block("params", of_method, proposals),
    ]
    lines = [
        f"# {study.title}. {study.citation}",
        "results: results",
        "seed: 0",
        "datasets:",
        f"  - name: {json.dumps(name, ensure_ascii=False)}",
        *(f"    {line}".rstrip() for line in entry),
    ]
    return "\n".join(lines).rstrip() + "\n"


def _block(title: str, fields: dict[str, Any], proposals: list[Proposal]) -> list[str]:
    """What is proposed, and then the other settings as comments."""
    proposed = {proposal.key: proposal for proposal in proposals if proposal.key in fields}
    if proposed:
        lines = [f"{title}:  # from the first recording"]
        for key, value, why in proposed.values():
            lines.append(f"  {key}: {json.dumps(value)}  # {' '.join(why.split())}")
        lines += ["", "  # The others, at their defaults. Uncomment one to change it."]
    else:
        lines = [f"{title}:  # the defaults; uncomment one to change it"]
    for key, field in fields.items():
        if key not in proposed:
            meaning = " ".join(field["description"].split())
            lines += textwrap.wrap(meaning, 94, initial_indent="  # ", subsequent_indent="  # ")
            lines += [f"  # {key}: {json.dumps(field.get('default'))}", ""]
    return lines
