"""What a file holds, and the `read:` block that it seems to need."""

import textwrap
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from rhythmlab.cli.guess_read import label_count, read_block
from rhythmlab.errors import InputError, listing
from rhythmlab.io.formats.catalogue import ARRAYS, TEXT, format_of
from rhythmlab.io.formats.fieldtrip import fieldtrip_structs, find_struct
from rhythmlab.io.formats.stored_array import StoredArray
from rhythmlab.io.formats.variables import load_variables
from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous, Trials


def describe(path: Path) -> str:
    if not path.exists():
        raise InputError(f"{path}: does not exist. Check the path.")
    variables = load_variables(path) if format_of(path) in (ARRAYS, TEXT) else {}
    is_fieldtrip = (
        len(fieldtrip_structs(variables)) < 2 and find_struct(path, variables, Read()) is not None
    )
    if not variables or is_fieldtrip:
        lines = _recording_lines(open_recording({"path": str(path)}, Read()))
        return "\n".join(
            [str(path), *lines, "", "It describes itself, so it needs no `read:` block."]
        )
    width = max(map(len, variables), default=0)
    lines = [f"  {name:{width}}  {_summary(value)}" for name, value in variables.items()]
    return "\n".join(
        [str(path), *lines, "", "A guess, to check and complete:", *read_block(variables)]
    )


def _summary(value: Any) -> str:
    if isinstance(value, np.ndarray | StoredArray) and value.shape:
        text = f"{' × '.join(map(str, value.shape))} {value.dtype}"
    elif isinstance(value, list):
        text = f"{len(value)} cells"
    else:
        text = textwrap.shorten(repr(value), 60)
    if label_count(value):
        counts = Counter(np.ravel(value).tolist())
        text += f"; values: {listing(f'{label} ({n})' for label, n in counts.items())}"
    return text


def _recording_lines(recording: Continuous | Trials) -> list[str]:
    facts = {"rate": f"{recording.sfreq:g} Hz"}
    if isinstance(recording, Continuous):
        facts["length"] = f"{recording.duration_s:g} s"
        labels = recording.events["trial_type"].replace("", "unlabelled").tolist()
        extra = [
            name for name in recording.events if name not in ("onset", "duration", "trial_type")
        ]
        if extra:
            facts["columns"] = listing(extra, 40)
        if recording.rates_hz:
            counts = sorted(Counter(recording.rates_hz).items(), reverse=True)
            facts["rate"] = listing(f"{count} at {rate:g} Hz" for rate, count in counts)
        kinds = zip(recording.channels, recording.kinds, strict=True)
        triggers = [name for name, kind in kinds if kind == "stim"]
        if coded := [*triggers, *recording.states]:
            facts["codes in"] = f"{listing(coded, 40)} (for read.codes)"
    else:
        facts["trials"] = (
            f"{len(recording.data)} of {recording.data.shape[2]} samples, from {recording.tmin:g} s"
        )
        labels = list(recording.labels or ())
        if recording.described.size:
            facts["columns"] = listing(recording.described.columns, 40)
    facts["channels"] = f"{len(recording.channels)}: {listing(recording.channels, 300)}"
    types = Counter(zip(recording.kinds, recording.units, strict=True))
    facts["types"] = listing(f"{n} {kind} in {unit}" for (kind, unit), n in types.items())
    facts["marked bad"] = listing(sorted(recording.bad_channels))
    facts["events"] = listing(
        (f"{label} ({count})" for label, count in Counter(labels).items()), 40
    )
    if recording.spikes is not None:
        facts["spikes"] = listing(
            f"{name} ({n})" for name, n in Counter(recording.spikes["electrode"]).items()
        )
    if recording.electrodes is not None:
        facts["positions"] = f"{recording.electrodes['x'].count()} electrodes"
    return [
        textwrap.fill(text, 100, initial_indent=f"  {name:11}", subsequent_indent=" " * 13)
        for name, text in facts.items()
    ]
