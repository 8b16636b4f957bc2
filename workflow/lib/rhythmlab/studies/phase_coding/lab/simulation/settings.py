"""The `simulate:` block."""

from typing import Annotated, Any, Literal

from pydantic import Field

from rhythmlab.io.tables.sheet import Row
from rhythmlab.settings import Share
from rhythmlab.studies.spec import Flaws, Simulation

CONDITIONS = ("rest", "run")
THETA_HZ = 8
GAMMA_HZ = 80

# The LFPs.
NESTED = "nested"  # gamma that follows theta
SHARP = "sharp"  # a sawtooth theta with no gamma
PLAIN = "plain"  # gamma that ignores theta

# One tetrode and its units. Only the first two are locked.
TETRODE = "tetrode"
AT_PEAK = "peak"
AT_TROUGH = "trough"
BURSTY = "bursty"
RHYTHMIC = "rhythmic"
FADING = "fading"


class Planted(Flaws):
    duration_s: Annotated[int, Field(ge=40, le=7200)] = 160
    """Rest and running alternate every 20 s. Units fire three times as fast while running."""
    plv: Annotated[float, Field(ge=0, le=0.5)] = 0.3
    """How strongly two units lock to theta, one at its peak and one at its trough."""
    coupling_depth: Share = 0.6
    """How far one electrode's 80 Hz amplitude rises at the trough of theta, and falls at its
    peak."""

    def unplantable(self) -> set[str]:
        return set()


class RoamingSimulation(Planted, Simulation):
    task: Literal["continuous"] = "continuous"
    """It chooses this simulator."""
    n_recordings: Annotated[int, Field(ge=1, le=10_000)] = 6
    """Animals."""

    def working_mb(self) -> float:
        return 0.5 * self.duration_s

    def sheet(self) -> list[Row]:
        files = {"path": self.signal_file("lfp"), "events": "events.tsv", "spikes": "spikes.tsv"}
        return [
            {"recording": f"sim{number:02}", **files} for number in range(1, self.n_recordings + 1)
        ]

    def param_defaults(self) -> dict[str, Any]:
        return {"task": self.task, "pairs": {TETRODE: NESTED}}
