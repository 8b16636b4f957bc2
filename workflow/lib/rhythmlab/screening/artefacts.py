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
BURST_ALLOWANCE = 4
NOISE_AMONG_BURSTS = 0.6
WIDESPREAD = 0.7
_FEWEST_WIDESPREAD = 3
# An artefact takes in the windows beside it that score over `_BODY`, and then a few over `_TAIL`.
_BODY = 0.7
_TAIL = 0.4
_TAIL_WINDOWS = 4
_EYE_ALLOWANCE = 0.5
_FEWEST_EVENTS = 10
_QUIET = 0.1
_QUIET_WINDOWS = 4


@dataclass(frozen=True)
class Sizes:
    """Channels × windows."""

    size: Array
    """The amplitude over the usual one."""
    score: Array
    """Over 1 for an artefact."""
    is_fast: Array


def analysed_bands(survey: Survey, rules: ScreeningRules) -> Array:
    """Whether each of the survey's bands overlaps the band that the study analyses."""
    return np.asarray(
        (survey.edges_hz[:-1] < rules.band_hz[1] / 1.2) & (survey.edges_hz[1:] > rules.band_hz[0])
    )


def measure(survey: Survey, rules: ScreeningRules, settings: Screen, onsets: Array) -> Sizes:
    """`onsets` are the events' samples, whatever their labels."""
    usual = survey.usual
    limit_ratio = settings.artefact_ratio or np.inf
    roles = [rules.roles[name] for name in survey.names]
    size, score = np.zeros((2, *survey.power.shape[:2]), dtype=np.float32)
    is_fast = np.zeros(size.shape, dtype=bool)
    # A window at a segment's end holds its samples twice.
    is_mirrored = survey.windows[:, 2] - survey.windows[:, 0] < 1.5 * survey.hop
    eyes = survey.slow_bins[[role == "eye" for role in roles]]
    for row, role in enumerate(roles):
        if role in ("envelope", "part") or not usual[row].sum() > 0:
            continue
        power = np.nan_to_num(survey.power[row])
        if role == "brain" and len(eyes):
            power[:, SLOW] = np.minimum(
                power[:, SLOW], _beyond_the_eyes(survey.slow_bins[row], eyes)
            )
        power[is_mirrored] /= 2
        slow, middle, fast = _ratios(survey, row, power, usual[row], rules)
        is_fast[row] = fast > np.maximum(slow, middle)
        limit = np.array(limit_ratio)
        if role == "muscle":  # A burst is broad, and a pop or a jump is mostly slow.
            is_slow = power[:, : MIDDLE + 1].sum(axis=1) > 10 * power[:, FAST].sum(axis=1)
            size[row] = np.where(is_slow & (slow > fast), np.minimum(slow, 2 * fast), 0)
        elif role == "eye":  # Blinks and saccades are slow.
            size[row] = fast / 2
        else:
            analysed_slow = slow if analysed_bands(survey, rules)[SLOW] else np.zeros_like(slow)
            size[row] = np.max([analysed_slow, middle, fast], axis=0)
            # A burst's flanks belong to it.
            is_rhythm = maximum_filter1d(middle, 3) > _RHYTHM_LEAD * np.maximum(slow, fast)
            of_rhythm = settings.rhythm_ratio * (BURST_ALLOWANCE if rules.bursts_hz else 1)
            limit = np.where(is_rhythm, max(of_rhythm, limit_ratio), limit_ratio)
        score[row] = size[row] / limit
        if role == "brain" and rules.bursts_hz:  # A little broadband noise is enough to fake them.
            noise = np.where(fast > middle, fast, 0)
            score[row] = np.maximum(score[row], noise / (NOISE_AMONG_BURSTS * limit_ratio))
        if role == "brain" and rules.evoked_s:
            score[row] /= _evoked_allowance(score[row], survey, onsets, rules.evoked_s)
    return Sizes(size, score, is_fast)


def artefacts(survey: Survey, sizes: Sizes, brain: Array) -> Iterator[Finding]:
    """`brain` are the rows of the sound channels that record it."""
    is_widespread = np.zeros(len(survey.windows), dtype=bool)
    if len(brain) >= _FEWEST_WIDESPREAD:
        together = np.median(sizes.score[brain], axis=0) / WIDESPREAD
        for first, stop in _stretches(together):
            is_widespread[first:stop] = True
            row = brain[sizes.score[brain, first:stop].max(axis=1).argmax()]
            yield _described(survey, sizes, row, first, stop, brain)._replace(channel=ALL_CHANNELS)
    for row, score in enumerate(sizes.score):
        for first, stop in _stretches(score):
            if not is_widespread[first:stop].all():
                yield _described(survey, sizes, row, first, stop, brain)


def quiet_stretches(survey: Survey, brain: Array) -> Iterator[Finding]:
    """An electrode that has come off can leave the amplifier's noise, which is not quite flat."""
    for row in brain:
        power = survey.power[row, :, : MIDDLE + 1].sum(axis=1)
        is_quiet = power < _QUIET**2 * survey.usual[row, : MIDDLE + 1].sum()
        for first, stop in runs(binary_opening(is_quiet, np.ones(_QUIET_WINDOWS))):
            yield Finding(
                survey.names[row], survey.windows[first, 0], survey.windows[stop - 1, 2], FLAT
            )


def _ratios(
    survey: Survey, row: int, power: Array, usual: Array, rules: ScreeningRules
) -> tuple[Array, Array, Array]:
    """Slow, middle and fast amplitude over the usual, which rises if a high level is common."""
    often = np.clip(survey.quantile(row, 0.9) / 4, usual, 4 * usual)
    if not rules.has_task_gamma:
        often[FAST] = usual[FAST]
    ratios = power / np.maximum(often, _STOPBAND * usual[MIDDLE] + np.finfo(float).tiny)
    is_muscle = rules.roles[survey.names[row]] == "muscle"
    is_used = usual[FAST] > 0
    if not is_muscle:
        is_used &= survey.edges_hz[FAST][:-1] < max(100, rules.band_hz[1])
    fast = ratios[:, FAST][:, is_used].sum(axis=1) / max(is_used.sum(), 1)
    return np.sqrt(ratios[:, SLOW]), np.sqrt(ratios[:, MIDDLE]), np.sqrt(fast)


def _beyond_the_eyes(bins: Array, eyes: Array) -> Array:
    """Each window's slow power, less what a fixed mix of the EOG channels explains."""
    eyes_power = (np.abs(eyes) ** 2).sum(axis=(0, 2))
    # No window may outweigh an ordinary blink, so that an artefact does not set the mix.
    tiny = np.finfo(float).tiny
    weights = 1 / np.sqrt(np.maximum(eyes_power, np.quantile(eyes_power, 0.95)) + tiny)
    explained = np.zeros_like(bins)
    for _ in range(3):  # each round gives less weight to the windows that fit badly
        design = (eyes * weights[:, None]).reshape(len(eyes), -1).T
        target = (bins * weights[:, None]).ravel()
        mix = np.linalg.lstsq(design, target)[0]
        explained = np.tensordot(mix, eyes, 1)
        misfit = np.linalg.norm(bins - explained, axis=1) * weights
        weights = weights / np.maximum(misfit / (3 * np.median(misfit) + tiny), 1)
    unexplained = np.linalg.norm(bins - explained, axis=1)
    allowance = _EYE_ALLOWANCE * np.linalg.norm(explained, axis=1)
    return np.asarray((unexplained - allowance).clip(0) ** 2)


def _evoked_allowance(
    score: Array, survey: Survey, onsets: Array, evoked_s: tuple[float, float]
) -> Array:
    """How far to raise the limit in each window, by the median over events at the same lag."""
    allowance = np.ones(len(score))
    if len(onsets) >= _FEWEST_EVENTS:
        lags = survey.hop * np.arange(4 * evoked_s[0], 4 * evoked_s[1] + 1)
        windows = np.searchsorted(survey.windows[:, 1], onsets[:, None] + lags - survey.hop / 2)
        windows = windows.clip(0, len(score) - 1)  # events × lags
        typical = maximum_filter1d(np.median(score[windows], axis=0), 3)
        np.maximum.at(allowance, windows, np.broadcast_to(2.5 * typical, windows.shape))
    return allowance


def _stretches(score: Array) -> Array:
    """Runs of windows over the limit, with the tails that rise and die away around them."""
    is_over = binary_dilation(score > 1, iterations=0, mask=score > _BODY)
    return runs(binary_dilation(is_over, iterations=_TAIL_WINDOWS, mask=score > _TAIL))


def _described(
    survey: Survey, sizes: Sizes, row: int, first: int, stop: int, brain: Array
) -> Finding:
    """The reason is a guess from the shape. It changes nothing in what is left out."""
    peak = first + sizes.score[row, first:stop].argmax()
    level = survey.level[row]
    before, after = level[max(first - 2, 0)], level[min(stop + 1, len(level) - 1)]
    swing = np.ptp(level[max(first - 2, 0) : stop + 2])
    amplitude = np.sqrt(survey.power[row, peak].sum()) / survey.hop
    if sizes.is_fast[row, peak]:
        reason = "muscle or noise"
    elif abs(after - before) > max(0.7 * swing, amplitude):
        reason = "jump"
    else:
        reason = "movement" if (sizes.score[brain, peak] > _TAIL).sum() > 1 else "pop"
    start, end = survey.windows[first, 0], survey.windows[stop - 1, 2]
    return Finding(survey.names[row], start, end, reason, float(sizes.size[row, peak]))
