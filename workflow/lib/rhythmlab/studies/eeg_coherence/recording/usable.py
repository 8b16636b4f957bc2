"""Which electrodes and which epochs of a recording can be used."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, tally, warn
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.epochs import EpochGrid, independent_epochs
from rhythmlab.preparation.names import electrode_key, split_label
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.screening.findings import FLAT, NAN, SET_ASIDE, counted_as
from rhythmlab.screening.screened import spoils_too_many
from rhythmlab.studies.eeg_coherence.params import Epoching
from rhythmlab.studies.eeg_coherence.recording.epoch_grid import lay_epochs

FEWEST_INDEPENDENT = 4
UNLABELLED = "unlabelled"
_DEAD = "flat or NaN"


@dataclass(frozen=True)
class Selection:
    channels: dict[str, str]
    """Each usable electrode's channel."""
    eog: list[str]
    references: dict[str, str]
    """What an electrode's label says that it was recorded against."""
    faults: dict[str, str]
    """Why each of the other electrodes is not there."""
    grid: EpochGrid
    dropped: dict[str, Array]
    """By electrode and epoch, why it is left out; empty if it is kept."""

    def why_dropped(self, electrodes: Iterable[str]) -> Array:
        """For each epoch, the first reason of any of these."""
        reasons = np.array([self.dropped[name] for name in electrodes])
        first = (reasons != "").argmax(axis=0)
        return np.asarray(reasons[first, np.arange(reasons.shape[1])])

    def is_kept(self, electrodes: Iterable[str]) -> Array:
        """For each epoch, whether all of these can be used."""
        return np.asarray(self.why_dropped(electrodes) == "")

    @property
    def onsets_s(self) -> Array:
        """Each epoch's start, from the file's first sample."""
        return self.grid.interval_s[0] + self.grid.starts_s


def select_montage(
    prepared: Prepared[Any], electrodes: Sequence[str], row: Row, settings: Epoching
) -> Selection:
    """`electrodes` are all that the montage names, whether or not the file has them."""
    channels = {signal.name: signal.label for signal in prepared.requested["brain"]}
    stated = set(map(electrode_key, settings.electrode_labels))
    references = {
        name: split_label(label)[1]
        for name, label in channels.items()
        if electrode_key(name) not in stated
    }
    absent = {name: "is not in the file" for name in electrodes if name not in channels}
    return select(prepared, channels, row, settings, references, absent)


def select(
    prepared: Prepared[Any],
    channels: Mapping[str, str],
    row: Row,
    settings: Epoching,
    references: Mapping[str, str],
    absent: Mapping[str, str],
) -> Selection:
    """`channels` has each electrode's label. The last two are as in `Selection`."""
    recording = prepared.signals
    grid = lay_epochs(prepared.recording, settings, row)
    starts = to_sample(recording, grid.interval_s[0], grid.starts_s)
    stops = to_sample(recording, grid.interval_s[0], grid.starts_s + settings.epoch_s)

    def dropped(*labels: str) -> Array:
        return np.where(grid.is_labelled, prepared.reasons(starts, stops, labels), UNLABELLED)

    eog = [signal.label for signal in prepared.requested["eye"]]
    recorded = [label for label in channels.values() if label != prepared.reference_electrode]
    # An electrode is not blamed for the epochs that nobody would have used.
    is_open = grid.is_labelled & (counted_as(dropped()) != "n_bad_span")
    is_dead = np.array([counted_as(dropped(label)) == "n_flat_or_nan" for label in recorded + eog])
    is_too_dead = spoils_too_many(is_dead[:, is_open], settings.max_dead_share)
    why_bad = dict.fromkeys(np.array(recorded + eog)[is_too_dead].tolist(), _DEAD)
    for label, reason in prepared.faults.items():
        why_bad[label] = _DEAD if reason in (FLAT, NAN) else reason

    for label in eog:
        if label in why_bad:
            warn(f"{recording.path}: the EOG channel {label} is {why_bad[label]}, and is not used.")
    if all(label in why_bad for label in recorded):
        causes = tally(why_bad[label] for label in recorded)
        raise InputError(f"{recording.path}: no electrode can be used ({causes}). {SET_ASIDE}")
    _check_enough(recording, grid.starts_s, dropped(), settings.epoch_s)

    usable_eog = [label for label in eog if label not in why_bad]
    usable = {name: label for name, label in channels.items() if label not in why_bad}
    bad = {name: f"is {why_bad[label]}" for name, label in channels.items() if label in why_bad}
    return Selection(
        channels=usable,
        eog=usable_eog,
        references=dict(references),
        faults={**absent, **bad},
        grid=grid,
        dropped={name: dropped(label, *usable_eog) for name, label in usable.items()},
    )


def to_sample(recording: Continuous, start_s: float, since_s: Array) -> Array:
    """The samples at these times after `start_s`. The two are rounded apart, to keep one grid."""
    samples = round(start_s * recording.sfreq) + np.rint(since_s * recording.sfreq).astype(int)
    return np.asarray(np.minimum(samples, recording.n_samples))


def _check_enough(recording: Continuous, starts_s: Array, dropped: Array, epoch_s: float) -> None:
    kept_s = starts_s[dropped == ""]
    if independent_epochs(kept_s, epoch_s) < FEWEST_INDEPENDENT:
        raise InputError(
            f"{recording.path}: only {len(kept_s)} of {len(dropped)} epochs are usable "
            f"(left out: {tally(dropped)}), and coherence from so few is near 1 whatever the "
            f"signals. It needs {FEWEST_INDEPENDENT * epoch_s:g} s. {SET_ASIDE}"
        )
