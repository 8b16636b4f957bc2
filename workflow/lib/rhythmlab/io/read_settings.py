"""The `read:` block of a dataset: what the files do not say."""

from typing import Literal

from pydantic import field_validator

from rhythmlab.settings import Names, Positive, Settings

Axis = Literal["trials", "channels", "time"]
VOLTS_PER_UNIT = {"V": 1.0, "mV": 1e-3, "uV": 1e-6}
MM_PER_UNIT = {"um": 1e-3, "mm": 1.0, "cm": 10.0, "m": 1e3}


class Read(Settings):
    """Mostly for MAT, NPY, NPZ and CSV files. Other formats describe themselves."""

    signal: Names | None = None
    """The variable with the signal; `data.lfp` reaches into a struct. A list of variables gives
    a channel each. In NWB, the name of the electrical series."""
    labels: str | None = None
    """The variable with a label for each trial."""
    sfreq: Positive | str | None = None
    """The sampling rate in Hz, or the variable that holds it. For an EDF with several rates, the
    one to work at."""
    tmin: float | None = None
    """The time of each trial's first sample, in seconds from the stimulus."""
    axes: tuple[Axis, ...] | None = None
    """The order of the signal's axes, such as `[trials, time]`. Needed where the numbers of
    labels and channels do not settle it."""
    channels: Names | None = None
    """Names for the channels. By default `ch1`, `ch2` and so on."""
    unit: Literal["V", "mV", "uV", "a.u."] = "a.u."
    """The unit of the stored numbers, also for EDF channels whose unit is blank."""
    scale: Positive = 1.0
    """How many of that unit one stored step is."""
    codes: dict[str, dict[str, str]] = {}
    """Variables with an event code at every sample, and the codes' names, as in
    `{stim: {0: rest, 12: hand}}`. A file's events come from the first of them that it has."""
    result: str | None = None
    """A variable that shows, after each target, the code of the one that was hit."""
    spikes: str | None = None
    """The MAT cell array of spike times, units × trials, in seconds from the stimulus."""
    spike_electrodes: Names | None = None
    """The channel that each of those units was recorded on."""
    columns: dict[str, str] = {}
    """Where the events' columns are, among the variables of stored trials or the columns of an NWB
    trials table, as in `{onset: sample_on, correct: is_hit}`."""
    position_space: Literal["mni", "talairach"] | None = None
    """The space of electrode positions on the cortex. By default MNI, with a warning."""
    position_unit: Literal["um", "mm", "cm", "m"] | None = None
    """The unit of electrode positions. By default mm in a table, and µm in NWB."""
    cnt_bits: Literal[16, 32] | None = None
    """The sample size of Neuroscan files whose header does not settle it."""

    @field_validator("sfreq", mode="before")
    @classmethod
    def _positive_if_number(cls, sfreq: object) -> object:
        try:
            rate = float(str(sfreq))
        except ValueError:
            return sfreq
        if not 0 < rate < float("inf"):
            raise ValueError("must be above 0")
        return rate

    @field_validator("axes")
    @classmethod
    def _distinct_with_time(cls, axes: tuple[Axis, ...] | None) -> tuple[Axis, ...] | None:
        if axes is not None and ("time" not in axes or len(set(axes)) < len(axes)):
            raise ValueError("must include time, and name no axis twice")
        return axes
