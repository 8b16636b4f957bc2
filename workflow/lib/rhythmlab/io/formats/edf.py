"""EDF and BDF, whose channels may differ in rate and may lack a unit."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import mne
import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import listing, warn
from rhythmlab.io.formats.mne_formats import from_raw, reading
from rhythmlab.io.read_settings import VOLTS_PER_UNIT, Read
from rhythmlab.io.recording import Continuous

# MNE scales these spellings, and takes anything else for volts.
_KNOWN_TO_MNE = ("V", "mV", "uV", "µV", "\x83\xcaV")
_OTHER_SPELLINGS = {"uv": 1e-6, "µv": 1e-6, "âµv": 1e-6, "microv": 1e-6, "mv": 1e-3, "nv": 1e-9}


def open_edf(path: Path, read: Read) -> Continuous:
    """At the rate that most channels have, or at `read.sfreq` if some channel has that."""
    with reading(path):
        whole = from_raw(mne.io.read_raw(path), path)
        dimensions, rates = _header(path)
    voltages = [_volts_per_step(dimension, read) for dimension in dimensions]
    units = tuple("a.u." if factor is None else "V" for factor in voltages)
    gains = np.array([factor or 1.0 for factor in voltages])
    blank = [name for name, unit in zip(whole.channels, dimensions, strict=True) if not unit]
    if blank and read.unit == "a.u.":
        warn(f"{path}: gives no unit for {listing(blank, 4)}. If they are voltages, set read.unit.")
    sfreq = (
        read.sfreq if read.sfreq in rates else max(set(rates), key=lambda r: (Counter(rates)[r], r))
    )
    assert isinstance(sfreq, float)

    @cache
    def at_rate(rate: float) -> Continuous:
        """MNE would resample the other rates piece by piece, which rings at every piece's edge."""
        if len(set(rates)) == 1:
            return whole
        names = [name for name, own in zip(whole.channels, rates, strict=True) if own == rate]
        with reading(path):
            return from_raw(mne.io.read_raw(path, include=names, exclude_after_unique=True), path)

    @cache
    def resampled(channel: int) -> Array:
        from rhythmlab.methods.resample import resample

        source, name = at_rate(rates[channel]), whole.channels[channel]
        warn(
            f"{path}: {name} was resampled from {source.sfreq:g} to {sfreq:g} Hz, the rate of the "
            "other channels. read.sfreq chooses among the file's rates."
        )
        trace = source.read([source.channels.index(name)], 0, source.n_samples)[0]
        return resample(trace, source.sfreq, sfreq)[0]

    def load(picks: Sequence[int], start: int, stop: int) -> Array:
        main, data = at_rate(sfreq), np.empty((len(picks), stop - start))
        native = [row for row, pick in enumerate(picks) if rates[pick] == sfreq]
        if native:
            data[native] = main.read(
                [main.channels.index(whole.channels[picks[row]]) for row in native], start, stop
            )
        for row in set(range(len(picks))) - set(native):
            data[row] = resampled(picks[row])[start:stop]
        data *= gains[list(picks), None]
        return data

    return replace(
        whole,
        sfreq=at_rate(sfreq).sfreq,
        n_samples=at_rate(sfreq).n_samples,
        units=units,
        read=load,
    )


def _volts_per_step(dimension: str, read: Read) -> float | None:
    """What MNE's values must still be multiplied by; None if they are not voltages."""
    if dimension in _KNOWN_TO_MNE:
        return 1.0
    return _OTHER_SPELLINGS.get(dimension.lower()) if dimension else VOLTS_PER_UNIT.get(read.unit)


def _header(path: Path) -> tuple[list[str], list[float]]:
    """Each signal's unit as written, and its rate. MNE does not expose either."""
    with path.open("rb") as file:
        fixed = file.read(256)
        count = int(fixed[252:256].strip(b"\0"))
        fields = file.read(256 * count).decode("latin-1")
    if fixed[192:197] in (b"EDF+D", b"BDF+D"):
        warn(
            f"{path}: is marked as discontinuous, and its records were joined with no gaps. Mark "
            "any as BAD spans."
        )

    def column(offset: int, width: int) -> list[str]:
        return [fields[offset * count + width * i :][:width].strip("\0 ") for i in range(count)]

    record_s = float(fixed[244:252].strip(b"\0")) or 1.0
    signals = [
        i
        for i, label in enumerate(column(0, 16))
        if label not in ("EDF Annotations", "BDF Annotations")
    ]
    units, samples_per_record = column(96, 8), column(216, 8)
    return [units[i] for i in signals], [int(samples_per_record[i]) / record_s for i in signals]
