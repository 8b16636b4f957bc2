"""The `simulate:` block."""

from typing import Annotated, Any

from pydantic import Field

from rhythmlab.io.tables.sheet import Row
from rhythmlab.studies.spec import Flaws, Simulation

FOCUS = "C3"
COUPLED = "EMG right"
UNCOUPLED = "EMG left"
CONDITIONS = ("move", "hold")
PEAK_HZ = 21


class Planted(Flaws):
    n_blocks: Annotated[int, Field(ge=1, le=200)] = 5
    """A block is 10 s of movement and 10 s of a steady hold."""
    hold_magnitude: Annotated[float, Field(ge=0, le=0.6)] = 0.4
    """|C| at 21 Hz between the rhythm under C3 and the right hand's drive, during the hold. There
    is none during movement, or with the left hand."""

    def unplantable(self) -> set[str]:
        return {"double_spikes"}


class GripSimulation(Planted, Simulation):
    n_recordings: Annotated[int, Field(ge=1, le=10_000)] = 4
    """Subjects."""

    def working_mb(self) -> float:
        return 15.0 * self.n_blocks

    def sheet(self) -> list[Row]:
        names = [f"sim{number:02}" for number in range(1, self.n_recordings + 1)]
        return [
            {"recording": name, "path": self.signal_file("grip"), "events": "events.tsv"}
            for name in names
        ]

    def param_defaults(self) -> dict[str, Any]:
        return {"emg_highpass_hz": 10, "coherence_band_hz": (15, 30)}
