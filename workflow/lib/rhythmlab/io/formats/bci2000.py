"""BCI2000's .dat files. They are read here because MNE drops their gains, names and states."""

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, warn
from rhythmlab.io.formats.coded_events import events_from_codes
from rhythmlab.io.formats.library_errors import reading
from rhythmlab.io.formats.streams import unique_names
from rhythmlab.io.read_settings import Read, volts_per
from rhythmlab.io.recording import Continuous

_TYPES = {"int16": "<i2", "int32": "<i4", "float32": "<f4"}
_CUE_STATES = ("StimulusCode", "TargetCode")
_QUANTITY = re.compile(r"([+-]?[\d.]+(?:e[+-]?\d+)?)(\D*)", re.IGNORECASE)


def open_file(path: Path, read: Read) -> Continuous:
    with reading(path):
        return _recording(path)


def _recording(path: Path) -> Continuous:
    with path.open("rb") as file:
        first_line = file.readline(1000).decode("latin-1").lower()
        layout = dict(re.findall(r"(\w+)=\s*(\S+)", first_line))
        header_bytes = int(layout["headerlen"])
        n_channels = int(layout["sourcech"])
        text = file.read(header_bytes - file.tell()).decode("latin-1")
    of_states, _, of_parameters = text.partition("[ Parameter Definition ]")
    parameters = {
        name: values.partition("//")[0].split()
        for name, values in re.findall(r"(?m)^\S+ \S+ (\w+)=(.*)$", of_parameters)
    }
    frame = np.dtype(
        [
            ("signal", _TYPES[layout.get("dataformat", "int16")], (n_channels,)),
            ("states", np.uint8, (int(layout["statevectorlen"]),)),
        ]
    )
    n_samples, rest = divmod(path.stat().st_size - header_bytes, frame.itemsize)
    if n_samples < 1:
        raise InputError(f"{path}: has a header, but no samples. Copy it again.")
    if rest:
        warn(f"{path}: ends inside a sample, so it may be cut short.")

    def per_channel(name: str) -> list[str]:
        count, *values = parameters.get(name, ["0"])
        if count == "{":  # its entries have labels
            n_labels = values.index("}")
            count = str(n_labels)
            values = values[n_labels + 1 :]
        return values[:n_channels] if int(count) >= n_channels else []

    gains = np.array([_volts(text) for text in per_channel("SourceChGain")])
    zeros = np.array(per_channel("SourceChOffset") or ["0"] * n_channels, dtype=float)
    names = [unquote(name) for name in per_channel("ChannelNames")]
    rate, rate_unit = _quantity(parameters["SamplingRate"][0])
    sfreq = rate * (1000 if rate_unit.lower() == "khz" else 1)

    def frames() -> Array:
        return np.memmap(path, frame, "r", header_bytes, (n_samples,))

    def load(picks: Sequence[int], start: int, stop: int) -> Array:
        steps = frames()["signal"][start:stop, list(picks)] - zeros[list(picks)]
        return np.asarray(steps * gains[list(picks)] if len(gains) else steps).T

    def state(n_bits: int, byte: int, bit: int) -> Array:
        """The value at each sample of a state that starts at this byte and bit."""
        n_bytes = (bit + n_bits + 7) // 8
        spanned = frames()["states"][:, byte : byte + n_bytes].astype(np.int64)
        words = spanned @ (256 ** np.arange(spanned.shape[1]))  # little-endian
        return np.asarray((words >> bit) % 2**n_bits)

    states = {
        name: partial(state, int(n_bits), int(byte), int(bit))
        for name, n_bits, byte, bit in re.findall(r"(?m)^(\w+) (\d+) \d+ (\d+) (\d+)", of_states)
    }
    cue_states = (states[name]() for name in _CUE_STATES if name in states)
    cues = next((codes for codes in cue_states if codes.any()), np.zeros(1))
    events = events_from_codes(path, cues, {}, sfreq, None)
    return Continuous(
        path=path,
        sfreq=sfreq,
        channels=unique_names(names or [f"ch{number + 1}" for number in range(n_channels)]),
        units=("V" if len(gains) else "a.u.",) * n_channels,
        kinds=("eeg",) * n_channels,
        n_samples=n_samples,
        read=load,
        events=events,
        states=states,
    )


def _quantity(text: str) -> tuple[float, str]:
    match = _QUANTITY.fullmatch(text)
    if not match:
        raise ValueError(f"'{text}' in its header is not a number")
    return float(match[1]), match[2]


def _volts(gain: str) -> float:
    """A gain with no unit is in µV per step."""
    value, unit = _quantity(gain)
    factor = volts_per(unit.replace("mu", "u") or "uV")
    if factor is None:
        raise ValueError(f"the gain '{gain}' is not a voltage")
    return value * factor
