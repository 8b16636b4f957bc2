"""Groups and conditions whose coherence is the same, unless a difference is planted."""

from collections.abc import Iterator, Sequence

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.io.open import HeldRow
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.scenarios import N_RESAMPLES, Experiment
from rhythmlab.studies.eeg_coherence.params import SFREQ
from rhythmlab.studies.experiments import (
    continuous_row,
    resting_eeg,
    wandering,
    with_small_artefacts,
)

_LEFT, _RIGHT = ("F3", "C3", "P3", "O1"), ("F4", "C4", "P4", "O2")
_PARAMS = {
    "pairs": ["F4-C4--F3-C3", "P4-O2--P3-O1"],
    "bands": {f"from_{low}": (low, low + 2) for low in range(3, 21, 3)},
    "n_permutations": N_RESAMPLES,
}
_N_EACH = 8


def cohort(
    rng: np.random.Generator,
    *,
    level: float,
    lengths_s: tuple[int, int],
    is_rough: bool = False,
    gain: float = 1,
) -> Experiment:
    """Some subjects in a long and a short condition, and as many others who are short.

    That gives one paired contrast and one of groups, each between unequal lengths. `gain` scales
    the coherence of the short recordings.
    """
    rows = []
    for number, true in enumerate(rng.beta(6, 6 / level - 6, 2 * _N_EACH)):
        for cells, is_short in _design(number):
            own = min(true * (gain if is_short else 1), 0.99)
            data = _hemispheres(own, lengths_s[is_short], is_rough, rng)
            channels = (*_LEFT, *_RIGHT, "EOG")[: len(data)]
            rows.append(continuous_row(cells | {"planted": str(own)}, data, SFREQ, channels, "eeg"))
    return Experiment(rows, _PARAMS)


def alike(rng: np.random.Generator) -> Experiment:
    data = (_hemispheres(0.3, 120, False, rng) for _ in range(2))
    rows = [
        continuous_row({"recording": f"s{n}"}, own, SFREQ, (*_LEFT, *_RIGHT), "eeg")
        for n, own in enumerate(data)
    ]
    return Experiment(rows, _PARAMS)


def resting(rng: np.random.Generator, recorded: Sequence[HeldRow]) -> Experiment:
    traces, rows = resting_eeg(recorded, SFREQ), []
    for number, subject in enumerate(rng.permutation(len(traces["F3"]))):
        data = np.array([traces[name][subject] for name in (*_LEFT, *_RIGHT)])[
            :, :: rng.choice([-1, 1])
        ]
        data = data[:, rng.integers(70 * SFREQ) :]
        for cells, is_short in _design(number, 5):
            piece = data[:, 60 * SFREQ : 80 * SFREQ] if is_short else data[:, : 60 * SFREQ]
            rows.append(continuous_row(cells, piece, SFREQ, (*_LEFT, *_RIGHT), "eeg"))
    return Experiment(rows, _PARAMS)


def _design(number: int, n_each: int = _N_EACH) -> Iterator[tuple[Row, bool]]:
    """A subject's rows of the sheet, and whether each is short."""
    sessions = (
        [("a", "first", False), ("a", "second", True)]
        if number < n_each
        else [("b", "first", True)]
    )
    for group, condition, is_short in sessions:
        cells = {"recording": f"s{number}_{condition}", "subject": f"s{number}"}
        yield cells | {"group": group, "condition": condition}, is_short


def _hemispheres(true: float, duration_s: int, is_rough: bool, rng: np.random.Generator) -> Array:
    """Each electrode shares a source with its mirror image, so derivations are as coherent."""
    shared, *own = shaped_noise((3, len(_LEFT), duration_s * SFREQ), SFREQ, one_over_f, rng)
    data = np.concatenate(true**0.25 * shared + (1 - true**0.5) ** 0.5 * np.array(own))
    if not is_rough:
        return np.asarray(data)
    data = with_small_artefacts(data * np.exp(0.2 * wandering(data.shape[1], rng)), SFREQ, rng)
    blinks = np.convolve(
        rng.binomial(1, 0.3 / SFREQ, (data.shape[1],)), 30 * np.hanning(80), "same"
    )
    eog = blinks + shaped_noise(blinks.shape, SFREQ, one_over_f, rng)
    return np.vstack([data + np.tile([0.3, 0.1, 0.05, 0.02], 2)[:, None] * blinks, eog])
