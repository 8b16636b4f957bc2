"""The `simulate:` block."""

from typing import Annotated, Any

from pydantic import Field

from rhythmlab.io.tables.sheet import Row
from rhythmlab.settings import NonNegative
from rhythmlab.studies.beta_events.params import TaskName
from rhythmlab.studies.spec import Flaws, Simulation

HUMAN_SFREQ = 600
MOUSE_SFREQ = 1000


class Planted(Flaws):
    task: TaskName = "human_detection"
    """The paper's data set to imitate. It also sets `read` and `params` to suit."""
    n_trials: Annotated[int, Field(ge=60, le=5000)] = 240
    """Trials in a recording, before selection. The mouse task keeps about a quarter."""
    bursts_per_s: Annotated[float, Field(gt=0, le=5)] = 1.2
    """The mean rate of bursts."""
    rate_cv: Annotated[float, Field(ge=0, le=2)] = 0.7
    """How much the rate varies between trials, as a coefficient of variation. 0 is Poisson."""
    burst_fom: Annotated[float, Field(ge=1, le=1000)] = 16.0
    """A typical burst's peak power, in factors of the background's median."""
    rate_effect: NonNegative = 0.4
    """The fall in the log odds of a hit per burst. For attention, the log of the ratio of burst
    rates, attend-out to attend-in."""
    timing_effect: NonNegative = 1.5
    """The fall in the log odds of a hit for a burst right at the stimulus. It fades with a time
    constant of 0.3 s. The attention task has none."""

    def unplantable(self) -> set[str]:
        """One channel is analysed, and stored trials have no marks or triggers."""
        unfit = {"double_spikes", "bridge", "copy", "noisy"}
        if self.task == "human_detection":
            unfit |= {"join", "bad_span", "double_triggers"}
        return unfit

    def written(self) -> Row:
        """The sheet's cells that name a recording's files."""
        if self.task == "mouse_detection":
            return {"path": self.signal_file("lfp"), "events": "events.tsv"}
        return {"path": "trials.mat" if self.task == "human_detection" else "meg_raw.fif"}


class BetaSimulation(Planted, Simulation):
    n_recordings: Annotated[int, Field(ge=1, le=10_000)] = 10
    """Subjects or sessions."""

    def working_mb(self) -> float:
        return 0.6 * self.n_trials

    def sheet(self) -> list[Row]:
        numbers = range(1, self.n_recordings + 1)
        return [{"recording": f"sim{number:02}", **self.written()} for number in numbers]

    def read_defaults(self) -> dict[str, Any]:
        if self.task == "human_detection":
            return {"signal": "meg", "labels": "detected", "sfreq": HUMAN_SFREQ, "tmin": -1.0}
        return {}

    def param_defaults(self) -> dict[str, Any]:
        if self.task == "mouse_detection":
            return {"task": self.task, "channel": "LFP1", "ica_exclude": [0]}
        return {"task": self.task}
