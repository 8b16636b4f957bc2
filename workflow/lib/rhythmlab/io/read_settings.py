"""The `read:` block of a dataset: what the files do not say."""

import re
from typing import Annotated, Literal

from pydantic import Field, field_validator

from rhythmlab.settings import Names, Positive, Settings

Axis = Literal["trials", "channels", "time"]
VOLTS_PER_UNIT = {"V": 1.0, "mV": 1e-3, "uV": 1e-6}
MM_PER_UNIT = {"um": 1e-3, "mm": 1.0, "cm": 10.0, "m": 1e3}


class Read(Settings):
    """What the files do not say. A key that does not apply to a file is an error."""

    key_prefix = "read."

    signal: Names | None = None
    """The variable with the signal; `data.lfp` reaches into a struct. A list of variables gives
    a channel each. In NWB it names the electrical series, and in a file with several streams the
    ones to read."""
    labels: str | None = None
    """The variable with a label for each trial. In FieldTrip or MNE epochs, one of the columns
    that `rhythmlab inspect` lists."""
    sfreq: Positive | str | None = None
    """The sampling rate in Hz, or the variable that holds it. For a file with several rates, the
    one to work at; by default the highest among the channels that are analysed."""
    tmin: float | None = None
    """The time of each trial's first sample, in seconds from the stimulus."""
    axes: tuple[Axis, ...] | None = None
    """The order of the signal's axes, such as `[trials, time]`. Needed where the numbers of
    labels and channels do not settle it."""
    channels: Names | None = None
    """Names for the channels. By default `ch1`, `ch2` and so on."""
    unit: Literal["V", "mV", "uV", "a.u."] = "a.u."
    """The unit of the stored numbers, also for channels whose file leaves the unit blank."""
    scale: Positive = 1.0
    """How many of that unit one stored step is."""
    codes: dict[str, dict[str, str]] = {}
    """Trigger channels, states or variables with an event code at every sample, and the codes'
    names, as in `{Status: {1: hit, 2: miss}}`. A file's events come from the first of them that it
    has. `{Status: {}}` keeps every code as its number."""
    trigger_mask: Annotated[int, Field(ge=1, lt=2**32)] | None = None
    """The lines of a trigger channel that make up its codes, as a sum of bits such as 15. By
    default all, and those above the eighth count apart if they switch alone, as buttons do."""
    result: str | None = None
    """A variable that shows, after each target, the code of the one that was hit."""
    spikes: str | None = None
    """The variable with spike times. For stored trials it is a MAT cell or struct array, units ×
    trials, timed from the stimulus. Otherwise it is a vector, or a cell array with one for each
    unit, timed from the first sample, in the recording's file or in the sheet's `spikes` file.
    Either way it may instead hold the number of spikes at each of the signal's samples."""
    spike_unit: Literal["s", "ms", "us", "samples"] | Positive | None = None
    """The unit of spike times: `samples` of the recording, or the rate in Hz of a clock that
    counts from 0. A vector needs it. Tables and stored trials are by default in seconds."""
    unit_labels: Names | None = None
    """The curation labels of the units to keep from Phy or NWB, as in `[good]`. By default all but
    `noise`."""
    spike_electrodes: Names | None = None
    """The channel that each of those units was recorded on."""
    columns: dict[str, str] = {}
    """Where the events' columns are, in an events table, an NWB trials table or the variables of
    stored trials, as in `{trial_type: value, correct: is_hit}`."""
    clock: Literal["samples", "elapsed"] | None = None
    """For a recording with pauses, whether the times in side tables count only its stored `samples`
    or all the time that `elapsed`. By default `samples` for EDF, else `elapsed`, with a warning."""
    projectors: bool = True
    """Whether the projectors that a FIF file holds, but has not applied, are applied."""
    position_space: Literal["mni", "talairach", "scanras", "fsnative"] | None = None
    """The space of electrode positions on the cortex. By default MNI, with a warning. With the
    sheet's `freesurfer` it is `scanras`, that of the subject's T1 image, or `fsnative`,
    FreeSurfer's surface RAS."""
    position_unit: Literal["um", "mm", "cm", "m"] | None = None
    """The unit of electrode positions. By default mm in a table, and µm in NWB."""
    cnt_bits: Literal[16, 32] | None = None
    """The sample size of Neuroscan files whose header does not settle it."""
    mixed_formats: bool = False
    """Lets a key pass that applies only to other files. A sheet with several formats sets it."""

    def stated(self) -> set[str]:
        """The keys that differ from their defaults."""
        fields = type(self).model_fields
        return {key for key, field in fields.items() if getattr(self, key) != field.default}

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


def volts_per(unit: str) -> float | None:
    """From a unit as files spell it; None if it is not a voltage."""
    spelt = re.sub(r"^(â?[µμ]|micro|\x83\xea)", "u", unit.strip("\0 []()").lower())
    spelt = re.sub("olts?$", "", spelt).replace("milli", "m").replace("nano", "n")
    return {"v": 1.0, "mv": 1e-3, "uv": 1e-6, "nv": 1e-9}.get(spelt)
