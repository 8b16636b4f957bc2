"""The `simulate:` block."""

from typing import Annotated

from pydantic import Field

from rhythmlab.io.tables.sheet import Row
from rhythmlab.settings import NonNegative
from rhythmlab.studies.spec import Flaws, Simulation

GROUPS = ("control", "case")
Coherence = Annotated[float, Field(ge=0, le=0.99)]


class Planted(Flaws):
    duration_s: Annotated[int, Field(ge=20, le=7200)] = 256
    """The length of a recording."""
    control_coherence: Coherence = 0.3
    """Squared coherence of the theta sources under F3 and F4, in the control group."""
    case_coherence: Coherence = 0.55
    """The same in the case group."""
    subject_sd: Annotated[float, Field(ge=0, le=0.3)] = 0.05
    """How much that coherence varies between subjects."""
    reference_uv: NonNegative = 10.0
    """The noise that the common reference adds to every electrode, in µV/√Hz at 1 Hz. The
    background under each electrode has 6."""
    blinks_per_min: Annotated[float, Field(ge=0, le=60)] = 12.0
    """The rate of blinks."""
    saccades_per_min: Annotated[float, Field(ge=0, le=120)] = 10.0
    """The rate of horizontal saccades."""

    def unplantable(self) -> set[str]:
        return {"double_spikes", "double_triggers"}


class EegSimulation(Planted, Simulation):
    n_per_group: Annotated[int, Field(ge=1, le=5000)] = 8
    """Subjects in each of the two groups."""

    def working_mb(self) -> float:
        return 1.8 * self.duration_s

    def sheet(self) -> list[Row]:
        path = self.signal_file("eeg")
        rows = []
        for group in GROUPS:
            for number in range(1, self.n_per_group + 1):
                name = f"{group}{number:02}"
                rows.append({"recording": name, "path": path, "subject": name, "group": group})
        return rows
