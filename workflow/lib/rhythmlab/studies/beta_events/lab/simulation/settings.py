"""The `simulate:` block."""

from typing import Annotated, Any, Literal

from pydantic import Field

from rhythmlab.io.tables.sheet import Row
from rhythmlab.studies.spec import Flaws, Simulation

GROUPS = ("control", "patient")
FOCUS = "C3"
AGEING = "P4"
MOVEMENT = "move"


class Planted(Flaws):
    task: Literal["continuous"] = "continuous"
    """It makes resting EEG with movements, of patients and of controls who are younger."""
    duration_s: Annotated[int, Field(ge=30, le=7200)] = 180
    """The length of a recording."""
    bursts_per_s: Annotated[float, Field(ge=0, le=3)] = 0.6
    """The rate of bursts under C3 in the controls. They stop for a second after each movement."""
    patient_extra_per_s: Annotated[float, Field(ge=0, le=3)] = 0.8
    """How many more the patients have there."""
    per_decade: Annotated[float, Field(ge=0, le=1)] = 0.2
    """The rate under P4 rises by this for each ten years from the age of 35, in both groups."""

    def unplantable(self) -> set[str]:
        return {"double_spikes"}


class CohortSimulation(Planted, Simulation):
    n_per_group: Annotated[int, Field(ge=1, le=5000)] = 7
    """Subjects in each of the two groups."""

    def working_mb(self) -> float:
        return 0.5 * self.duration_s

    def sheet(self) -> list[Row]:
        """The controls are 40 to 70 years old, and the patients 50 to 80."""
        rows = []
        for group, youngest in zip(GROUPS, (40, 50), strict=True):
            for number in range(self.n_per_group):
                age = youngest + 30 * (number + 0.5) / self.n_per_group
                rows.append(
                    {
                        "recording": f"{group}{number + 1:02}",
                        "path": self.signal_file("eeg"),
                        "events": "events.tsv",
                        "group": group,
                        "age": f"{age:.0f}",
                    }
                )
        return rows

    def param_defaults(self) -> dict[str, Any]:
        return {"task": self.task, "around": [MOVEMENT], "covariates": ["age"]}
