"""Coupling of the fast rhythm's amplitude to the slow rhythm's phase, between electrodes."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from rhythmlab.arrays import Streams
from rhythmlab.io.results import TableSpec, stack
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.phase_coding.group import phase_summaries
from rhythmlab.studies.phase_coding.group.pooling import DISTANCE, SITE, Pool

COUPLING = TableSpec(
    "coupling",
    "Each pair's coupling on correct trials, evoked potential removed.",
    {
        **SITE,
        **DISTANCE,
        "lfp_electrode": "The electrode that gives the phase; the site gives the amplitude",
        "strength": "The modulus of the mean of amplitude · exp(i·phase), over the mean amplitude",
        "phase_rad": "The slow phase at which the amplitude peaks",
        "p_samples": "The paper's test, with samples permuted. It rejects far too often",
        "p_trials": "The test to use, with trials shuffled",
    },
)
COUPLING_PHASES = TableSpec(
    "coupling_phases",
    "The distribution of the phases at which the amplitude peaks.",
    {**DISTANCE, **phase_summaries.HISTOGRAM},
)
COUPLING_PROFILE = TableSpec(
    "coupling_profile",
    "Fast power against the slow phase.",
    {**DISTANCE, **phase_summaries.PROFILE},
)


@dataclass(frozen=True)
class CouplingSummary:
    pairs: pd.DataFrame
    phase_histogram: pd.DataFrame
    mean_profile: pd.DataFrame
    statistics: list[Statistic]


def summarize_coupling(
    pool: Pool, n_bins: int, n_bootstraps: int, streams: Streams
) -> CouplingSummary:
    """Coupling to the phase of the near electrode, and of the far one."""
    pairs = []
    histograms = []
    profiles = []
    statistics: list[Statistic] = []
    for distance in ("near", "far"):
        sites, vectors = pool.get(f"{distance}.coupling_vector")
        if sites.empty:
            continue
        p_samples, p_trials = pool.values(f"{distance}.coupling_p").T
        sessions = sites["recording"]
        prefix = f"coupling.{distance}"
        rng = streams(distance)
        pairs.append(
            sites.assign(
                distance=distance,
                lfp_electrode=sites["lfp_electrode" if distance == "near" else "far_electrode"],
                strength=np.abs(vectors),
                phase_rad=np.angle(vectors),
                p_samples=p_samples,
                p_trials=p_trials,
            )
        )
        histogram, phase = phase_summaries.phase_histogram(
            f"{prefix}.phase_rad", np.angle(vectors), sessions, n_bins, n_bootstraps, rng
        )
        pair_profiles = pool.values(f"{distance}.coupling_profile")
        profile, depth = phase_summaries.modulation(
            f"{prefix}.modulation_percent", pair_profiles, sessions, n_bootstraps, rng
        )
        histograms.append(histogram.assign(distance=distance))
        profiles.append(profile.assign(distance=distance))
        by_samples = phase_summaries.share_significant(
            f"{prefix}.samples_percent", p_samples, 0.05, "permuting samples"
        )
        by_trials = phase_summaries.share_significant(
            f"{prefix}.trials_percent", p_trials, 0.05, "shuffling trials"
        )
        caution = "Samples are not independent, so this rejects far too often. Use trials_percent."
        statistics += [
            phase,
            depth,
            replace(by_samples, caution=caution),
            phase_summaries.over_sessions(by_trials, p_trials, sessions.to_numpy()),
        ]
    return CouplingSummary(stack(pairs), stack(histograms), stack(profiles), statistics)
