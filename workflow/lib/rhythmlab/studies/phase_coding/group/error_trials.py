"""Correct trials against as many trials with the errors mixed in."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array, Streams
from rhythmlab.io.results import TableSpec, stack, tidy
from rhythmlab.methods.circular import bin_centres, peak_to_peak, profile_kappa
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
    profiles, statistics = [], list[Statistic]()
    sites, mixed = pool.get("near.errors_rate_profile")
    if len(sites):
        correct = pool.get("near.delay_rate_profile", sites.index)[1]
        fine = np.isfinite(mixed).all(axis=(1, 2, 3)) & np.isfinite(correct).all(axis=(1, 2))
        replaced = 100 * pool.get("near.replaced_share")[1]
        statistics.append(
            Statistic(
                "errors.replaced_percent",
                "Trials replaced; n counts sites",
                replaced.mean(),
                len(replaced),
            )
        )
        for key, name in enumerate(("slow", "fast") if fine.any() else ()):
            sets = correct[fine, key], mixed[fine, :, key]
            for trials, values in (("correct", sets[0]), ("with_errors", sets[1].mean(axis=1))):
                prefix = f"errors.{name}.{trials}.modulation_percent"
                table, depth = phase_summaries.modulation(
                    prefix, values, sites["recording"][fine], n_bootstraps, streams(prefix)
                )
                profiles.append(table.assign(trials=trials, freq_hz=key_hz[key]))
                statistics.append(depth)
            depths = [100 * peak_to_peak(profile_kappa(values)) for values in sets]
            statistics += differences(
                f"errors.{name}.modulation",
                "rate modulation, in percent",
                depths[0],
                depths[1],
                sites["recording"][fine],
            )
    return stack(profiles), statistics


def coding_with_errors(
    pool: pooling.Pool, chosen: pd.Index, key_hz: list[float]
) -> tuple[pd.DataFrame, list[Statistic]]:
    information, statistics = [], list[Statistic]()
    sites, mixed = pool.get("near.errors_information", chosen)
    correct = pool.get("near.information", sites.index)[1]
    for index in range(2 if len(sites) else 0):
        has_it = np.isfinite(mixed[:, :, index]).all(axis=(1, 2, 3))
        if not has_it.any():
            continue
        sets = 100 * correct[has_it, index, KEY], 100 * mixed[has_it, :, index]
        n_bins = correct.shape[-1]
        both = np.stack([sets[0], sets[1].mean(axis=1)], axis=1)
        mean, sem = pooling.mean_and_sem(both @ phase_smoother(n_bins).T)
        axes = {
            "trials": ["correct", "with_errors"],
            "freq_hz": key_hz,
            "phase_rad": bin_centres(n_bins),
        }
        information.append(
            tidy(axes, information_percent=mean, information_sem_percent=sem).assign(
                object=index + 1
            )
        )
        for key, name in enumerate(("slow", "fast")):
            # Along the optimum of both sets together, so that neither is favoured.
            wave = harmonic(n_bins) * np.exp(
                -1j * np.angle(both[:, :, key].sum(axis=(0, 1)) @ harmonic(n_bins))
            )
            amplitudes = [2 / n_bins * values[..., key, :] @ wave.real for values in sets]
            what = "amplitude of the information's cosine, in percent of variance"
            statistics += differences(
                f"errors.{name}.object{index + 1}.coding",
                what,
                amplitudes[0],
                amplitudes[1],
                sites["recording"][has_it],
            )
    return stack(information), statistics


def differences(
    prefix: str, what: str, correct: Array, mixed: Array, sessions: pd.Series
) -> Iterator[Statistic]:
    """From a value per site, and sites × replacements."""
    losses = correct[:, None] - mixed
    by_site, by_draw = losses.mean(axis=1), losses.mean(axis=0)
    description = f"Correct minus with errors: {what}; n counts sites"
    yield Statistic(
        f"{prefix}_loss_by_replacement",
        description,
        by_site.mean(),
        len(by_site),
        p=(1 + (by_draw <= 0).sum()) / (1 + len(by_draw)),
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
