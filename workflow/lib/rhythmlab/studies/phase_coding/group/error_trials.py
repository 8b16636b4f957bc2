"""Correct trials against as many trials with the errors mixed in."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array, Streams
from rhythmlab.io.results import TableSpec, stack, tidy
from rhythmlab.methods.circular import bin_centres
from rhythmlab.methods.phase_information import harmonic, phase_smoother
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.phase_coding.group import phase_summaries, pooling
from rhythmlab.studies.phase_coding.recording.site_phases import KEY

_TRIALS = {"trials": "`correct`, or `with_errors` as the mean over the replacements"}
ERROR_INFORMATION = TableSpec(
    "error_information",
    "Information against phase, on the informative sites that have error trials.",
    {
        **_TRIALS,
        **pooling.OBJECT,
        **pooling.FREQUENCY,
        **pooling.PHASE,
        "information_percent": "Smoothed explained variance, as the mean over sites",
        "information_sem_percent": "Its standard error",
    },
)
ERROR_MODULATION = TableSpec(
    "error_rate_modulation",
    "Firing rate against LFP phase in the delay, on the sites that have error trials.",
    {**_TRIALS, **pooling.FREQUENCY, **phase_summaries.PROFILE},
)


def modulation_with_errors(
    pool: pooling.Pool, key_hz: list[float], n_bootstraps: int, streams: Streams
) -> tuple[pd.DataFrame, list[Statistic]]:
    """Firing rate against phase in the delay, and how much shallower the errors make it."""
    sites, mixed = pool.get("near.errors_rate_profile")  # sites × replacements × frequencies × bins
    if sites.empty:
        return pd.DataFrame(), []
    correct = pool.values("near.delay_rate_profile", sites.index)  # sites × frequencies × bins
    replaced_percent = 100 * pool.values("near.replaced_share")
    statistics = [
        Statistic(
            "errors.replaced_percent",
            "Trials replaced; n counts sites",
            replaced_percent.mean(),
            len(replaced_percent),
        )
    ]
    is_usable = np.isfinite(mixed).all(axis=(1, 2, 3)) & np.isfinite(correct).all(axis=(1, 2))
    if not is_usable.any():
        return pd.DataFrame(), statistics

    sessions = sites["recording"][is_usable]
    profiles = []
    for key, name in enumerate(("slow", "fast")):
        of_correct = correct[is_usable, key]
        of_mixed = mixed[is_usable, :, key]
        for trials, rates in (("correct", of_correct), ("with_errors", of_mixed.mean(axis=1))):
            prefix = f"errors.{name}.{trials}.modulation_percent"
            table, depth = phase_summaries.modulation(
                prefix, rates, sessions, n_bootstraps, streams(prefix)
            )
            profiles.append(table.assign(trials=trials, freq_hz=key_hz[key]))
            statistics.append(depth)
        statistics += _loss_statistics(
            f"errors.{name}.modulation",
            "rate modulation, in percent",
            phase_summaries.depth_percent(of_correct),
            phase_summaries.depth_percent(of_mixed),
            sessions,
        )
    return stack(profiles), statistics


def coding_with_errors(
    pool: pooling.Pool, chosen: pd.Index, key_hz: list[float]
) -> tuple[pd.DataFrame, list[Statistic]]:
    """Information against phase, and how much of its modulation the errors take away."""
    # Sites × replacements × objects × frequencies × bins. `correct` has no replacements.
    sites, mixed = pool.get("near.errors_information", chosen)
    if sites.empty:
        return pd.DataFrame(), []
    correct = pool.values("near.information", sites.index)
    n_bins = correct.shape[-1]
    axes = {
        "trials": ["correct", "with_errors"],
        "freq_hz": key_hz,
        "phase_rad": bin_centres(n_bins),
    }
    tables = []
    statistics: list[Statistic] = []
    for index in range(2):
        has_object = np.isfinite(mixed[:, :, index]).all(axis=(1, 2, 3))
        if not has_object.any():
            continue
        correct_percent = 100 * correct[has_object, index, KEY]
        mixed_percent = 100 * mixed[has_object, :, index]
        both = np.stack([correct_percent, mixed_percent.mean(axis=1)], axis=1)
        mean, sem = pooling.mean_and_sem(both @ phase_smoother(n_bins).T)
        table = tidy(axes, information_percent=mean, information_sem_percent=sem)
        tables.append(table.assign(object=index + 1))
        for key, name in enumerate(("slow", "fast")):
            # Along the optimum of both sets together, so that neither is favoured.
            optimum_rad = np.angle(both[:, :, key].sum(axis=(0, 1)) @ harmonic(n_bins))
            cosine = (harmonic(n_bins) * np.exp(-1j * optimum_rad)).real
            statistics += _loss_statistics(
                f"errors.{name}.object{index + 1}.coding",
                "amplitude of the information's cosine, in percent of variance",
                2 / n_bins * correct_percent[..., key, :] @ cosine,
                2 / n_bins * mixed_percent[..., key, :] @ cosine,
                sites["recording"][has_object],
            )
    return stack(tables), statistics


def _loss_statistics(
    prefix: str, what: str, correct: Array, mixed: Array, sessions: pd.Series
) -> Iterator[Statistic]:
    """The paper's test and ours. `correct` has a value per site; `mixed`, sites × replacements."""
    losses = correct[:, None] - mixed
    by_site = losses.mean(axis=1)
    by_replacement = losses.mean(axis=0)
    description = f"Correct minus with errors: {what}; n counts sites"
    yield Statistic(
        f"{prefix}_loss_by_replacement",
        description,
        by_site.mean(),
        len(by_site),
        p=(1 + (by_replacement <= 0).sum()) / (1 + len(by_replacement)),
        test="Share of replacements with no loss",
        caution="Every replacement has the same error trials, so this rejects too often. Use the "
        "test over sites.",
    )
    ours = mean_statistic(
        f"{prefix}_loss",
        description,
        by_site,
        p=signed_rank_p(by_site, "greater"),
        test="Wilcoxon signed-rank over sites, right-tailed",
        origin="added",
    )
    yield phase_summaries.allowing_for_sessions(ours, by_site, sessions)
