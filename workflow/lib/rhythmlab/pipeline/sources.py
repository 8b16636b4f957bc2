"""Where a dataset's recordings come from: a sheet, a BIDS folder, a simulator, or a download."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rhythmlab.errors import InputError, Problems
from rhythmlab.io.tables.bids import bids_rows
from rhythmlab.io.tables.bids_settings import Bids
from rhythmlab.io.tables.sheet import FILE_COLUMNS, PLANTED_TRUTH, Row, read_sheet, why_excluded
from rhythmlab.pipeline.config_blocks import DatasetEntry
from rhythmlab.pipeline.paths import Paths
from rhythmlab.pipeline.public import PublicData, public_data
from rhythmlab.pipeline.validation import validated
from rhythmlab.studies.spec import AGAIN, Simulation, Study


@dataclass(frozen=True)
class Source:
    rows: list[Row]
    """Those that have no problem."""
    read: dict[str, Any] = field(default_factory=dict)
    """This and the next two are the defaults that it brings for those blocks."""
    params: dict[str, Any] = field(default_factory=dict)
    screen: dict[str, Any] = field(default_factory=dict)
    simulation: Simulation | None = None
    public: PublicData | None = None

    @property
    def is_users_own(self) -> bool:
        return self.simulation is None and self.public is None


def open_source(entry: DatasetEntry, study: Study, paths: Paths, problems: Problems) -> Source:
    if entry.source == "simulate":
        return _simulated(entry, study, paths)
    if entry.source == "public":
        return _public(entry.public, study, paths)
    if entry.source == "bids":
        rows = problems.attempt(bids_rows, validated(Bids, entry.bids, "bids."))
    else:
        rows = problems.attempt(_sheet_rows, Path(entry.recordings).expanduser(), study, problems)
    return Source(rows or [])


def _sheet_rows(sheet: Path, study: Study, problems: Problems) -> list[Row]:
    rows = read_sheet(sheet, study.sheet_columns + study.later_columns, problems)
    if len({bool(row.get(PLANTED_TRUTH)) for row in rows if not why_excluded(row)}) > 1:
        raise InputError(f"{sheet}: mixes simulated and recorded files. Make two datasets of it.")
    return rows


def _simulated(entry: DatasetEntry, study: Study, paths: Paths) -> Source:
    simulation = validated(study.simulation, entry.simulate, "simulate.")
    sheet = simulation.sheet()
    if "repeated" in simulation.flaws:
        sheet.append(sheet[0] | {"recording": sheet[0]["recording"] + AGAIN})
    rows = []
    for row in sheet:
        folder = paths.simulated_files(entry.name, row["recording"])
        truth = paths.truth(entry.name, row["recording"])
        rows.append(_in_folder(row, folder) | {PLANTED_TRUTH: truth})
    return Source(
        rows, simulation.read_defaults(), simulation.param_defaults(), simulation=simulation
    )


def _public(name: str, study: Study, paths: Paths) -> Source:
    public = public_data(name)
    if not study.is_papers_own:  # the same files, with none of the paper's settings
        public = public.model_copy(update={"params": {}, "published": "", "screen": {}})
    elif public.study != study.name:
        raise InputError(f"public data '{name}' needs `study: {public.study}`.")
    folder = paths.unpacked(name, "") if public.archive else paths.download(name, "")
    rows = [_in_folder(row, folder) for row in public.recordings]
    return Source(rows, public.read, public.params, public.screen, public=public)


def _in_folder(row: Row, folder: str) -> Row:
    return row | {key: str(Path(folder, row[key])) for key in FILE_COLUMNS if row.get(key)}
