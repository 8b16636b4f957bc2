"""A subject's runs of one condition, together."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Array
from rhythmlab.design.units import subjects_of
from rhythmlab.errors import InputError, listing
from rhythmlab.io import recording
from rhythmlab.methods.activation import band_mean, relative_power
from rhythmlab.studies.ecog_activation.params import ACTIVE, FEEDBACK, MOVEMENT, Pooling
from rhythmlab.studies.ecog_activation.recording.channels import FEWEST_ELECTRODES

FEWEST_EPOCHS = 2
SUBJECT = {"subject": "As in the sheet; else the recording's id"}
ELECTRODE = {"electrode": "The channel's name"}
CUE = {"trial_type": "The cue; for feedback, the cue that the active target stands for"}
BAND = {"band": "A name from `bands`"}
CONDITION = {"condition": "movement, imagery or feedback"}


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

    def cues(self, recording: str | None = None) -> Iterator[tuple[str, Array, Array]]:
        """Each trial type that has enough epochs, with masks of its task and rest epochs."""
        epochs = (
            self.epochs if recording is None else self.epochs[self.epochs["recording"] == recording]
        )
        for trial_type, own in epochs.groupby("trial_type"):
            task, rest = (
                self.epochs.index.isin(own.index[own["is_rest"] == flag]) for flag in (False, True)
            )
            if min(task.sum(), rest.sum()) >= FEWEST_EPOCHS:
                yield trial_type, task, rest


def design(sheet: pd.DataFrame) -> pd.DataFrame:
    """The sheet, with every row's subject and condition filled in."""
    return sheet.assign(
        subject=subjects_of(sheet),
        condition=sheet["condition"].str.casefold().replace("", MOVEMENT),
        **{
            column: sheet.get(column, "")
            for column in ("modality", "control_electrode", "control_hz")
        },
    )


def pool_subject(analyses: Analyses, runs: pd.DataFrame, settings: Pooling) -> dict[str, Pooled]:
    """By condition, from one subject's rows of the design."""
    pooled = {
        name: _pool(analyses, own, settings) for name, own in runs.groupby("condition", sort=False)
    }
    if FEEDBACK in pooled:
        cues = {
            t for name, own in pooled.items() if name != FEEDBACK for t in own.epochs["trial_type"]
        }
        stated = runs.set_index("recording")["modality"].str.casefold()
        epochs = pooled[FEEDBACK].epochs
        modality = (
            epochs["recording"].map(stated).replace("", min(cues) if len(cues) == 1 else ACTIVE)
        )
        if cues and not set(modality) <= cues:
            raise InputError(
                f"{listing(epochs['recording'].unique())}: say which of {listing(sorted(cues))} "
                "the feedback was driven by, in a `modality` column of the sheet."
            )
        epochs["trial_type"] = modality
    return pooled


def check_bands(analyses: Analyses, bands: Mapping[str, tuple[float, float]]) -> None:
    for analysis in analyses.values():
        about = analysis["about"]
        recording.check_bands(about["path"], about["sfreq"], bands)


def _pool(analyses: Analyses, runs: pd.DataFrame, settings: Pooling) -> Pooled:
    analyses = {name: analyses[name] for name in runs["recording"]}
    good = [
        a["channels"]["electrode"][a["channels"]["reason"] == ""].tolist()
        for a in analyses.values()
    ]
    shared = [name for name in good[0] if all(name in names for names in good)]
    if len(shared) < FEWEST_ELECTRODES or len({a["about"]["unit"] for a in analyses.values()}) > 1:
        raise InputError(
            f"{listing(analyses)}: these runs of one subject and condition differ in their unit or "
            "their electrodes. Make them match, or give them different subjects."
        )
    parts = [
        a["power"][:, [names.index(n) for n in shared]]
        for a, names in zip(analyses.values(), good, strict=True)
    ]
    if settings.normalize == "run" and len(parts) > 1:
        parts = [relative_power(part) for part in parts]
    power = np.concatenate([part[..., : min(p.shape[2] for p in parts)] for part in parts])
    power = relative_power(power)
    epochs = pd.concat(
        [a["epochs"].assign(recording=name) for name, a in analyses.items()], ignore_index=True
    )
    return Pooled(runs["subject"].iloc[0], runs["condition"].iloc[0], shared, epochs, power)
