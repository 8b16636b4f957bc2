"""Groups and conditions of equal coherence, and unequal length."""

from functools import partial

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods import welch_coherence as welch
from rhythmlab.methods.effect_sizes import independent_effect, paired_effect
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.methods.permutation import paired_max_test, two_sample_max_test
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.scenarios import N_RESAMPLES, Null, Probe, misses

_SFREQ, _EPOCH = 32, 64
_FIRST, _SECOND = (np.eye(4)[side] for side in np.triu_indices(4, 1))
_THETA = slice(6, 14)
_EQUAL = "Groups of equal length: maximum t, any measure"


def _coherence(true: float, duration_s: int, rng: np.random.Generator) -> tuple[Array, float]:
    """Pairs × bins of theta between four channels that share a source, and the chance level."""
    noise = shaped_noise((5, duration_s * _SFREQ), _SFREQ, one_over_f, rng)
    data = true**0.25 * noise[0] + (1 - true**0.5) ** 0.5 * noise[1:]
    spectra = welch.epoch_spectra(data, _EPOCH, _SFREQ)[_THETA]
    chance = welch.chance_coherence(_SFREQ * np.arange(spectra.shape[2]), _EPOCH)
    return np.abs(welch.coherency(welch.cross_spectra(spectra), _FIRST, _SECOND)) ** 2, chance


def _measures(true: Array, duration_s: int, rng: np.random.Generator) -> Array:
    """Subjects × (6 pairs · 2 bands), debiased."""
    found = [_coherence(own, duration_s, rng) for own in true]
    return np.array([welch.debiased(c, b).reshape(12, -1).mean(axis=1) for c, b in found])


def _comparisons(
    long_s: int, short_s: int, level: float, rng: np.random.Generator
) -> dict[str, float]:
    true = rng.beta(6, 6 / level - 6, 18)
    long = _measures(true[:10], long_s, rng)
    short, others = np.split(_measures(true, short_s, rng), [10])
    paired = paired_max_test(long - short, N_RESAMPLES, rng)
    groups = two_sample_max_test(long, others, N_RESAMPLES, rng)
    within = paired_effect(long[:, 0], short[:, 0])
    between = independent_effect(long[:, 0], others[:, 0])
    return {
        "paired": paired.p[0],
        "paired_max": paired.p_corrected.min(),
        "groups": groups.p[0],
        "groups_max": groups.p_corrected.min(),
        "equal": two_sample_max_test(short, others, N_RESAMPLES, rng).p_corrected.min(),
        "wilcoxon": signed_rank_p((long - short).mean(axis=1), "less"),
        "within": misses(0, within.ci_low, within.ci_high),
        "between": misses(0, between.ci_low, between.ci_high),
    }


def _intervals(rng: np.random.Generator) -> dict[str, float]:
    coherence = _coherence(0.3, 256, rng)[0][0]
    low, high = welch.coherence_interval(np.array([coherence[0], coherence[:4].mean()]), 128)
    return {"bin": misses(0.3, low[0], high[0]), "band": misses(0.3, low[1], high[1])}


NULLS = (
    *(
        Null(
            f"1/f signals in 6 related pairs and 2 bands; 10 subjects for {long_s} s against the "
            f"same, or 8 others, for {short_s} s; coherence varies around {level}",
            {
                "paired": Probe("Conditions: sign flips, one measure", "added"),
                "paired_max": Probe(
                    "Conditions: maximum t, any measure", "added", use_instead=_EQUAL
                ),
                "groups": Probe("Groups: permutation, one measure", "added", use_instead=_EQUAL),
                "groups_max": Probe("Groups: maximum t, any measure", "added", use_instead=_EQUAL),
                "wilcoxon": Probe("Mean difference in coherence: Wilcoxon", "added"),
                "within": Probe("Conditions: t", "added", "interval"),
                "between": Probe("Groups: Welch", "added", "interval", use_instead=_EQUAL),
                "equal": Probe(_EQUAL, "added"),
            },
            partial(_comparisons, long_s, short_s, level),
        )
        for long_s, short_s, level in ((180, 60, 0.3), (100, 20, 0.03))
    ),
    Null(
        "256 s of two 1/f signals whose coherence is 0.3",
        {
            "bin": Probe("Coherence at one frequency", "paper", "interval"),
            "band": Probe("Coherence in a band", "paper", "interval"),
        },
        _intervals,
    ),
)
