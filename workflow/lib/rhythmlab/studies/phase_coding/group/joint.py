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
    frames, statistics = [], list[Statistic]()
    for number, own in enumerate(information.swapaxes(0, 1) if len(information) else [], start=1):
        own = own[np.isfinite(own[:, 0, 0])]
        if len(own) < 2 or own.sum() <= 0:
            continue
        rng, centres = streams("joint", str(number)), bin_centres(own.shape[1])
        relative = joint_phase.smooth(own) / own.mean()
        drawn = np.tensordot(draw_counts(draws.n_bootstraps, len(own), rng), relative, 1) / len(own)
        frames.append(
            tidy(
                {"object": [number], "slow_phase_rad": centres, "fast_phase_rad": centres},
                relative_information=relative.mean(axis=0),
                relative_sem=(drawn - drawn.mean(axis=(1, 2), keepdims=True)).std(axis=0),
                fit=joint_phase.additive_cosine_fit(relative.mean(axis=0)),
                n_sites=len(own),
            )
        )
        statistics += _tests(f"joint.object{number}", own, draws.n_permutations, rng)
    return stack(frames), statistics


def _tests(
    prefix: str, information: Array, n_permutations: int, rng: np.random.Generator
) -> Iterator[Statistic]:
    n = len(information)
    margins = np.stack([information.mean(axis=2), information.mean(axis=1)], axis=1)
    main = phase_dependence(margins, n_permutations, 2, rng)
    for name, pdi, p in zip(("slow", "fast"), main.pdi, main.p, strict=True):
        description = f"Modulation by the {name} phase; n counts sites"
        yield Statistic(
            f"{prefix}.{name}_pdi",
            description,
            pdi,
            n,
            p=p,
            test="Phase bins permuted within sites",
        )
    found = joint_phase.interaction_tests(information, n_permutations, rng)
    test = "Residuals permuted within sites"
    description = "The interaction's share of the variance, in a two-way analysis"
    yield Statistic(
        f"{prefix}.interaction_share",
        description,
        found.variance_share,
        n,
        p=found.p_anova,
        test=test,
    )
    description = "Cosine modulation, by the slow phase, of the modulation by the fast phase"
    yield Statistic(
        f"{prefix}.interaction_cosine",
        description,
        found.cosine_depth,
        n,
        p=found.p_cosine,
        test=test,
    )
    share, error = joint_phase.relative_interaction(information)
    yield Statistic(
        f"{prefix}.interaction_relative",
        "That as a share of the modulation by the fast phase, with a jackknife interval",
        share,
        n,
        *amplitude_interval(share, t_interval(0, error, n)[1], found.p_cosine),
        origin="added",
    )
