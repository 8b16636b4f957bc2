"""Information against the slow and the fast phase together."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array, Streams
from rhythmlab.io.results import TableSpec, stack, tidy
from rhythmlab.methods import joint_phase
from rhythmlab.methods.circular import bin_centres
from rhythmlab.methods.intervals import amplitude_interval, t_interval
from rhythmlab.methods.permutation import draw_counts
from rhythmlab.methods.phase_information import phase_dependence
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.phase_coding.group.pooling import N_SITES, OBJECT
from rhythmlab.studies.phase_coding.params import Resampling

JOINT = TableSpec(
    "joint_information",
    "Information in the delay against both phases at once.",
    {
        **OBJECT,
        "slow_phase_rad": "Centre of the slow rhythm's bin",
        "fast_phase_rad": "Centre of the fast rhythm's bin",
        "relative_information": "Smoothed mean over sites, over its mean across bins",
        "relative_sem": "Its bootstrap error",
        "fit": "The sum of a cosine in each phase",
        **N_SITES,
    },
)


def joint_coding(
    information: Array, draws: Resampling, streams: Streams
) -> tuple[pd.DataFrame, list[Statistic]]:
    """From sites × objects × slow bins × fast bins."""
    if not len(information):
        return pd.DataFrame(), []
    frames = []
    statistics: list[Statistic] = []
    for number, of_all_sites in enumerate(information.swapaxes(0, 1), start=1):
        of_object = of_all_sites[np.isfinite(of_all_sites[:, 0, 0])]
        n_sites = len(of_object)
        if n_sites < 2 or of_object.sum() <= 0:
            continue
        rng = streams("joint", str(number))
        centres_rad = bin_centres(of_object.shape[1])
        relative = joint_phase.smooth(of_object) / of_object.mean()
        times_drawn = draw_counts(draws.n_bootstraps, n_sites, rng)
        resampled = np.tensordot(times_drawn, relative, 1) / n_sites
        frames.append(
            tidy(
                {"object": [number], "slow_phase_rad": centres_rad, "fast_phase_rad": centres_rad},
                relative_information=relative.mean(axis=0),
                relative_sem=(resampled - resampled.mean(axis=(1, 2), keepdims=True)).std(axis=0),
                fit=joint_phase.additive_cosine_fit(relative.mean(axis=0)),
                n_sites=n_sites,
            )
        )
        statistics += _tests(f"joint.object{number}", of_object, draws.n_permutations, rng)
    return stack(frames), statistics


def _tests(
    prefix: str, information: Array, n_permutations: int, rng: np.random.Generator
) -> Iterator[Statistic]:
    """Each phase's main effect, and their interaction, from sites × slow bins × fast bins."""
    n_sites = len(information)
    marginals = np.stack([information.mean(axis=2), information.mean(axis=1)], axis=1)
    main_effects = phase_dependence(marginals, n_permutations, 2, rng)
    for name, pdi, p in zip(("slow", "fast"), main_effects.pdi, main_effects.p, strict=True):
        description = f"Modulation by the {name} phase; n counts sites"
        yield Statistic(
            f"{prefix}.{name}_pdi",
            description,
            pdi,
            n_sites,
            p=p,
            test="Phase bins permuted within sites",
        )
    interaction = joint_phase.interaction_tests(information, n_permutations, rng)
    test = "Residuals permuted within sites"
    description = "The interaction's share of the variance, in a two-way analysis"
    yield Statistic(
        f"{prefix}.interaction_share",
        description,
        interaction.variance_share,
        n_sites,
        p=interaction.p_anova,
        test=test,
    )
    description = "Cosine modulation, by the slow phase, of the modulation by the fast phase"
    yield Statistic(
        f"{prefix}.interaction_cosine",
        description,
        interaction.cosine_depth,
        n_sites,
        p=interaction.p_cosine,
        test=test,
    )
    share, error = joint_phase.relative_interaction(information)
    _, margin = t_interval(0, error, n_sites)
    yield Statistic(
        f"{prefix}.interaction_relative",
        "That as a share of the modulation by the fast phase, with a jackknife interval",
        share,
        n_sites,
        *amplitude_interval(share, margin, interaction.p_cosine),
        origin="added",
    )
