"""The code that a study provides to the stages and commands which all studies share.

Planning imports every `study.py`, and should not wait for NumPy and the rest. So each method
imports what it needs when it is called. The workflow follows those imports, and reruns a shared
stage when the code behind one of its steps changes.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from rhythmlab.settings import Settings

if TYPE_CHECKING:
    import pandas as pd

    from rhythmlab.arrays import Analyses, Analysis
    from rhythmlab.errors import Problems
    from rhythmlab.io.recording import Continuous, Trials
    from rhythmlab.io.tables.sheet import Row
    from rhythmlab.io.timed_tables import ExtraColumns
    from rhythmlab.preparation.prepared import Prepared
    from rhythmlab.preparation.request import Request
    from rhythmlab.report.statistics import Statistic
    from rhythmlab.scenarios import PowerCurves, Scenario

S = TypeVar("S", bound=Settings)


class SettingsOf(Protocol):
    """Gives one group of the params. In the workflow, only those that the stage declares."""

    def __call__(self, kind: type[S], /) -> S: ...


class Results(Protocol):
    """What earlier stages saved. In the workflow, only what the stage's rule declares."""

    @property
    def analyses(self) -> Analyses: ...

    def table(self, name: str) -> pd.DataFrame: ...

    def bundle(self, name: str) -> Analysis: ...

    def settings(self, kind: type[S]) -> S: ...


class Proposal(NamedTuple):
    """A setting that suits a recording better than the default does."""

    key: str
    value: Any
    why: str


class Steps(ABC):
    """A study must have the abstract ones. The others have a default that does nothing."""

    # When the config is read

    def translate(self, params: dict[str, Any]) -> dict[str, Any]:
        """Of a `lab` mode: the params, with any that the paper's mode names otherwise renamed."""
        return params

    def screen_defaults(self, params: Any) -> dict[str, Any]:
        """The `screen` settings that the params also name."""
        return {}

    def check_settings(self, params: Any, rows: list[Row]) -> None:  # noqa: B027
        """Raise InputError for what the params and the sheet show only together."""

    # In the screening

    def extra_columns(self) -> ExtraColumns:
        """Those that the study reads from the events and the electrodes."""
        from rhythmlab.io.timed_tables import ExtraColumns

        return ExtraColumns()

    @abstractmethod
    def request(self, recording: Continuous | Trials, row: Row, settings: SettingsOf) -> Request:
        """The signals to prepare, and what the screening must spare. It reads no samples."""

    # In the influence stage

    @abstractmethod
    def losses(self, results: Results) -> pd.DataFrame:
        """By `recording` and `part`, what could have been used (`n_found`), and `n_lost`."""

    def influence(self, results: Results) -> pd.DataFrame:
        """The rows of influence.tsv, from `influence_table`.

        By default they are those that each recording's analysis saved as `influence`.
        """
        from rhythmlab.io.results import stacked

        return stacked(results.analyses, "influence")

    # In the claims stage

    def derived_statistics(self, statistics: pd.DataFrame) -> Iterable[Statistic]:
        """Any that claims name, and that follow from the rows of statistics.tsv."""
        return ()

    @abstractmethod
    def against_truth(self, truth: Analyses, results: Results) -> Iterable[Statistic]:
        """Of simulated data: how the tables in `truth_reads` compare with what was planted."""

    # For `rhythmlab init` and `rhythmlab check`

    def propose(self, recording: Continuous | Trials) -> Iterable[Proposal]:
        """Of the paper's mode: the params for a first config. They may choose the `lab` mode."""
        return ()

    def check_headers(  # noqa: B027
        self, recording: Continuous | Trials, row: Row, params: Any, problems: Problems
    ) -> None:
        """Note problems that do not depend on each other, so that `check` lists them all at once.

        `request` and `dry_run` are tried too, but each stops at its first.
        """

    @abstractmethod
    def dry_run(self, prepared: Prepared[Any], row: Row, params: Any) -> Any:
        """Go as far as the analysis does before it needs samples, and raise what it would."""

    def check_together(self, dry_runs: Analyses, sheet: pd.DataFrame, params: Any) -> None:  # noqa: B027
        """Raise InputError for what the results of `dry_run` show only together."""

    # For the calibration

    @abstractmethod
    def scenarios(self) -> Sequence[Scenario]:
        """Experiments with no effect. Between them they must judge every p-value and interval."""

    def power_curves(self) -> PowerCurves | None:
        """How often the main test finds an effect, by the effect's size and the experiment's."""
        return None
