"""Tasks that change nothing, maps that are unrelated, and bands with equal ratios."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.open import HeldRow
from rhythmlab.io.tables.events import events_frame
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.scenarios import N_RESAMPLES, Experiment
from rhythmlab.studies.ecog_activation.params import ACTIVE, FEEDBACK, IMAGERY, MOVEMENT, PASSIVE
from rhythmlab.studies.experiments import (
    continuous_row,
    resting_eeg,
    wandering,
    with_small_artefacts,
)

_SFREQ = 100
_BANDS_HZ = {"lfb": (8, 16), "hfb": (32, 44)}
_PARAMS = {
    "bands": _BANDS_HZ,
    "window_s": (0, 1),
    "n_reshuffles": 10_000,
    "n_surrogates": N_RESAMPLES,
    "n_permutations": 999,
}
LAYOUTS_MM = {
    "grid": 10.0 * np.indices((8, 6, 1)).reshape(3, -1).T,
    "shafts": np.indices((8, 3, 2)).reshape(3, -1).T * np.array([3.5, 15, 15]),
    "strip": 10.0 * np.indices((6, 2, 1)).reshape(3, -1).T,
}


def idle(rng: np.random.Generator, *, is_rough: bool = False) -> Experiment:
    """Four subjects, whose glove follows real movement and whose cortex follows nothing."""
    places_mm = LAYOUTS_MM["strip"]
    no_change = {"hand": np.zeros((2, len(places_mm)))}
    rows: list[HeldRow] = []
    for subject, condition in product("abcd", (MOVEMENT, IMAGERY, FEEDBACK, FEEDBACK)):
        n_cues = int(rng.integers(14, 21))
        data, events = _run(no_change, n_cues, rng)
        data = data + np.roll(data, 1, axis=0)  # neighbours share their noise
        if is_rough:
            gain = np.exp(0.3 * wandering(data.shape[1], rng))
            data = with_small_artefacts(data * gain, _SFREQ, rng)
        rows.append(_row(f"{subject}{len(rows)}", subject, condition, data, events, places_mm, rng))
    return Experiment(rows, _PARAMS)


def unrelated_maps(rng: np.random.Generator, *, layout: str, share: float = 0) -> Experiment:
    """One subject's six movements, smooth in the low band and focal in the high.

    `share` of each map's variance is common to all.
    """
    places_mm = LAYOUTS_MM[layout]
    squared_distances = ((places_mm[:, None] - places_mm) ** 2).sum(axis=2)
    variances, axes = np.linalg.eigh(np.exp(-squared_distances / 20**2))
    # Seven smooth random fields in each band: one for all the maps, and one for each.
    fields = rng.standard_normal((7, 2, len(axes))) @ (axes * variances.clip(0) ** 0.5).T
    common, separate = fields[0], fields[1:]
    maps = share**0.5 * common + (1 - share) ** 0.5 * separate
    changes = {
        f"cue{number}": np.array([np.expm1(0.4 * low), high.clip(0) ** 2])
        for number, (low, high) in enumerate(maps)
    }
    data, events = _run(changes, 10, rng)
    return Experiment([_row("a", "a", MOVEMENT, data, events, places_mm, rng)], _PARAMS)


def imagery(rng: np.random.Generator, *, shares: tuple[float, float] = (0.25, 0.25)) -> Experiment:
    """Imagery does these shares of what movement does, in the low band and the high."""
    places_mm = LAYOUTS_MM["strip"]
    distances_mm = np.linalg.norm(places_mm - [20, 3, 0], axis=1)
    # The low band falls over a broad area, and the high band rises in a small one.
    at_focus = np.array([[-0.7], [3]])
    spread_mm = np.array([[25], [9]])
    typical_change = at_focus * np.exp(-0.5 * (distances_mm / spread_mm) ** 2)
    rows = []
    for subject in "abcdefgh":
        moved = typical_change * rng.uniform(0.7, 1.2, (2, 1))
        imagery_shares = np.array(shares)[:, None] * rng.uniform(0.7, 1.3, (2, 1))
        for condition, change in ((MOVEMENT, moved), (IMAGERY, moved * imagery_shares)):
            n_cues = int(rng.integers(20, 31))
            data, events = _run({"hand": change}, n_cues, rng)
            rows.append(_row(subject + condition, subject, condition, data, events, places_mm, rng))
    return Experiment(rows, _PARAMS)


def weak_task(rng: np.random.Generator) -> Experiment:
    """One run whose cue raises power by 40% everywhere, under a gain that drifts."""
    places_mm = LAYOUTS_MM["strip"]
    data, events = _run({"hand": np.full((2, len(places_mm)), 0.4)}, 20, rng)
    data *= np.exp(0.3 * wandering(data.shape[1], rng))
    return Experiment([_row("a", "a", MOVEMENT, data, events, places_mm, rng)], _PARAMS)


def made_up_cues(rng: np.random.Generator, recorded: Sequence[HeldRow]) -> Experiment:
    """One person's EEG at rest, with cues that were never shown."""
    traces = resting_eeg(recorded, _SFREQ)
    subject = rng.integers(len(traces["O1"]))
    start = rng.integers(20 * _SFREQ)
    data = np.array([of_channel[subject, start:] for of_channel in traces.values()])
    events = _cues(rng.permutation(np.repeat(["a", "b", "c", "d"], 16)).tolist())
    return Experiment(
        [continuous_row({"recording": "a"}, data, _SFREQ, list(traces), "eeg", events=events)],
        _PARAMS,
    )


def _cues(labels: list[str]) -> pd.DataFrame:
    """Each lasts a second, and a second of rest follows."""
    return events_frame((2.0 * np.arange(len(labels))).tolist(), [1.0] * len(labels), labels)


def _run(
    changes: Mapping[str, Array], n_each: int, rng: np.random.Generator
) -> tuple[Array, pd.DataFrame]:
    """Electrodes × samples, and the cues.

    `changes` has each cue's relative change in power, as bands × electrodes.
    """
    labels = rng.permutation(np.repeat(list(changes), n_each)).tolist()
    power_by_second = []
    for label in labels:
        in_task = 1 + changes[label]
        at_rest = np.ones_like(in_task)
        power_by_second += [in_task, at_rest]
    gains = np.repeat(np.sqrt(power_by_second).transpose(1, 2, 0), _SFREQ, axis=2)
    shape = gains.shape[1:]
    low = shaped_noise(shape, _SFREQ, lambda hz: np.where(hz < 24, one_over_f(hz), 0), rng)
    high = shaped_noise(shape, _SFREQ, lambda hz: np.where(hz >= 24, one_over_f(hz), 0), rng)
    return gains[0] * low + gains[1] * high, _cues(labels)


def _row(
    name: str,
    subject: str,
    condition: str,
    data: Array,
    events: pd.DataFrame,
    places_mm: Array,
    rng: np.random.Generator,
) -> HeldRow:
    """A run with a glove beside its electrodes. In feedback, targets take the place of the cues."""
    names = [f"G{number}" for number in range(len(data))]
    glove = rng.standard_normal(len(data[0]))
    if condition == MOVEMENT:
        is_cue = np.arange(len(glove)) // _SFREQ % 2 == 0
        glove[is_cue] += 0.3
    if condition == FEEDBACK:
        targets = rng.permutation([ACTIVE, PASSIVE] * len(events)).tolist()
        onsets_s = np.arange(len(targets), dtype=float).tolist()
        is_hit = rng.random(len(targets)) < 0.5
        events = events_frame(onsets_s, [1.0] * len(targets), targets)
        events = events.assign(correct=is_hit.astype(float))
    cells = {
        "recording": name,
        "subject": subject,
        "condition": condition,
        "position_space": "native",
    }
    electrodes = pd.DataFrame(places_mm, names, ["x", "y", "z"]).assign(stimulation="hand")
    return continuous_row(
        cells,
        np.vstack([data, glove]),
        _SFREQ,
        [*names, "glove"],
        "ecog",
        events=events,
        electrodes=electrodes,
    )
