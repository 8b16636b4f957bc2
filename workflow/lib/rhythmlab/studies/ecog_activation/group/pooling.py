"""A subject's runs of one condition, together."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Array
from rhythmlab.design.units import subjects_of
from rhythmlab.errors import InputError, listing
from rhythmlab.io import recording
from rhythmlab.methods.activation import band_mean, relative_power
from rhythmlab.studies.ecog_activation.params import (
    ACTIVE,
    FEEDBACK,
    FEWEST_ELECTRODES,
    MOVEMENT,
    Pooling,
)

FEWEST_EPOCHS = 2
SUBJECT = {"subject": "As in the sheet; else the recording's id"}
ELECTRODE = {"electrode": "The channel's name"}
CUE = {"trial_type": "The cue; for feedback, the cue that the active target stands for"}
BAND = {"band": "A name from `bands`"}
CONDITION = {"condition": "movement, imagery or feedback"}


class Cue(NamedTuple):
    """A trial type, with masks of its task and rest epochs among all that are pooled."""

    trial_type: str
    is_task: Array
    is_rest: Array


@dataclass(frozen=True)
class Pooled:
    subject: str
    condition: str
    electrodes: list[str]
    """Those that are good in every run."""
    epochs: pd.DataFrame
    """With `recording`, `trial`, `trial_type` and `is_rest`."""
    power: Array
    """Epochs × electrodes × hertz, over its mean across all epochs."""

    def in_band(self, band_hz: tuple[float, float]) -> Array:
        """Epochs × electrodes."""
        return band_mean(self.power, band_hz)

    def cues(self, recording: str | None = None) -> Iterator[Cue]:
        """Each trial type that has enough epochs, in one run if that is named."""
        epochs = self.epochs
        if recording is not None:
            epochs = epochs[epochs["recording"] == recording]
        for trial_type, of_type in epochs.groupby("trial_type"):
            is_task = self.epochs.index.isin(of_type.index[~of_type["is_rest"]])
            is_rest = self.epochs.index.isin(of_type.index[of_type["is_rest"]])
            if min(is_task.sum(), is_rest.sum()) >= FEWEST_EPOCHS:
                yield Cue(trial_type, is_task, is_rest)


def design(sheet: pd.DataFrame) -> pd.DataFrame:
    """The sheet, with every row's subject and condition filled in."""
    return sheet.assign(
        subject=subjects_of(sheet),
        condition=sheet["condition"].str.casefold().replace("", MOVEMENT),
        modality=sheet.get("modality", ""),
        control_electrode=sheet.get("control_electrode", ""),
        control_hz=sheet.get("control_hz", ""),
    )


def pool_subject(analyses: Analyses, runs: pd.DataFrame, settings: Pooling) -> dict[str, Pooled]:
    """By condition, from one subject's rows of the design."""
    pooled = {
        condition: _pool(analyses, of_condition, settings)
        for condition, of_condition in runs.groupby("condition", sort=False)
    }
    if FEEDBACK in pooled:
        pooled[FEEDBACK].epochs["trial_type"] = _feedback_cues(pooled, runs)
    return pooled


def _feedback_cues(pooled: Mapping[str, Pooled], runs: pd.DataFrame) -> pd.Series:
    """For each epoch of feedback, the cue that drove it: the sheet's, or the subject's only one."""
    cues: set[str] = set()
    for condition, of_condition in pooled.items():
        if condition != FEEDBACK:
            cues.update(of_condition.epochs["trial_type"])
    default = min(cues) if len(cues) == 1 else ACTIVE
    stated = runs.set_index("recording")["modality"].str.casefold()
    recordings = pooled[FEEDBACK].epochs["recording"]
    modality = recordings.map(stated).replace("", default)
    if cues and not set(modality) <= cues:
        raise InputError(
            f"{listing(recordings.unique())}: say which of {listing(sorted(cues))} "
            "the feedback was driven by, in a `modality` column of the sheet."
        )
    return modality


def check_bands(analyses: Analyses, bands: Mapping[str, tuple[float, float]]) -> None:
    for analysis in analyses.values():
        about = analysis["about"]
        recording.check_bands(about["path"], about["sfreq"], bands)


def _pool(analyses: Analyses, runs: pd.DataFrame, settings: Pooling) -> Pooled:
    analyses = {name: analyses[name] for name in runs["recording"]}
    good_by_run = [_good_electrodes(analysis["channels"]) for analysis in analyses.values()]
    shared = [name for name in good_by_run[0] if all(name in good for good in good_by_run)]
    units = {analysis["about"]["unit"] for analysis in analyses.values()}
    if len(shared) < FEWEST_ELECTRODES or len(units) > 1:
        raise InputError(
            f"{listing(analyses)}: these runs of one subject and condition differ in their unit or "
            "their electrodes. Make them match, or give them different subjects."
        )

    spectra = []
    for analysis, good in zip(analyses.values(), good_by_run, strict=True):
        columns = [good.index(name) for name in shared]
        spectra.append(analysis["power"][:, columns])
    if settings.normalize == "run" and len(spectra) > 1:
        spectra = [relative_power(of_run) for of_run in spectra]
    n_freqs = min(of_run.shape[2] for of_run in spectra)
    power = np.concatenate([of_run[..., :n_freqs] for of_run in spectra])
    power = relative_power(power)
    epochs = pd.concat(
        [analysis["epochs"].assign(recording=name) for name, analysis in analyses.items()],
        ignore_index=True,
    )
    return Pooled(runs["subject"].iloc[0], runs["condition"].iloc[0], shared, epochs, power)


def _good_electrodes(channels: pd.DataFrame) -> list[str]:
    return list(channels["electrode"][channels["reason"] == ""])
