"""One entry of the config, once its settings and its sheet have been checked."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from rhythmlab.io.formats.companions import companion_files
from rhythmlab.io.read_settings import Read
from rhythmlab.io.spikes.phy import phy_files
from rhythmlab.io.tables.exclusions import Listed
from rhythmlab.io.tables.sheet import INPUT_COLUMNS, PLANTED_TRUTH, Row, surface_files
from rhythmlab.pipeline.config_blocks import DatasetEntry
from rhythmlab.pipeline.public import PublicData
from rhythmlab.screening.settings import Screen
from rhythmlab.settings import Settings
from rhythmlab.studies.spec import FigureSpec, Simulation, Study


@dataclass(frozen=True)
class Dataset:
    entry: DatasetEntry
    study: Study
    read: Read
    params: Settings
    rows: dict[str, Row]
    """By recording id, with paths that start at the working folder."""
    simulation: Simulation | None = None
    public: PublicData | None = None
    variants: tuple["Dataset", ...] = ()
    """One for each combination of the sweep, in the order of the grid."""
    variant_of: str = ""
    screen: Screen = field(default_factory=Screen)
    listed: Mapping[str, list[Listed]] = field(default_factory=dict)
    """By recording, the rows of `screen.exclusions`."""
    set_aside: Mapping[str, str] = field(default_factory=dict)
    """The recordings that are not among `rows`, and why."""
    warnings: tuple[str, ...] = ()
    """Those about its config and sheet."""
    mode_reason: str = ""
    """Why `study` is the paper's experiment, or its `lab` mode."""

    @property
    def name(self) -> str:
        return self.entry.name

    @property
    def published(self) -> str:
        return self.entry.published or (self.public.published if self.public else "")

    @property
    def figures(self) -> list[FigureSpec]:
        rows = list(self.rows.values())
        return [spec for spec in self.study.figures if spec.applies(self.params, rows)]

    @cached_property
    def simulated(self) -> bool:
        return any(row.get(PLANTED_TRUTH) for row in self.rows.values())

    @property
    def is_users_own(self) -> bool:
        """Whether its files were there before the workflow ran."""
        return self.simulation is None and self.public is None

    def same_subject(self, row: Row) -> list[str]:
        """The recordings of this one's subject."""
        return self._by_subject[row["subject"]] if row.get("subject") else [row["recording"]]

    @cached_property
    def _by_subject(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for name, row in self.rows.items():
            found[row.get("subject", "")].append(name)
        return found

    def files_of(self, recording: str) -> list[str]:
        """What the analysis of a recording depends on. Never the planted truth."""
        row = self.rows[recording]
        if self.simulation:
            return [str(Path(row["path"]).parent)]
        files = [row[column] for column in INPUT_COLUMNS if row.get(column)]
        beside = list(companion_files(Path(row["path"])))
        if row.get("spikes"):
            beside += phy_files(Path(row["spikes"]))
        if "freesurfer" in self.study.sheet_columns:
            beside += surface_files(row.get("freesurfer", ""))
        return [*files, *map(str, beside)]
