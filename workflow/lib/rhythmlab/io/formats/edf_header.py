"""The header of an EDF or BDF file."""

import math
from dataclasses import dataclass
from pathlib import Path

from rhythmlab.errors import InputError, warn
from rhythmlab.io.limits import MOST_CHANNELS

_BLOCK = 256
_WIDTHS = {
    "label": 16,
    "transducer": 80,
    "unit": 8,
    "physical minimum": 8,
    "physical maximum": 8,
    "digital minimum": 8,
    "digital maximum": 8,
    "filters": 80,
    "samples per record": 8,
}
_AGAIN = "Copy or export it again."


@dataclass(frozen=True)
class Signal:
    label: str
    unit: str
    gain: float
    zero: float
    """The physical value of a stored 0."""
    per_record: int
    offset: int
    """Bytes before it in a record."""

    @property
    def is_annotations(self) -> bool:
        return self.label in ("EDF Annotations", "BDF Annotations")


@dataclass(frozen=True)
class Header:
    path: Path
    signals: list[Signal]
    n_bytes: int
    sample_bytes: int
    record_bytes: int
    n_records: int
    record_s: float
    is_discontinuous: bool


def read_header(path: Path) -> Header:
    with path.open("rb") as file:
        fixed = file.read(_BLOCK).decode("latin-1")
        if len(fixed) < _BLOCK or fixed[0] not in "0\xff":
            raise InputError(f"{path}: does not start as an EDF or BDF file does. {_AGAIN}")
        count = _whole(path, "number of signals", fixed[252:], 1, MOST_CHANNELS)
        described = file.read(_BLOCK * count).decode("latin-1")
    if len(described) < _BLOCK * count:
        raise InputError(f"{path}: is cut short inside its header. {_AGAIN}")
    sample_bytes = 3 if fixed[0] == "\xff" else 2
    record_bytes = 0
    signals = []
    for number in range(count):
        signals.append(_signal(path, _fields(described, number, count), offset=record_bytes))
        record_bytes += signals[-1].per_record * sample_bytes
    n_bytes = _BLOCK * (count + 1)
    record_s = _number(path, "length of a record", fixed[244:252])
    if not 1e-6 <= record_s <= 1e6 and not all(signal.is_annotations for signal in signals):
        if record_s:
            raise InputError(f"{path}: its header gives records of {record_s:g} s. {_AGAIN}")
        warn(f"{path}: its header gives records of 0 s, which were taken as 1 s. Check its rate.")
    n_records = _count_records(path, fixed[236:244], path.stat().st_size - n_bytes, record_bytes)
    return Header(
        path=path,
        signals=signals,
        n_bytes=n_bytes,
        sample_bytes=sample_bytes,
        record_bytes=record_bytes,
        n_records=n_records,
        record_s=record_s or 1,
        is_discontinuous=fixed[192:197] in ("EDF+D", "BDF+D"),
    )


def _fields(described: str, number: int, count: int) -> dict[str, str]:
    """Those of one of the `count` signals. The header has all labels, then all transducers, etc."""
    fields = {}
    field_start = 0
    for name, width in _WIDTHS.items():
        start = field_start + width * number
        fields[name] = described[start : start + width].partition("\0")[0].strip()
        field_start += width * count
    return fields


def _signal(path: Path, fields: dict[str, str], offset: int) -> Signal:
    label = fields["label"]
    per_record = _whole(path, "samples per record", fields["samples per record"], 1, 10**8)
    plain = Signal(label, "a.u.", 1, 0, per_record, offset)
    if plain.is_annotations:
        return plain
    low, high, least, most = (
        _number(path, f"{name} of {label}", fields[name])
        for name in ("physical minimum", "physical maximum", "digital minimum", "digital maximum")
    )
    if low == high or least == most:
        warn(f"{path}: {label} has an empty range in the header, so it stays in stored steps.")
        return plain
    gain = (high - low) / (most - least)
    return Signal(label, fields["unit"], gain, low - least * gain, per_record, offset)


def _count_records(path: Path, field: str, data_bytes: int, record_bytes: int) -> int:
    """A recorder writes −1 until it closes the file."""
    stated = _whole(path, "number of records", field, -1, 10**8)
    stored, rest = divmod(data_bytes, record_bytes)
    if not stored or stated not in (-1, stored):
        raise InputError(
            f"{path}: holds {stored} records, and its header says {stated}, so it may be cut "
            f"short. {_AGAIN}"
        )
    if stated == -1 and rest:
        warn(f"{path}: was never closed, and its last record is partial. That one was left out.")
    return stored


def _number(path: Path, name: str, field: str) -> float:
    try:
        value = float(field.partition("\0")[0].replace(",", "."))
    except ValueError:
        value = math.nan
    if not (value == 0 or 1e-30 < abs(value) < 1e30):
        raise InputError(f"{path}: the {name} in its header is {field.strip()!r}. {_AGAIN}")
    return value


def _whole(path: Path, name: str, field: str, least: int, most: int) -> int:
    value = _number(path, name, field)
    if not (value.is_integer() and least <= value <= most):
        raise InputError(
            f"{path}: the {name} in its header is {value:g}, but it must be a whole number from "
            f"{least} to {most}. {_AGAIN}"
        )
    return int(value)
