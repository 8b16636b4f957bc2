"""Stretches that are far larger than a channel's usual signal, in a way that physiology is not."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import binary_dilation, binary_opening, maximum_filter1d

from rhythmlab.arrays import Array
from rhythmlab.methods.stretches import runs
from rhythmlab.screening.findings import ALL_CHANNELS, FLAT, Finding
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.settings import Screen
from rhythmlab.screening.survey import FAST, MIDDLE, SLOW, Survey

_STOPBAND = 1e-3
"""A band with under this share of the middle one's power was filtered out, and is no yardstick."""
_RHYTHM_LEAD = 1.5
BURST_ALLOWANCE, NOISE_AMONG_BURSTS = 4, 0.6
WIDESPREAD, _FEWEST_WIDESPREAD = 0.7, 3
_BODY, _TAIL, _TAIL_WINDOWS = 0.7, 0.4, 4
_EYE_ALLOWANCE = 0.5
_FEWEST_EVENTS = 10
_QUIET, _QUIET_WINDOWS = 0.1, 4


@dataclass(frozen=True)
class Sizes:
    """Channels × windows."""

    size: Array
    """The amplitude over the usual one."""
    score: Array
    """Over 1 for an artefact."""
    is_fast: Array


def analysed_bands(found: Survey, rules: ScreeningRules) -> Array:
    return np.asarray(
        (found.edges_hz[:-1] < rules.band_hz[1] / 1.2) & (found.edges_hz[1:] > rules.band_hz[0])
    )


def measure(found: Survey, rules: ScreeningRules, settings: Screen, onsets: Array) -> Sizes:
    """`onsets` are the events' samples, whatever their labels."""
    usual, limit_ratio = found.usual, settings.artefact_ratio or np.inf
    roles = [rules.roles[name] for name in found.names]
    size, score = np.zeros((2, *found.power.shape[:2]), dtype=np.float32)
    is_fast = np.zeros(size.shape, dtype=bool)
    # A window at a segment's end holds its samples twice.
    is_mirrored = found.windows[:, 2] - found.windows[:, 0] < 1.5 * found.hop
    eyes = found.slow_bins[[role == "eye" for role in roles]]
    for row, role in enumerate(roles):
        if role in ("envelope", "part") or not usual[row].sum() > 0:
            continue
        power = np.nan_to_num(found.power[row])
        if role == "brain" and len(eyes):
            power[:, SLOW] = np.minimum(
                power[:, SLOW], _beyond_the_eyes(found.slow_bins[row], eyes)
            )
        power[is_mirrored] /= 2
        slow, middle, fast = _ratios(found, row, power, usual[row], rules)
        is_fast[row], limit = fast > np.maximum(slow, middle), np.array(limit_ratio)
        if role == "muscle":  # A burst is broad, and a pop or a jump is mostly slow.
            is_slow = power[:, : MIDDLE + 1].sum(axis=1) > 10 * power[:, FAST].sum(axis=1)
            size[row] = np.where(is_slow & (slow > fast), np.minimum(slow, 2 * fast), 0)
        elif role == "eye":  # Blinks and saccades are slow.
            size[row] = fast / 2
        else:
            size[row] = np.max([slow * analysed_bands(found, rules)[SLOW], middle, fast], axis=0)
            # A burst's flanks belong to it.
            is_rhythm = maximum_filter1d(middle, 3) > _RHYTHM_LEAD * np.maximum(slow, fast)
            of_rhythm = settings.rhythm_ratio * (BURST_ALLOWANCE if rules.bursts_hz else 1)
            limit = np.where(is_rhythm, max(of_rhythm, limit_ratio), limit_ratio)
        score[row] = size[row] / limit
        if role == "brain" and rules.bursts_hz:  # A little broadband noise is enough to fake them.
            score[row] = np.maximum(
                score[row], (fast > middle) * fast / (NOISE_AMONG_BURSTS * limit_ratio)
            )
        if role == "brain" and rules.evoked_s:
            score[row] /= _evoked_allowance(score[row], found, onsets, rules.evoked_s)
    return Sizes(size, score, is_fast)


def artefacts(found: Survey, sizes: Sizes, brain: Array) -> Iterator[Finding]:
    """`brain` are the rows of the sound channels that record it."""
    is_widespread = np.zeros(len(found.windows), dtype=bool)
    if len(brain) >= _FEWEST_WIDESPREAD:
        together = np.median(sizes.score[brain], axis=0) / WIDESPREAD
        for first, stop in _stretches(together):
            is_widespread[first:stop] = True
            row = brain[sizes.score[brain, first:stop].max(axis=1).argmax()]
            yield _described(found, sizes, row, first, stop, brain)._replace(channel=ALL_CHANNELS)
    for row, score in enumerate(sizes.score):
        for first, stop in _stretches(score):
            if not is_widespread[first:stop].all():
                yield _described(found, sizes, row, first, stop, brain)


def quiet_stretches(found: Survey, brain: Array) -> Iterator[Finding]:
    """An electrode that has come off can leave the amplifier's noise, which is not quite flat."""
    for row in brain:
        power = found.power[row, :, : MIDDLE + 1].sum(axis=1)
        is_quiet = power < _QUIET**2 * found.usual[row, : MIDDLE + 1].sum()
        for first, stop in runs(binary_opening(is_quiet, np.ones(_QUIET_WINDOWS))):
            yield Finding(
                found.names[row], found.windows[first, 0], found.windows[stop - 1, 2], FLAT
            )


def _ratios(
    found: Survey, row: int, power: Array, usual: Array, rules: ScreeningRules
) -> tuple[Array, Array, Array]:
    """Slow, middle and fast amplitude over the usual, which rises if a high level is common."""
    often = np.clip(found.quantile(row, 0.9) / 4, usual, 4 * usual)
    if not rules.has_task_gamma:
        often[FAST] = usual[FAST]
    ratios = power / np.maximum(often, _STOPBAND * usual[MIDDLE] + np.finfo(float).tiny)
    is_muscle = rules.roles[found.names[row]] == "muscle"
    is_used = (usual[FAST] > 0) & (
        is_muscle | (found.edges_hz[FAST][:-1] < max(100, rules.band_hz[1]))
    )
    fast = ratios[:, FAST][:, is_used].sum(axis=1) / max(is_used.sum(), 1)
    return np.sqrt(ratios[:, SLOW]), np.sqrt(ratios[:, MIDDLE]), np.sqrt(fast)


def _beyond_the_eyes(bins: Array, eyes: Array) -> Array:
    """Each window's slow power, less what a fixed mix of the EOG channels explains."""
    eyes_power = (np.abs(eyes) ** 2).sum(axis=(0, 2))
    # No window may outweigh an ordinary blink, so that an artefact does not set the mix.
    weights = 1 / np.sqrt(
        np.maximum(eyes_power, np.quantile(eyes_power, 0.95)) + np.finfo(float).tiny
    )
    explained = np.zeros_like(bins)
    for _ in range(3):
        design, target = (
            (eyes * weights[:, None]).reshape(len(eyes), -1).T,
            (bins * weights[:, None]).ravel(),
        )
        explained = np.tensordot(np.linalg.lstsq(design, target)[0], eyes, 1)
        misfit = np.linalg.norm(bins - explained, axis=1) * weights
        weights = weights / np.maximum(misfit / (3 * np.median(misfit) + np.finfo(float).tiny), 1)
    left = np.linalg.norm(bins - explained, axis=1) - _EYE_ALLOWANCE * np.linalg.norm(
        explained, axis=1
    )
    return np.asarray(left.clip(0) ** 2)


def _evoked_allowance(
    score: Array, found: Survey, onsets: Array, evoked_s: tuple[float, float]
) -> Array:
    """How far to raise the limit in each window, by the median over events at the same lag."""
    allowance = np.ones(len(score))
    if len(onsets) >= _FEWEST_EVENTS:
        lags = found.hop * np.arange(4 * evoked_s[0], 4 * evoked_s[1] + 1)
        at = np.searchsorted(found.windows[:, 1], onsets[:, None] + lags - found.hop / 2)
        at = at.clip(0, len(score) - 1)
        typical = maximum_filter1d(np.median(score[at], axis=0), 3)
        np.maximum.at(allowance, at, np.broadcast_to(2.5 * typical, at.shape))
    return allowance


def _stretches(score: Array) -> Array:
    """Runs of windows over the limit, with the tails that rise and die away around them."""
    is_over = binary_dilation(score > 1, iterations=0, mask=score > _BODY)
    return runs(binary_dilation(is_over, iterations=_TAIL_WINDOWS, mask=score > _TAIL))


def _described(
    found: Survey, sizes: Sizes, row: int, first: int, stop: int, brain: Array
) -> Finding:
    """The reason is a guess from the shape. It changes nothing in what is left out."""
    peak, level = first + sizes.score[row, first:stop].argmax(), found.level[row]
    before, after = level[max(first - 2, 0)], level[min(stop + 1, len(level) - 1)]
    if sizes.is_fast[row, peak]:
        reason = "muscle or noise"
    elif abs(after - before) > max(
        0.7 * np.ptp(level[max(first - 2, 0) : stop + 2]),
        np.sqrt(found.power[row, peak].sum()) / found.hop,
    ):
        reason = "jump"
    else:
        reason = "movement" if (sizes.score[brain, peak] > _TAIL).sum() > 1 else "pop"
    start, end = found.windows[first, 0], found.windows[stop - 1, 2]
    return Finding(found.names[row], start, end, reason, float(sizes.size[row, peak]))
