"""Whether a few epochs carry the coherence of a cortical channel with a muscle, or hide it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.influence import loud_where_used
from rhythmlab.screening.influence import Units, check_many
from rhythmlab.studies.emg_coherence.lab.recording.pair_spectra import Blocks
from rhythmlab.studies.emg_coherence.recording.chain import SignalChain

_LEAST_CHANGE = 0.08


def influential_epochs(
    recording: str, condition: str, chain: SignalChain, blocks: Blocks
) -> Iterator[dict[str, Any]]:
    """In a long recording, the units are blocks of a few epochs."""
    sums = blocks.sums
    onsets_s = chain.kept.sample(blocks.starts) / (chain.sfreq * chain.kept.factor)
    noun = "epochs" if blocks.are_epochs else "blocks of epochs"
    units = Units.in_time(recording, noun, onsets_s.round(1))
    for row, signal in enumerate(chain.cortex):
        # Each is blocks × muscles × frequencies.
        cross = sums.cross[:, row]
        of_cortex = sums.first[:, row].astype(float)
        of_muscles = sums.second[:, row].astype(float)
        n_epochs = sums.n_epochs[:, row]
        pairs = [f"{signal.name} with {muscle.name}" for muscle in chain.muscles]
        yield from check_many(
            [f"the largest |C| of {pair} in {condition}" for pair in pairs],
            units,
            np.stack([of_cortex, of_muscles, cross.real, cross.imag], axis=2),
            _largest_magnitude,
            _LEAST_CHANGE,
            is_used=n_epochs > 0,
            loud=_loud(of_cortex, n_epochs) | _loud(of_muscles, n_epochs),
        )


def _loud(power: Array, n_epochs: Array) -> Array:
    """Blocks × muscles. Each frequency counts alike, whatever its usual power."""
    per_epoch = power / n_epochs.clip(1)[..., None]
    level = np.zeros(n_epochs.shape)
    for muscle in np.flatnonzero(n_epochs.any(axis=0)):
        usual = np.median(per_epoch[n_epochs[:, muscle] > 0, muscle], axis=0)
        level[:, muscle] = (per_epoch[:, muscle] / (usual + np.finfo(float).tiny)).mean(axis=1)
    return loud_where_used(level, n_epochs > 0)


def _largest_magnitude(sums: Array) -> Array:
    of_cortex, of_muscle, real, imaginary = np.moveaxis(sums, -2, 0)
    return np.asarray(np.sqrt(((real**2 + imaginary**2) / (of_cortex * of_muscle)).max(axis=-1)))
