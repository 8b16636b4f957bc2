"""Tasks that change nothing, maps that are unrelated, and bands with equal ratios."""

from functools import partial

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.methods import overlap
from rhythmlab.methods.activation import relative_power, welch_power
from rhythmlab.methods.noise import drift, one_over_f, shaped_noise
from rhythmlab.scenarios import N_RESAMPLES, Null, Probe, misses
from rhythmlab.studies.ecog_activation.group import ratios, slopes
from rhythmlab.studies.ecog_activation.group.maps import pooled_maps
from rhythmlab.studies.ecog_activation.group.pooling import Pooled

_SFREQ = 100
_GRID_MM = 10.0 * np.indices((8, 8, 1)).reshape(3, -1).T
_SHAFTS_MM = np.indices((10, 3, 2)).reshape(3, -1).T * np.array([3.5, 15, 15])
_SMOOTH = "Overlap: smooth surrogates"
_SUBJECTS = "Ratios between bands: slopes over subjects"
_INTERVAL = "Imagery's share of movement: slope over subjects"


def _maps(
    subject: str, condition: str, spectra: Array, bands: dict[str, tuple[float, float]]
) -> pd.DataFrame:
    """From epochs × electrodes × hertz, in which each cue is followed by its rest."""
    epochs = pd.DataFrame({"is_rest": np.arange(len(spectra)) % 2 == 1})
    epochs = epochs.assign(recording=subject, trial_type="hand")
    names = list(map(str, range(spectra.shape[1])))
    return pooled_maps(Pooled(subject, condition, names, epochs, relative_power(spectra)), bands)[0]


def _activation(gain_sd: float, rng: np.random.Generator) -> dict[str, float]:
    noise = shaped_noise((17, 40, 150), _SFREQ, one_over_f, rng)
    epochs = (noise[1:] + noise[:-1]) * np.exp(gain_sd * drift((16, 40), 0.7, rng))[..., None]
    spectra = welch_power(epochs.swapaxes(0, 1), _SFREQ, 0.25, 0.1, 32)
    table = _maps("s", "movement", spectra, {"lfb": (8, 32)})
    return {
        "one": table["p_uncorrected"].iloc[0],
        "any": table["p"].min(),
        "one_paired": table["p_paired_uncorrected"].iloc[0],
        "any_paired": table["p_paired"].min(),
    }


def _overlap(places_mm: Array, rng: np.random.Generator) -> dict[str, float]:
    squares = ((places_mm[:, None] - places_mm) ** 2).sum(axis=2)
    variances, axes = np.linalg.eigh(np.exp(-squares / 20**2))
    first, second, *others = (
        rng.standard_normal((4, len(axes))) @ (axes * variances.clip(0) ** 0.5).T
    )
    focal = np.maximum(others, 0) ** 2
    return {
        "reshuffled": overlap.reshuffle_test(first, second, 10_000, rng)[1],
        "smooth": overlap.smoothness_preserving_p(first, second, places_mm, N_RESAMPLES, rng),
        "focal": overlap.smoothness_preserving_p(focal[0], focal[1], places_mm, N_RESAMPLES, rng),
    }


def _ratios(share: float, rng: np.random.Generator) -> dict[str, float]:
    offsets_mm, maps = _GRID_MM[:32, :2] - [10, 30], []
    low = -0.6 * np.exp(-0.5 * ((offsets_mm / [14, 40]) ** 2).sum(axis=1))
    high = 2 * np.exp(-0.5 * ((offsets_mm / 7) ** 2).sum(axis=1))
    for subject in "abcdefgh":
        change = np.column_stack([low, high]) * rng.uniform(0.6, 1.2, 2)
        own_shares = share * rng.uniform(0.7, 1.3, 2)
        for condition, size in (("movement", 1), ("imagery", own_shares)):
            power = rng.gamma(25, 1 / 25, (2 * rng.integers(15, 31), *change.shape))
            power[::2] *= 1 + size * change
            maps.append(_maps(subject, condition, power, {"lfb": (0, 0), "hfb": (1, 1)}))
    both, bands = ratios.movement_beside_imagery(pd.concat(maps, ignore_index=True)), ["lfb", "hfb"]
    resampling = N_RESAMPLES, lambda *_: rng
    found = {
        row.name: row
        for row in (
            *ratios.ratio_statistics(ratios.imagery_ratios(both, bands), bands, *resampling),
            *slopes.slope_statistics(slopes.imagery_slopes(both), bands, *resampling),
        )
    }

    def missed(name: str, truth: float) -> bool:
        return misses(truth, found[name].ci_low, found[name].ci_high)

    return {
        "electrodes": found["ratio.high_over_low.electrodes"].p,
        "subjects": found["ratio.high_over_low.subjects"].p,
        "difference": missed("ratio.high_minus_low.subjects", 0),
        "geometric": missed("ratio_of_rest.lfb.geometric_mean", share),
        "low": missed("ratio_of_rest.lfb.slope", share),
        "high": missed("ratio_of_rest.hfb.slope", share),
    }


NULLS = (
    *(
        Null(
            f"16 electrodes of 1/f noise that neighbours share, whose gain {how} over 20 cues",
            {
                "one": Probe("Activation: t-test, one electrode", "paper"),
                "any": Probe("Activation: Bonferroni, any electrode", "paper"),
                "one_paired": Probe("Activation: paired t-test, one electrode", "added"),
                "any_paired": Probe("Activation: paired, Bonferroni, any electrode", "added"),
            },
            partial(_activation, gain_sd),
        )
        for how, gain_sd in (("drifts", 0.2), ("is steady", 0))
    ),
    *(
        Null(
            f"Two unrelated maps on {layout}, smoothed with a σ of 10 mm; focal ones are rectified "
            "and squared",
            {
                "reshuffled": Probe("Overlap: electrodes reshuffled", "paper", use_instead=_SMOOTH),
                "smooth": Probe(_SMOOTH, "added"),
                "focal": Probe("Overlap of focal maps: smooth surrogates", "added"),
            },
            partial(_overlap, places_mm),
        )
        for layout, places_mm in (("an 8 × 8 grid", _GRID_MM), ("six depth shafts", _SHAFTS_MM))
    ),
    Null(
        "8 subjects with 15–30 cues and changes of unequal strength; in both bands imagery does a "
        "quarter of what movement does, give or take 30%",
        {
            "electrodes": Probe(
                "Ratios between bands: over electrodes", "paper", use_instead=_SUBJECTS
            ),
            "subjects": Probe(_SUBJECTS, "added"),
            "difference": Probe("Difference between the bands' slopes", "added", "interval"),
            "geometric": Probe(
                "Geometric mean of ratios: over electrodes",
                "paper",
                "interval",
                use_instead=_INTERVAL,
            ),
            "low": Probe(_INTERVAL, "added", "interval"),
            "high": Probe(f"{_INTERVAL}, focal maps", "added", "interval"),
        },
        partial(_ratios, 0.25),
    ),
)
