"""Ordinary recording files, as the simulators write them."""

from collections.abc import Mapping, Sequence
from itertools import starmap
from pathlib import Path
from typing import Any

import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.atomic import replacing


def write_mat(path: Path, variables: Mapping[str, Any]) -> None:
    from scipy.io import savemat

    with replacing(path) as scratch:
        savemat(scratch, dict(variables), oned_as="column")


def write_edf(
    path: Path,
    data_uv: Array,
    sfreq: float,
    channels: Sequence[str],
    events: pd.DataFrame | None = None,
) -> None:
    """The data must fill whole seconds."""
    from edfio import Edf, EdfAnnotation, EdfSignal, Recording

    signals = [
        EdfSignal(trace, sfreq, label=name, physical_dimension="uV")
        for name, trace in zip(channels, data_uv, strict=True)
    ]
    notes = None if events is None or events.empty else starmap(EdfAnnotation, events.to_numpy())
    with replacing(path) as scratch:
        edf = Edf(signals, recording=Recording(equipment_code="simulated"), annotations=notes)
        edf.write(scratch)


def write_fif(
    path: Path,
    data: Array,
    sfreq: float,
    channels: Sequence[str],
    events: pd.DataFrame,
    kind: str = "misc",
) -> None:
    import mne

    info = mne.create_info(list(channels), sfreq, kind)
    info["description"] = "simulated"
    raw = mne.io.RawArray(data, info, verbose="error")
    raw.set_annotations(mne.Annotations(events["onset"], events["duration"], events["trial_type"]))
    with replacing(path) as scratch:
        raw.save(scratch, verbose="error")


def write_voltages(
    path: Path, data_uv: Array, sfreq: float, channels: Sequence[str], events: pd.DataFrame
) -> None:
    """As EDF or FIF, by the path's ending."""
    if path.suffix == ".edf":
        write_edf(path, data_uv, sfreq, channels, events)
    else:
        write_fif(path, 1e-6 * data_uv, sfreq, channels, events, "eeg")


def write_tsv(path: Path, frame: pd.DataFrame) -> None:
    with replacing(path) as scratch:
        frame.to_csv(scratch, sep="\t", index=False, na_rep="n/a", float_format="%.10g")
