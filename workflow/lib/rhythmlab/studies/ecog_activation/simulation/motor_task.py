"""A simulated run of movement, imagery or feedback.

A subject's runs share a grid over motor cortex. The hand's focus is on its top row and the
tongue's on its bottom one, and the low band's decrease spreads along the strip between them.
"""

from dataclasses import dataclass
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
_CUE_S = 3
_LAG_S = 0.3
_GRID_MM = 10.0 * np.array([(column - 3.5, 1.5 - row) for row in range(4) for column in range(8)])
_NAMES = [f"G{number + 1}" for number in range(len(_GRID_MM))]
CHANNELS = [*_NAMES, "EMG"]
_AT_ONCE = 8
# The σ of each band's change around its focus, along the grid's rows and across them.
_HIGH_SPREAD_MM = (7, 7)
_LOW_SPREAD_MM = (14, 40)


@dataclass(frozen=True)
class SimulatedRun:
    data_uv: Array
    """`CHANNELS` × samples."""
    events: pd.DataFrame
    electrodes: pd.DataFrame
    truth: Analysis


def simulate(
    planted: Planted, row: Row, anatomy: np.random.Generator, rng: np.random.Generator
) -> SimulatedRun:
    """The run that this row of the sheet stands for. A subject's runs share their `anatomy`."""
    column = anatomy.integers(3, 5)
    bad = anatomy.choice([0, 7, 24, 31])  # a corner of the grid
    foci = dict(zip(CUES, (column, 24 + column), strict=True))
    positions_mm = _grid_on_cortex(row["hemisphere"], anatomy)
    electrodes = pd.DataFrame(positions_mm, columns=list("xyz")).round(2)
    electrodes.insert(0, "name", _NAMES)
    electrodes["stimulation"] = pd.Series({index: cue for cue, index in foci.items()})

    low_share, high_share = _shares_of_movement(planted, row)
    low_decrease = low_share * planted.low_decrease
    high_increase = high_share * planted.high_increase
    events = _events(planted, row["condition"] == FEEDBACK, high_increase, rng)
    times_s = np.arange(int(events["onset"].iloc[-1] + 2 * _CUE_S) * SFREQ) / SFREQ
    cued = events["trial_type"].replace(ACTIVE, row["modality"])
    during = {cue: _during(events["onset"][cued == cue].to_numpy(), times_s) for cue in CUES}

    data = np.empty((len(CHANNELS), len(times_s)))
    hum = planted.line_uv * np.sin(2 * np.pi * 60 * times_s)
    common = 8 * shaped_noise(times_s.shape, SFREQ, one_over_f, rng)
    # Several electrodes at a time share the work on the densities, and all would fill the memory.
    noises = chain.from_iterable(
        shaped_noise((_AT_ONCE, 2, len(times_s)), SFREQ, _densities, rng) for _ in count()
    )
    for index, place_mm in enumerate(_GRID_MM):
        offsets_mm = {cue: place_mm - _GRID_MM[focus] for cue, focus in foci.items()}
        rise = sum(during[cue] * _gaussian(offsets_mm[cue], _HIGH_SPREAD_MM) for cue in CUES)
        fall = sum(during[cue] * _gaussian(offsets_mm[cue], _LOW_SPREAD_MM) for cue in CUES)
        slow, fast = next(noises)
        slow_gain = np.sqrt(1 - low_decrease * fall)
        fast_gain = np.sqrt(1 + high_increase * rise)
        data[index] = slow * slow_gain + fast * fast_gain
        data[index] += common + anatomy.uniform(0.8, 1.2) * hum
    data[bad] += 800 * rng.standard_normal(len(times_s)) + 20 * hum

    moving = sum(during.values()) if row["condition"] == MOVEMENT else 0
    effort = rng.lognormal(0, 0.2, len(times_s) // SFREQ).repeat(SFREQ)  # anew each second
    emg_uv = 10 + 60 * moving * effort
    data[-1] = emg_uv * rng.standard_normal(len(times_s)) + 3 * hum

    truth = {
        "planted": planted.model_dump(),
        "subject": row["subject"],
        "bad": _NAMES[bad],
        "foci": {cue: _NAMES[index] for cue, index in foci.items()},
    }
    return SimulatedRun(data, events, electrodes, truth)


def _shares_of_movement(planted: Planted, row: Row) -> tuple[float, float]:
    """The run's change in power over movement's, in the low band and the high."""
    if row["condition"] == MOVEMENT:
        return 1.0, 1.0
    if row["condition"] == IMAGERY:
        return planted.imagery_low, planted.imagery_high
    # Feedback starts as imagery, and is learned over the runs. Power can fall by 90% at most.
    progress = (int(row["run"]) - 1) / (N_FEEDBACK_RUNS - 1)
    deepest = min(planted.learned, 0.9 / max(planted.low_decrease, 0.1))
    low = np.interp(progress, [0, 1], [planted.imagery_low, deepest])
    high = np.interp(progress, [0, 1], [planted.imagery_high, planted.learned])
    return float(low), float(high)


def _during(onsets_s: Array, times_s: Array) -> Array:
    """1 while the cortex follows one of these cues, and 0 otherwise."""
    edges_s = np.sort(np.r_[onsets_s, onsets_s + _CUE_S]) + _LAG_S
    return np.searchsorted(edges_s, times_s) % 2


def _gaussian(offset_mm: Array, spread_mm: tuple[float, float]) -> float:
    return float(np.exp(-0.5 * ((offset_mm / spread_mm) ** 2).sum()))


def _densities(freqs_hz: Array) -> Array:
    """Of the slow rhythms, and of the fast broadband activity."""
    slow = 900 * one_over_f(freqs_hz, 1.3) / (1 + (freqs_hz / 42) ** 16)
    fast = 16_000 * one_over_f(freqs_hz, 2) * (1 - 1 / (1 + (freqs_hz / 48) ** 16))
    return np.array([slow, fast])


def _events(
    planted: Planted, is_feedback: bool, separation: float, rng: np.random.Generator
) -> pd.DataFrame:
    """The cues, or the targets. More of those are hit as their `separation` in power grows."""
    kinds = rng.permutation(np.repeat((ACTIVE, PASSIVE) if is_feedback else CUES, planted.n_cues))
    pause_s = 1 if is_feedback else _CUE_S
    onsets_s = 2.0 + np.arange(len(kinds)) * (_CUE_S + pause_s)
    events = events_frame(onsets_s.tolist(), [_CUE_S] * len(kinds), kinds.tolist())
    if not is_feedback:
        return events
    accuracy = 1 - 0.5 * np.exp(-separation)
    return events.assign(correct=(rng.random(len(kinds)) < accuracy).astype(int))


def _grid_on_cortex(hemisphere: str, rng: np.random.Generator) -> Array:
    """A flat grid across the central sulcus, draped over the cortex's convex hull."""
    side = 1 if hemisphere == "right" else -1
    origin = np.array([side * 10, -15, 14])  # inside the hull
    centre = np.array([side * 54, -10, 46]) + rng.normal(0, 2, 3)
    forward = np.array([0, 1, 0])
    up = np.array([-side * 0.6, 0, 0.8])
    rays = centre + _GRID_MM @ np.array([forward, up]) - origin
    planes = ConvexHull(template_cortex(hemisphere)[0] - origin).equations
    normals, distances_mm = planes[:, :3], -planes[:, 3]
    # Each ray is scaled to end on the first of the hull's planes that it meets.
    overshoot = (rays @ normals.T / distances_mm).max(axis=1, keepdims=True)
    return np.asarray(origin + rays / overshoot)
