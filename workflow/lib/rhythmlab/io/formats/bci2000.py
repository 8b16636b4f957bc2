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
        first = dict(re.findall(r"(\w+)=\s*(\S+)", file.readline(1000).decode("latin-1").lower()))
        n_bytes, n_channels = int(first["headerlen"]), int(first["sourcech"])
        text = file.read(n_bytes - file.tell()).decode("latin-1")
    listed, _, defined = text.partition("[ Parameter Definition ]")
    parameters = {
        name: values.partition("//")[0].split()
        for name, values in re.findall(r"(?m)^\S+ \S+ (\w+)=(.*)$", defined)
    }
    frame = np.dtype(
        [
            ("signal", _TYPES[first.get("dataformat", "int16")], (n_channels,)),
            ("states", np.uint8, (int(first["statevectorlen"]),)),
        ]
    )
    n_samples, rest = divmod(path.stat().st_size - n_bytes, frame.itemsize)
    if n_samples < 1:
        raise InputError(f"{path}: has a header, but no samples. Copy it again.")
    if rest:
        warn(f"{path}: ends inside a sample, so it may be cut short.")

    def per_channel(name: str) -> list[str]:
        count, *values = parameters.get(name, ["0"])
        if count == "{":  # its entries have labels
            count, values = str(values.index("}")), values[values.index("}") + 1 :]
        return values[:n_channels] if int(count) >= n_channels else []

    gains = np.array([_volts(text) for text in per_channel("SourceChGain")])
    zeros = np.array(per_channel("SourceChOffset") or ["0"] * n_channels, dtype=float)
    names = [unquote(name) for name in per_channel("ChannelNames")]
    rate, prefix = _quantity(parameters["SamplingRate"][0])
    sfreq = rate * (1000 if prefix.lower() == "khz" else 1)

    def frames() -> Array:
        return np.memmap(path, frame, "r", n_bytes, (n_samples,))

    def load(picks: Sequence[int], start: int, stop: int) -> Array:
        steps = frames()["signal"][start:stop, list(picks)] - zeros[list(picks)]
        return np.asarray(steps * gains[list(picks)] if len(gains) else steps).T

    def state(n_bits: int, byte: int, bit: int) -> Array:
        spanned = frames()["states"][:, byte : byte + -(-(bit + n_bits) // 8)].astype(np.int64)
        return np.asarray((spanned @ 256 ** np.arange(spanned.shape[1]) >> bit) % 2**n_bits)

    states = {
        name: partial(state, int(n_bits), int(byte), int(bit))
        for name, n_bits, byte, bit in re.findall(r"(?m)^(\w+) (\d+) \d+ (\d+) (\d+)", listed)
    }
    cues = (codes for name in _CUE_STATES if name in states and (codes := states[name]()).any())
    events = events_from_codes(path, next(cues, np.zeros(1)), {}, sfreq, None)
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
    if not (match := _QUANTITY.fullmatch(text)):
        raise ValueError(f"'{text}' in its header is not a number")
    return float(match[1]), match[2]


def _volts(gain: str) -> float:
    """A gain with no unit is in µV per step."""
    value, unit = _quantity(gain)
    if (factor := volts_per(unit.replace("mu", "u") or "uV")) is None:
        raise ValueError(f"the gain '{gain}' is not a voltage")
    return value * factor
