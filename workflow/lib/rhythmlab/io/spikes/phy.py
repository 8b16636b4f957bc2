"""The folder that Kilosort writes and Phy curates."""

import re
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, warn
from rhythmlab.io.formats.catalogue import FORMATS, format_of
from rhythmlab.io.formats.library_errors import reading
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous
from rhythmlab.io.spikes.curation import kept_units
from rhythmlab.io.tables.text_table import decode, read_text_table

_SAME_CLOCK = 1e-4
"""A sorter is told the nominal rate, which is this close to the true one."""
_SLACK_S = 1.0
_NEUROPIXELS_FILE_CHANNELS = 385


def phy_files(folder: Path) -> list[Path]:
    """Those that curation changes."""
    return sorted([*folder.glob("spike_clusters.npy"), *folder.glob("cluster_*.tsv")])


def read_phy(
    folder: Path, recording: Continuous, read: Read
) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """The spikes, with each unit on its largest channel, and the channels' positions in mm.

    The sorted file must hold the recording's channels in order, and start at its first sample.
    """
    for name in ("spike_times.npy", "params.py"):
        if not (folder / name).exists():
            raise InputError(
                f"{folder}: has no {name}. Give the folder that Kilosort or Phy wrote."
            )

    params = _params(folder / "params.py")
    names = np.array(_channel_names(folder, params, recording, read))
    with reading(folder):
        templates = _array(folder, "spike_templates").ravel()
        is_curated = _has(folder, "spike_clusters")
        clusters = _array(folder, "spike_clusters").ravel() if is_curated else templates
        rows = _array(folder, "channel_map").ravel()
        largest = _largest_channels(folder, len(rows))
        # A merged or split cluster lies where most of its spikes' templates do.
        counts = pd.DataFrame({"unit": clusters, "row": rows[largest[templates]]}).value_counts()
        commonest = counts.reset_index().drop_duplicates("unit")
        row_of_unit = commonest.set_index("unit")["row"].sort_index()

        label_of_unit = _labels(folder)
        labels = [label_of_unit.get(str(unit), "") for unit in row_of_unit.index]
        kept = row_of_unit.index[kept_units(folder, labels, read)]
        is_kept = np.isin(clusters, kept)
        electrodes = names[row_of_unit[clusters[is_kept]]]
        samples = _array(folder, "spike_times").ravel()[is_kept]
        spikes = pd.DataFrame(
            {
                "electrode": electrodes,
                "unit": clusters[is_kept].astype(str),
                "time": samples / _rate_hz(folder, params, recording),
            }
        )
        positions = None
        if _has(folder, "channel_positions"):
            positions_mm = _array(folder, "channel_positions")[:, :2] / 1e3
            positions = pd.DataFrame(positions_mm, index=names[rows], columns=["x", "y"])
    if spikes["time"].max() > recording.duration_s + _SLACK_S:
        raise InputError(
            f"{folder}: has spikes until {spikes['time'].max():.0f} s, but {recording.path} lasts "
            f"{recording.duration_s:.0f} s. If several sessions were sorted together, give each "
            "its own spikes table."
        )
    return spikes, None if positions is None else positions.assign(z=0.0)


def _array(folder: Path, name: str) -> Array:
    return np.asarray(np.load(folder / f"{name}.npy", allow_pickle=False))


def _has(folder: Path, name: str) -> bool:
    return (folder / f"{name}.npy").exists()


def _largest_channels(folder: Path, n_channels: int) -> Array:
    """For each template, the place in the channel map at which it is largest."""
    shapes = _array(folder, "templates")  # templates × samples × channels
    if _has(folder, "whitening_mat_inv") and shapes.shape[2] == n_channels:
        shapes = shapes @ _array(folder, "whitening_mat_inv").astype(shapes.dtype)
    largest = np.nan_to_num(np.ptp(shapes, axis=1)).argmax(axis=1)
    if _has(folder, "template_ind"):  # the templates are stored sparsely
        largest = _array(folder, "template_ind")[np.arange(len(largest)), largest].astype(int)
    return np.asarray(largest)


def _params(path: Path) -> dict[str, float]:
    """The numbers in params.py. The file is Python, but it is never run."""
    numbers = {}
    for name, text in re.findall(r"(?m)^(\w+)\s*=(.{1,1000})$", decode(path, path.read_bytes())):
        with suppress(ValueError):
            numbers[name] = float(text.partition("#")[0])
    for name in ("sample_rate", "n_channels_dat"):
        if not 0 < numbers.get(name, 0) < np.inf:
            raise InputError(f"{path}: has no number for {name}. Add it.")
    return numbers


def _channel_names(
    folder: Path, params: dict[str, float], recording: Continuous, read: Read
) -> tuple[str, ...]:
    names = read.spike_electrodes or recording.channels
    count = params["n_channels_dat"]
    is_spikeglx = (
        format_of(recording.path) is FORMATS["SpikeGLX"] or count == _NEUROPIXELS_FILE_CHANNELS
    )
    allowed_extra = (0, 1) if is_spikeglx else (0,)  # it adds a channel for its sync pulse
    if count - len(names) not in allowed_extra:
        raise InputError(
            f"{folder}: was sorted from {count:g} channels, and {recording.path} has {len(names)}. "
            "List the sorted file's channels, in order, in read.spike_electrodes."
        )
    return names


def _rate_hz(folder: Path, params: dict[str, float], recording: Continuous) -> float:
    """A multiple of the recording's own rate where it nearly is one, so that the two cannot
    drift."""
    stated = float(params["sample_rate"])
    multiple = round(stated / recording.sfreq) * recording.sfreq
    if abs(multiple / stated - 1) < _SAME_CLOCK:
        return multiple
    warn(
        f"{folder}: was sorted at {stated:g} Hz, which is no multiple of the recording's "
        f"{recording.sfreq:g} Hz. If the two have different clocks, the spikes will drift."
    )
    return stated


def _labels(folder: Path) -> dict[str, str]:
    """Phy's labels take the place of Kilosort's."""
    labels: dict[str, str] = {}
    for name in ("cluster_KSLabel.tsv", "cluster_groups.csv", "cluster_group.tsv"):
        if (folder / name).exists():
            table = read_text_table(folder / name, ["cluster_id"], ["group", "kslabel"])
            cells = table.columns.get("group") or table.columns.get("kslabel") or []
            pairs = zip(table.columns["cluster_id"], cells, strict=False)
            labels |= {unit: label for unit, label in pairs if label}
    return labels
