"""The `simulate:` block."""

from typing import Annotated, Any

from pydantic import Field

from rhythmlab.io.tables.sheet import Row
from rhythmlab.settings import NonNegative
from rhythmlab.studies.spec import Flaws, Simulation

CONDITIONS = ("no_reward", "reward_a", "reward_b")
Magnitude = Annotated[float, Field(ge=0, le=0.9)]


class Planted(Flaws):
    sfreq: Annotated[int, Field(ge=5000, le=50_000)] = 25_000
    """The sampling rate in Hz."""
    n_blocks: Annotated[int, Field(ge=1, le=100)] = 10
    """A block is a bout of whisking in each condition: 8 s with no reward, then 5 s and 4 s."""
    whisking_hz: Annotated[float, Field(ge=6, le=14)] = 9.0
    """The mean whisking frequency."""
    baseline_magnitude: Magnitude = 0.15
    """|C| at the whisking frequency with no reward."""
    rewarded_magnitude: Magnitude = 0.45
    """The same in the two rewarded conditions. The LFP's power is equal in all three."""
    delay_s: Annotated[float, Field(ge=-0.04, le=0.04)] = 0.015
    """How long the LFP comes after the EMG."""
    common_mode_uv: NonNegative = 200.0
    """Mains hum, and a movement artefact locked to whisking, on all four electrodes."""


class EmgSimulation(Planted, Simulation):
    n_recordings: Annotated[int, Field(ge=1, le=10_000)] = 4
    """Animals."""

    def working_mb(self) -> float:
        return 0.003 * self.sfreq * self.n_blocks

    def sheet(self) -> list[Row]:
        names = [f"sim{number:02}" for number in range(1, self.n_recordings + 1)]
        return [
            {"recording": name, "path": self.signal_file("raw"), "events": "events.tsv"}
            for name in names
        ]

    def param_defaults(self) -> dict[str, Any]:
        return {"emg": ["EMG1", "EMG2"], "lfp": ["LFP1", "LFP2"], "rewarded": CONDITIONS[1:]}
