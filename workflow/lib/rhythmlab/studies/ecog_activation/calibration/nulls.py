"""Tasks that change nothing, maps that are unrelated, and bands with equal ratios."""

import numpy as np

from rhythmlab.methods import overlap
from rhythmlab.methods.activation import activation_map, band_mean, relative_power, welch_power
from rhythmlab.methods.intervals import mean_interval
from rhythmlab.methods.noise import drift, one_over_f, shaped_noise, smooth_maps
from rhythmlab.methods.permutation import paired_max_test
from rhythmlab.scenarios import N_RESAMPLES, Null, Probe, misses

_SFREQ = 100
_GRID_MM = 10.0 * np.indices((8, 8)).reshape(2, -1).T
_SMOOTH = "Overlap: smooth surrogates"
_SUBJECTS = "Ratios between bands: over subjects"
_INTERVAL = "Geometric mean of ratios: over subjects"


def _activation(rng: np.random.Generator) -> dict[str, float]:
    noise = shaped_noise((17, 40, 150), _SFREQ, one_over_f, rng)
    epochs = (noise[1:] + noise[:-1]) * np.exp(0.2 * drift((16, 40), 0.7, rng))[..., None]
    spectra = welch_power(epochs.swapaxes(0, 1), _SFREQ, 0.25, 0.1, 32)
    power = band_mean(relative_power(spectra), (8, 32))
    _, p, corrected = activation_map(power[::2], power[1::2])
    return {"one": p[0], "any": corrected.min()}


def _overlap(rng: np.random.Generator) -> dict[str, float]:
    first, second = smooth_maps(2, _GRID_MM, 10, rng)
    focal = np.maximum(smooth_maps(2, _GRID_MM, 10, rng), 0) ** 2
    return {
        "reshuffled": overlap.reshuffle_test(first, second, 10_000, rng)[1],
        "smooth": overlap.smoothness_preserving_p(first, second, _GRID_MM, N_RESAMPLES, rng),
        "focal": overlap.smoothness_preserving_p(focal[0], focal[1], _GRID_MM, N_RESAMPLES, rng),
    }


def _ratios(rng: np.random.Generator) -> dict[str, float]:
    logs = [rng.normal(rng.normal(0, 0.3), 0.5, n) for n in rng.integers(2, 10, 8)]
    found = {}
    for name, values in (
        ("electrodes", np.concatenate(logs)),
        ("subjects", np.array([own.mean() for own in logs])),
    ):
        found[name] = paired_max_test(values[:, None], N_RESAMPLES, rng).p[0]
        found[f"{name}_interval"] = misses(0, *mean_interval(values)[1:])
    return found


NULLS = (
    Null(
        "16 electrodes of 1/f noise that neighbours share, whose gain drifts over 20 cues and "
        "rests",
        {
            "one": Probe("Activation: t-test, one electrode", "paper"),
            "any": Probe("Activation: Bonferroni, any electrode", "paper"),
        },
        _activation,
    ),
    Null(
        "Two unrelated 8 × 8 maps, smoothed with a σ of 10 mm; focal ones are rectified and "
        "squared",
        {
            "reshuffled": Probe("Overlap: electrodes reshuffled", "paper", use_instead=_SMOOTH),
            "smooth": Probe(_SMOOTH, "added"),
            "focal": Probe("Overlap of focal maps: smooth surrogates", "added"),
        },
        _overlap,
    ),
    Null(
        "8 subjects with 2–9 electrodes; log ratios vary by 0.3 between subjects and 0.5 within",
        {
            "electrodes": Probe(
                "Ratios between bands: over electrodes", "paper", use_instead=_SUBJECTS
            ),
            "subjects": Probe(_SUBJECTS, "added"),
            "electrodes_interval": Probe(
                "Geometric mean of ratios: over electrodes",
                "paper",
                "interval",
                use_instead=_INTERVAL,
            ),
            "subjects_interval": Probe(_INTERVAL, "added", "interval"),
        },
        _ratios,
    ),
)
