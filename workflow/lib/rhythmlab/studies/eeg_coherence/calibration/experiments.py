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

_LEFT = ("F3", "C3", "P3", "O1")
_RIGHT = ("F4", "C4", "P4", "O2")
_ELECTRODES = (*_LEFT, *_RIGHT)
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
    long_s, short_s = lengths_s
    subject_coherences = rng.beta(6, 6 / level - 6, 2 * _N_EACH)  # whose mean is `level`
    rows = []
    for number, of_subject in enumerate(subject_coherences):
        for cells, is_short in _design(number):
            coherence = min(of_subject * gain if is_short else of_subject, 0.99)
            duration_s = short_s if is_short else long_s
            data = _hemispheres(coherence, duration_s, is_rough, rng)
            channels = (*_ELECTRODES, "EOG") if is_rough else _ELECTRODES
            planted = {"planted": str(coherence)}
            rows.append(continuous_row(cells | planted, data, SFREQ, channels, "eeg"))
    return Experiment(rows, _PARAMS)


def alike(rng: np.random.Generator) -> Experiment:
    """Two long recordings with the same coherence."""
    rows = []
    for number in range(2):
        data = _hemispheres(0.3, 120, False, rng)
        rows.append(continuous_row({"recording": f"s{number}"}, data, SFREQ, _ELECTRODES, "eeg"))
    return Experiment(rows, _PARAMS)


def resting(rng: np.random.Generator, recorded: Sequence[HeldRow]) -> Experiment:
    """Real EEG in random groups, with 60 s and the neighbouring 20 s as the two conditions."""
    traces = resting_eeg(recorded, SFREQ)
    rows = []
    for number, subject in enumerate(rng.permutation(len(traces["F3"]))):
        data = np.array([traces[name][subject] for name in _ELECTRODES])
        # Run backwards at random, so that neither condition always comes first.
        direction = rng.choice([-1, 1])
        data = data[:, ::direction]
        start = rng.integers(70 * SFREQ)
        data = data[:, start:]
        for cells, is_short in _design(number, 5):
            piece = data[:, 60 * SFREQ : 80 * SFREQ] if is_short else data[:, : 60 * SFREQ]
            rows.append(continuous_row(cells, piece, SFREQ, _ELECTRODES, "eeg"))
    return Experiment(rows, _PARAMS)


def _design(number: int, n_each: int = _N_EACH) -> Iterator[tuple[Row, bool]]:
    """A subject's rows of the sheet, and whether each is short."""
    if number < n_each:
        sessions = [("a", "first", False), ("a", "second", True)]
    else:
        sessions = [("b", "first", True)]
    for group, condition, is_short in sessions:
        cells = {"recording": f"s{number}_{condition}", "subject": f"s{number}"}
        yield cells | {"group": group, "condition": condition}, is_short


def _hemispheres(
    coherence: float, duration_s: int, is_rough: bool, rng: np.random.Generator
) -> Array:
    """Each electrode shares a source with its mirror image, so derivations are as coherent.

    With `is_rough` there are also a drifting gain, small artefacts, blinks and a row of EOG.
    """
    n_samples = duration_s * SFREQ
    shared, left, right = shaped_noise((3, len(_LEFT), n_samples), SFREQ, one_over_f, rng)
    shared_weight = coherence**0.25
    unshared_weight = (1 - coherence**0.5) ** 0.5
    data = np.concatenate(shared_weight * shared + unshared_weight * np.array([left, right]))
    if not is_rough:
        return np.asarray(data)

    gain = np.exp(0.2 * wandering(n_samples, rng))
    data = with_small_artefacts(data * gain, SFREQ, rng)
    blink_onsets = rng.binomial(1, 0.3 / SFREQ, (n_samples,))
    blinks = np.convolve(blink_onsets, 30 * np.hanning(80), "same")
    eog = blinks + shaped_noise(blinks.shape, SFREQ, one_over_f, rng)
    blink_field = np.tile([0.3, 0.1, 0.05, 0.02], 2)[:, None]  # from front to back, on each side
    return np.vstack([data + blink_field * blinks, eog])
