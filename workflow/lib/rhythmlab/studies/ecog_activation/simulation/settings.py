"""The `simulate:` block."""

from typing import Annotated, Any

from pydantic import Field

from rhythmlab.io.tables.sheet import Row
from rhythmlab.settings import NonNegative, Share
from rhythmlab.studies.ecog_activation.params import FEEDBACK, IMAGERY, MOVEMENT
from rhythmlab.studies.spec import Flaws, Simulation

CUES = ("hand", "tongue")
N_FEEDBACK_RUNS = 3


class Planted(Flaws):
    n_cues: Annotated[int, Field(ge=5, le=300)] = 20
    """Cues of each movement in a run, and targets of each kind. The paper has 30."""
    high_increase: NonNegative = 2.0
    """Movement's rise in power above 50 Hz at its focus, as a multiple of rest."""
    low_decrease: Annotated[float, Field(ge=0, le=0.9)] = 0.6
    """The share of the power at 8–32 Hz that movement removes, over a broad area."""
    imagery_high: Share = 0.25
    """Imagery's change in the high band, over movement's."""
    imagery_low: Share = 0.5
    """The same in the low band."""
    learned: Annotated[float, Field(ge=0, le=5)] = 2.0
    """The last feedback run's change over movement's, as far as power can fall. The first run's is
    imagery's."""
    line_uv: NonNegative = 30.0
    """The amplitude of 60 Hz on the electrodes."""


class EcogSimulation(Planted, Simulation):
    n_subjects: Annotated[int, Field(ge=1, le=1000)] = 8
    """Each has a run of movement and one of imagery, on a 4 × 8 grid."""
    n_with_feedback: Annotated[int, Field(ge=0, le=1000)] = 3
    """How many of them also have three feedback runs."""

    def working_mb(self) -> float:
        return 10.0 * self.n_cues

    def sheet(self) -> list[Row]:
        rows = []
        for number in range(1, self.n_subjects + 1):
            runs = [(MOVEMENT, ""), (IMAGERY, "")]
            if number <= self.n_with_feedback:
                runs += [(FEEDBACK, str(run + 1)) for run in range(N_FEEDBACK_RUNS)]
            rows += [
                {
                    "recording": f"s{number}_{condition}{run}",
                    "path": self.signal_file("ecog"),
                    "events": "events.tsv",
                    "electrodes": "electrodes.tsv",
                    "subject": f"s{number}",
                    "condition": condition,
                    "modality": CUES[number % 2] if run else "",
                    "run": run,
                    "hemisphere": "left" if number % 2 else "right",
                }
                for condition, run in runs
            ]
        return rows

    def read_defaults(self) -> dict[str, Any]:
        return {"position_space": "mni"}
