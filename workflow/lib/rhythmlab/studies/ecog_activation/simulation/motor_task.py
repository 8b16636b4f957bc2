"""A simulated run of movement, imagery or feedback.

A subject's runs share a grid over motor cortex. The hand's focus is on its top row and the
tongue's on its bottom one, and the low band's decrease spreads along the strip between them.
"""

from itertools import chain, count

import numpy as np
import pandas as pd
from scipy.spatial import ConvexHull

from rhythmlab.arrays import Analysis, Array
from rhythmlab.io.cortex import template_cortex
from rhythmlab.io.tables.events import events_frame
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.studies.ecog_activation.params import ACTIVE, FEEDBACK, IMAGERY, MOVEMENT, PASSIVE
from rhythmlab.studies.ecog_activation.simulation.settings import CUES, N_FEEDBACK_RUNS, Planted

SFREQ = 1000
_CUE_S, _LAG_S = 3, 0.3
_GRID_MM = 10.0 * np.array([(column - 3.5, 1.5 - row) for row in range(4) for column in range(8)])
_NAMES = [f"G{number + 1}" for number in range(len(_GRID_MM))]
CHANNELS = [*_NAMES, "EMG"]
_AT_ONCE = 8


def simulate(
    planted: Planted, row: Row, anatomy: np.random.Generator, rng: np.random.Generator
) -> tuple[Array, pd.DataFrame, pd.DataFrame, Analysis]:
    """`CHANNELS` × samples in µV, events, electrodes and the truth. Runs share their `anatomy`."""
    column, bad = anatomy.integers(3, 5), anatomy.choice([0, 7, 24, 31])
    foci = dict(zip(CUES, (column, 24 + column), strict=True))
    electrodes = pd.DataFrame(
        _grid_on_cortex(row["hemisphere"], anatomy), columns=list("xyz")
    ).round(2)
    electrodes.insert(0, "name", _NAMES)
    electrodes["stimulation"] = pd.Series({index: cue for cue, index in foci.items()})

    high, low = {MOVEMENT: (1.0, 1.0), IMAGERY: (planted.imagery_high, planted.imagery_low)}.get(
        row["condition"], (0, 0)
    )
    if row["condition"] == FEEDBACK:
        progress = (int(row["run"]) - 1) / (N_FEEDBACK_RUNS - 1)
        high = np.interp(progress, [0, 1], [planted.imagery_high, planted.learned])
        deepest = min(planted.learned, 0.9 / max(planted.low_decrease, 0.1))
        low = np.interp(progress, [0, 1], [planted.imagery_low, deepest])
    events = _events(planted, row["condition"] == FEEDBACK, high * planted.high_increase, rng)
    times_s = np.arange(int(events["onset"].iloc[-1] + 2 * _CUE_S) * SFREQ) / SFREQ
    during = {}
    for cue in CUES:
        onsets_s = events["onset"][
            events["trial_type"].replace(ACTIVE, row["modality"]) == cue
        ].to_numpy()
        edges_s = np.sort(np.r_[onsets_s, onsets_s + _CUE_S]) + _LAG_S
        during[cue] = np.searchsorted(edges_s, times_s) % 2

    data = np.empty((len(_NAMES) + 1, len(times_s)))
    hum = planted.line_uv * np.sin(2 * np.pi * 60 * times_s)
    common = 8 * shaped_noise(times_s.shape, SFREQ, one_over_f, rng)
    # Several electrodes at a time share the work on the densities, and all would fill the memory.
    noises = chain.from_iterable(
        shaped_noise((_AT_ONCE, 2, len(times_s)), SFREQ, _densities, rng) for _ in count()
    )
    for index, place_mm in enumerate(_GRID_MM):
        offsets = {cue: place_mm - _GRID_MM[focus] for cue, focus in foci.items()}
        rise = sum(during[cue] * np.exp(-0.5 * ((o / 7) ** 2).sum()) for cue, o in offsets.items())
        fall = sum(
            during[cue] * np.exp(-0.5 * ((o / [14, 40]) ** 2).sum()) for cue, o in offsets.items()
        )
        slow, fast = next(noises)
        data[index] = slow * np.sqrt(1 - low * planted.low_decrease * fall) + fast * np.sqrt(
            1 + high * planted.high_increase * rise
        )
        data[index] += common + anatomy.uniform(0.8, 1.2) * hum
    data[bad] += 800 * rng.standard_normal(len(times_s)) + 20 * hum
    moving = (row["condition"] == MOVEMENT) * sum(during.values())
    data[-1] = (
        10 + 60 * moving * rng.lognormal(0, 0.2, len(times_s) // SFREQ).repeat(SFREQ)
    ) * rng.standard_normal(len(times_s)) + 3 * hum

    sites = {cue: _NAMES[index] for cue, index in foci.items()}
    truth = {"planted": planted.model_dump(), "subject": row["subject"], "bad": _NAMES[bad]}
    return data, events, electrodes, truth | {"foci": sites}


def _densities(freqs_hz: Array) -> Array:
    """Of the slow rhythms, and of the fast broadband activity."""
    slow = 900 * one_over_f(freqs_hz, 1.3) / (1 + (freqs_hz / 42) ** 16)
    fast = 16_000 * one_over_f(freqs_hz, 2) * (1 - 1 / (1 + (freqs_hz / 48) ** 16))
    return np.array([slow, fast])


def _events(
    planted: Planted, is_feedback: bool, separation: float, rng: np.random.Generator
) -> pd.DataFrame:
    kinds = rng.permutation(np.repeat((ACTIVE, PASSIVE) if is_feedback else CUES, planted.n_cues))
    onsets_s = 2.0 + np.arange(len(kinds)) * (_CUE_S + (1 if is_feedback else _CUE_S))
    events = events_frame(onsets_s.tolist(), [_CUE_S] * len(kinds), kinds.tolist())
    accuracy = 1 - 0.5 * np.exp(-separation)
    return (
        events.assign(correct=(rng.random(len(kinds)) < accuracy).astype(int))
        if is_feedback
        else events
    )


def _grid_on_cortex(hemisphere: str, rng: np.random.Generator) -> Array:
    """A flat grid across the central sulcus, draped over the cortex's convex hull."""
    side = 1 if hemisphere == "right" else -1
    origin = np.array([side * 10, -15, 14])  # inside the hull
    centre = np.array([side * 54, -10, 46]) + rng.normal(0, 2, 3)
    forward, up = np.array([0, 1, 0]), np.array([-side * 0.6, 0, 0.8])
    rays = centre + _GRID_MM @ np.array([forward, up]) - origin
    planes = ConvexHull(template_cortex(hemisphere)[0] - origin).equations
    return np.asarray(
        origin + rays / (rays @ planes[:, :3].T / -planes[:, 3]).max(axis=1, keepdims=True)
    )
