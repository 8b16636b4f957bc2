"""Experiments in which beta has no bearing on behaviour."""

from functools import cache

import numpy as np
import pandas as pd
from scipy.special import expit

from rhythmlab.arrays import Array
from rhythmlab.methods.intervals import mean_interval
from rhythmlab.methods.noise import drift, one_over_f, shaped_noise
from rhythmlab.methods.permutation import paired_max_test
from rhythmlab.methods.roc import roc_area, roc_area_interval
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.methods.sliding_bins import sliding_bin_regression
from rhythmlab.methods.spectral_events import find_spectral_events
from rhythmlab.scenarios import N_RESAMPLES, Null, Probe, misses
from rhythmlab.studies.beta_events.group.blocks import block_statistics, in_blocks_of_trials
from rhythmlab.studies.beta_events.group.features import by_label
from rhythmlab.studies.beta_events.group.timing import density

_SFREQ, _POOL = 250, 6000
_SLOPES = "Sliding bins: Wilcoxon on the recordings' slopes"
_CORRECTED = "Timing: maximum t of sign flips"
_MEANS, _AREAS = "Hits against misses: within blocks", "Detect probability: within blocks"
_OVER_RECORDINGS = {
    "means": Probe("Hits against misses: Wilcoxon", "paper", use_instead=_MEANS),
    "areas": Probe("Detect probability: Wilcoxon", "paper", use_instead=_AREAS),
    "slopes": Probe(_SLOPES, "added", use_instead=_AREAS),
}


@cache
def _trials() -> tuple[Array, Array, Array]:
    """Mean power, number of events and time of the last, in 1/f noise, from weak to strong."""
    rng = np.random.default_rng(0)
    gain = np.exp(0.25 * np.sort(rng.standard_normal(_POOL)))
    noise = gain[:, None] * shaped_noise((_POOL, _SFREQ), _SFREQ, one_over_f, rng)
    events = find_spectral_events(noise, _SFREQ, np.arange(1.0, 61), (15, 29))
    last_s = np.full(_POOL, np.nan)
    np.fmax.at(last_s, events.trial, events.sample / _SFREQ - 1)
    return events.band_fom.mean(axis=(1, 2)), np.bincount(events.trial, minlength=_POOL), last_s


def _recordings(n: int, outcome_memory: float, rng: np.random.Generator) -> list[Array]:
    """Each is (power, number, last time, outcome) × trials. The noise's gain drifts."""
    rank = (_POOL / (1 + np.exp(-1.7 * drift((n, 240), 0.9, rng)))).astype(int)
    outcomes = drift((n, 240), outcome_memory, rng) > rng.uniform(-0.4, 0.4, (n, 1))
    chosen = np.array(_trials())[:, np.minimum(rank, _POOL - 1)]
    lengths = rng.integers(140, 240, n)
    return [np.vstack([chosen[:, i], outcomes[i]])[:, : lengths[i]] for i in range(n)]


def _group(rng: np.random.Generator) -> dict[str, float]:
    recordings = _recordings(10, 0.8, rng)
    pairs = [(own[:, own[3] == 1], own[:, own[3] == 0]) for own in recordings]
    difference = np.array([hit[1].mean() - miss[1].mean() for hit, miss in pairs])
    areas = np.array([roc_area(hit[0], miss[0]) for hit, miss in pairs])
    bins = sliding_bin_regression(
        [r[0] for r in recordings], [r[3] for r in recordings], 21, 0, rng
    )
    starts_s = np.arange(-1, -0.05, 0.01)
    hits, others = np.array(
        [[density(side[2, side[1] > 0], starts_s) for side in pair] for pair in pairs]
    ).swapaxes(0, 1)
    pointwise = [signed_rank_p(column, "less") for column in (hits - others).T]
    corrected = paired_max_test(others - hits, N_RESAMPLES, rng, "greater").p_corrected
    return {
        "means": signed_rank_p(difference, "less"),
        "areas": signed_rank_p(areas - 0.5, "less"),
        "t": misses(0, *mean_interval(difference)[1:]),
        "f": bins.p_f_test,
        "slopes": bins.p_recordings,
        "one_window": pointwise[-20],
        "any_window": min(pointwise),
        "corrected": np.nanmin(corrected),
    }


def _fading(rng: np.random.Generator) -> dict[str, float]:
    sheet = pd.DataFrame({"recording": list("abcdefghijkl"), "subject": list("aabbcdefghij")})
    strength = np.linspace(0.6, -0.6, 400) + drift((len(sheet), 400), 0.9, rng)
    power, count, _ = np.array(_trials())[:, (_POOL * expit(1.7 * strength)).astype(int)]
    trials = sheet.merge(pd.DataFrame({"trial": np.arange(400)}), how="cross").assign(
        mean_power_fom=power.ravel(),
        n_events=count.ravel(),
        label=1.0 * (rng.random(power.size) < 0.75),
    )
    trials = trials.groupby(["recording", "label"]).tail(100)
    blocked = in_blocks_of_trials(trials, sheet, [])
    number, _ = block_statistics(blocked, "n_events")
    _, area = block_statistics(blocked, "mean_power_fom")
    each = [own for _, own in trials.groupby("recording")]
    pairs = [by_label(own, "mean_power_fom") for own in each]
    columns = ([own[name].to_numpy() for own in each] for name in ("mean_power_fom", "label"))
    return {
        "means": signed_rank_p([hit.mean() - miss.mean() for hit, miss in pairs], "less"),
        "areas": signed_rank_p([roc_area(*pair) - 0.5 for pair in pairs], "less"),
        "slopes": sliding_bin_regression(next(columns), next(columns), 21, 0, rng).p_recordings,
        "block_means": number.p,
        "block_areas": area.p,
        "block_interval": misses(0.5, area.ci_low, area.ci_high),
    }


def _few(rng: np.random.Generator) -> dict[str, float]:
    recordings = _recordings(3, 0, rng)
    powers, outcomes = [own[0] for own in recordings], [own[3] for own in recordings]
    hit, miss = (powers[0][outcomes[0] == label] for label in (1, 0))
    return {
        "labels": sliding_bin_regression(powers, outcomes, 21, N_RESAMPLES, rng).p_permutation,
        "roc": misses(0.5, *roc_area_interval(hit, miss, N_RESAMPLES, rng)),
    }


NULLS = (
    Null(
        "10 recordings of 140–240 trials of 1/f noise, whose gain and whose hit rate both drift",
        {
            **_OVER_RECORDINGS,
            "t": Probe("Mean over recordings: t", "added", "interval"),
            "f": Probe("Sliding bins: F-test", "paper", use_instead=_AREAS),
            "one_window": Probe("Timing: Wilcoxon in one window", "paper"),
            "any_window": Probe("Timing: Wilcoxon in any window", "paper", use_instead=_CORRECTED),
            "corrected": Probe(_CORRECTED, "added"),
        },
        _group,
    ),
    Null(
        "12 recordings of 10 subjects, whose noise fades; 75% of 400 trials are hits, and the last "
        "100 of each outcome are kept",
        {
            **_OVER_RECORDINGS,
            "block_means": Probe(_MEANS, "added"),
            "block_areas": Probe(_AREAS, "added"),
            "block_interval": Probe("Mean over subjects, within blocks: t", "added", "interval"),
        },
        _fading,
    ),
    Null(
        "3 such recordings, with a steady hit rate, as these two assume",
        {
            "labels": Probe("Sliding bins: labels permuted (under 6 recordings)", "added"),
            "roc": Probe("Detect probability of one recording: bootstrap", "paper", "interval"),
        },
        _few,
    ),
)
