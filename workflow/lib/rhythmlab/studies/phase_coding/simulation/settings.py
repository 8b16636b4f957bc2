"""The `simulate:` block."""

from typing import Annotated

from pydantic import Field

from rhythmlab.io.tables.sheet import Row
from rhythmlab.settings import NonNegative, Positive, Share
from rhythmlab.studies.spec import Flaws, Simulation

ELECTRODES_PER_SESSION = 8
Degrees = Annotated[float, Field(ge=-180, le=180)]


class Planted(Flaws):
    n_trials: Annotated[int, Field(ge=24, le=5000)] = 500
    """Trials in a session, errors included."""
    correct_share: Annotated[float, Field(ge=0.1, le=1)] = 0.63
    """The chance that a trial is correct."""
    rate_hz: Annotated[float, Field(gt=0, le=100)] = 12.0
    """A typical site's firing rate."""
    slow_uv: NonNegative = 30.0
    """The 3 Hz rhythm's root mean square."""
    fast_uv: NonNegative = 20.0
    """The 32 Hz rhythm's."""
    evoked_uv: NonNegative = 50.0
    """The size of the evoked potential."""
    coupling: Share = 0.3
    """How deeply the 3 Hz phase modulates the 32 Hz amplitude."""
    locking: Share = 0.12
    """How deeply each rhythm's phase modulates firing."""
    tuning: Annotated[float, Field(ge=0, le=0.5)] = 0.4
    """The change in rate for a site's best and worst objects. One site in four is not tuned."""
    fast_coding: Share = 0.9
    """How deeply the 32 Hz phase modulates information."""
    slow_coding: Share = 0.4
    """How deeply the 3 Hz phase does."""
    first_phase_deg: Degrees = 120.0
    """The 32 Hz phase at which the first object is best encoded."""
    order_deg: Degrees = 60.0
    """How much later the second object's is."""
    decay_mm: Positive | None = 1.8
    """The distance over which the 32 Hz rhythm's correlation falls to 1/e, or `null` for no decay.
    The 3 Hz rhythm reaches three times as far."""
    error_loss: Share = 0.6
    """The share of the tuning that is lost on error trials."""

    def unplantable(self) -> set[str]:
        return set()


class PhaseSimulation(Planted, Simulation):
    n_sites: Annotated[int, Field(ge=1, le=10_000)] = 32
    """Spiking sites, in sessions of eight electrodes."""

    def working_mb(self) -> float:
        return 0.2 * self.n_trials

    def sheet(self) -> list[Row]:
        starts = range(0, self.n_sites, ELECTRODES_PER_SESSION)
        return [
            {
                "recording": f"session{number:02}",
                "path": "session.nwb",
                "n_sites": str(min(ELECTRODES_PER_SESSION, self.n_sites - start)),
            }
            for number, start in enumerate(starts, start=1)
        ]
