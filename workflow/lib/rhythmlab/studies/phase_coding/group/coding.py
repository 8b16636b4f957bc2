"""Phase-dependent information over the spectrum, and at the key frequencies with its controls."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array, Streams
from rhythmlab.io.results import TableSpec, stack, tidy
from rhythmlab.methods import phase_information
from rhythmlab.methods.circular import bin_centres
from rhythmlab.methods.intervals import amplitude_interval, bootstrap_margin, t_interval
from rhythmlab.report.statistics import Origin, Statistic
from rhythmlab.studies.phase_coding.group import pooling
from rhythmlab.studies.phase_coding.params import Frequencies, Resampling
from rhythmlab.studies.phase_coding.recording.site_phases import KEY

_OPTIMUM = {
    **pooling.OBJECT,
    **pooling.FREQUENCY,
    "pdi": "Phase-dependent information: the cosine fit's amplitude over its mean, as a fraction",
    "pdi_sem": "Its bootstrap error over sites",
    "phase_rad": "The phase of most information; 0 is the LFP's peak",
    "phase_sem_rad": "Its bootstrap error",
    "p": "From permuting each site's phase bins; not corrected over frequencies. Bursts of spikes "
    "make it reject too often: use p_rotated",
    "p_order": "That the two objects' phases differ, from swapping them within sites. Objects of "
    "unequal strength make it reject too often: use p_order_jackknife",
    **pooling.N_SITES,
}
_VALID = {
    "p_rotated": "As p, from rotating each site's phase bins",
    "p_order_jackknife": "As p_order, from a jackknife over sites",
}
_PROFILE = {
    **pooling.OBJECT,
    **pooling.FREQUENCY,
    **pooling.PHASE,
    "relative_information": "Smoothed mean over sites, over its mean across bins",
    "relative_sem": "Its bootstrap error",
}
_VARIANT = {
    "variant": "`main`; or a control: `eight_bins`, `evoked_kept`, `mutual` (information), "
    "`equalised` (spike counts across bins) or `far`"
}
OPTIMAL_PHASE = TableSpec(
    "optimal_phase",
    "Phase-dependent information in the delay at each frequency, smoothed over frequency.",
    {
        **_OPTIMUM,
        "p_cluster": "Corrected p of the cluster of frequencies that this one is in",
        **_VALID,
        "p_cluster_rotated": "As p_cluster, from rotating the bins",
    },
)
INFORMATION = TableSpec("phase_information", "Information against frequency and phase.", _PROFILE)
KEY_PHASE = TableSpec(
    "key_phase",
    "The same at the slow and the fast frequency alone, with the controls.",
    {**_VARIANT, **_OPTIMUM, **_VALID},
)
KEY_INFORMATION = TableSpec(
    "key_information",
    "Information against phase at those two frequencies.",
    {**_VARIANT, **_PROFILE},
)
VARIANTS = {
    "main": "near.information",
    "eight_bins": "near.information_eight_bins",
    "evoked_kept": "near.information_evoked_kept",
    "mutual": "near.information_mutual",
    "equalised": "near.information_equalised",
    "far": "far.information",
}
_GRAVITY_HZ = (8, 128)
_UNEQUAL = "Objects of unequal strength make this reject too often. Use order_jackknife_rad."


def at_key_frequencies(
    pool: pooling.Pool, chosen: pd.Index, freqs: Frequencies, draws: Resampling, streams: Streams
) -> tuple[pd.DataFrame, pd.DataFrame, list[Statistic]]:
    """The optima and the profiles of the main analysis, and of each control."""
    key_hz = np.array(freqs.key_hz())
    optima = []
    profiles = []
    statistics: list[Statistic] = []
    for variant, result in VARIANTS.items():
        sites, information = pool.get(result, chosen)
        if sites.empty:
            continue
        at_key = information[:, :, KEY]
        optimum, profile = phase_tuning(at_key, key_hz, draws, partial(streams, variant))
        optima.append(optimum.assign(variant=variant))
        profiles.append(profile.assign(variant=variant))
        statistics += key_statistics(variant, optimum, freqs)
    return stack(optima), stack(profiles), statistics


def phase_tuning(
    information: Array, freqs_hz: Array, draws: Resampling, streams: Streams
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each object's optimal phase at each frequency, and its information against phase.

    `information` is sites × objects × frequencies × bins, NaN for an object that a site's trials
    lack.
    """
    has_object = np.isfinite(information[:, :, 0, 0])
    with_both = information[has_object.all(axis=1)]
    later_rad, p_order, p_jackknife = np.full((3, len(freqs_hz)), np.nan)
    if len(with_both) > 1:
        first, second = with_both[:, 0], with_both[:, 1]
        later_rad, p_order = phase_information.phase_order(
            first, second, draws.n_permutations, streams("order")
        )
        p_jackknife = phase_information.phase_order_p(first, second)

    optima = []
    profiles = []
    for index in np.flatnonzero(has_object.any(axis=0)):
        of_object = information[has_object[:, index], index]
        result = phase_information.phase_dependence(
            of_object, draws.n_permutations, draws.n_bootstraps, streams(str(index))
        )
        axes = {"object": [index + 1], "freq_hz": freqs_hz}
        per_frequency = {
            name: values for name, values in vars(result).items() if not name.startswith("profile")
        }
        optimum = tidy(
            axes,
            **per_frequency,
            later_rad=later_rad,
            p_order=p_order,
            p_order_jackknife=p_jackknife,
            n_sites=len(of_object),
        )
        profile = tidy(
            axes | {"phase_rad": bin_centres(of_object.shape[2])},
            relative_information=result.profile,
            relative_sem=result.profile_sem,
        )
        optima.append(optimum)
        profiles.append(profile)
    return stack(optima), stack(profiles)


def centre_of_gravity(
    smoothed: Array, grid_hz: Array, n_permutations: int, rng: np.random.Generator
) -> Iterator[Statistic]:
    """Whether the two objects are coded at different frequencies.

    `smoothed` is information as sites × objects × frequencies × bins.
    """
    low_hz, high_hz = _GRAVITY_HZ
    in_range = (grid_hz >= low_hz - 1e-6) & (grid_hz <= high_hz + 1e-6)
    has_both = np.isfinite(smoothed[:, :, 0, 0]).all(axis=1)
    information = smoothed[has_both][:, :, in_range]
    n_sites = len(information)
    if n_sites < 2:
        return
    first, second = information[:, 0], information[:, 1]
    first_hz, second_hz, p = phase_information.centre_of_gravity_test(
        first, second, grid_hz[in_range], n_permutations, rng
    )
    description = "Centre of gravity of the PDI spectrum over 8–128 Hz"
    yield Statistic("coding.centre_hz.object1", description, first_hz, n_sites)
    yield Statistic("coding.centre_hz.object2", description, second_hz, n_sites)
    yield Statistic(
        "coding.centre_hz.difference",
        "Second minus first",
        second_hz - first_hz,
        n_sites,
        p=p,
        test="Objects swapped within sites, two-sided",
    )
    gap_octaves, error = phase_information.centre_gap_octaves(first, second, grid_hz[in_range])
    yield Statistic(
        "coding.centre_octaves.difference",
        "The same in octaves, with a jackknife interval",
        gap_octaves,
        n_sites,
        *t_interval(gap_octaves, error, n_sites),
        origin="added",
    )


def key_statistics(variant: str, table: pd.DataFrame, freqs: Frequencies) -> Iterator[Statistic]:
    """The tests of one variant at the slow and the fast frequency, from its table of optima."""
    if table.empty:
        return
    origin: Origin = "added" if variant == "equalised" else "paper"
    for name, freq_hz in zip(("slow", "fast"), freqs.key_hz(), strict=True):
        optima = list(table[table["freq_hz"] == freq_hz].itertuples())
        prefix = f"coding.{name}.{variant}"
        for optimum in optima:
            of_object = f"{prefix}.object{optimum.object}"
            yield from _pdi_statistics(of_object, optimum, variant)
            margin_rad = bootstrap_margin(optimum.phase_sem_rad, optimum.n_sites)
            yield Statistic(
                f"{of_object}.phase_rad",
                "The phase of most information",
                optimum.phase_rad,
                optimum.n_sites,
                ci_low=optimum.phase_rad - margin_rad,
                ci_high=optimum.phase_rad + margin_rad,
                origin=origin,
            )
        if len(optima) == 2:
            yield from _order_statistics(prefix, optima, origin)


def _pdi_statistics(prefix: str, optimum: Any, variant: str) -> Iterator[Statistic]:
    """The paper's test beside ours. The equalised variant is not the paper's, so has ours alone."""
    margin = bootstrap_margin(optimum.pdi_sem, optimum.n_sites)
    rotated = Statistic(
        f"{prefix}.pdi",
        "Phase-dependent information, with a bootstrap interval; n counts sites",
        optimum.pdi,
        optimum.n_sites,
        *amplitude_interval(optimum.pdi, margin, optimum.p_rotated),
        p=optimum.p_rotated,
        test="Phase bins rotated within sites",
        origin="added",
    )
    if variant == "equalised":
        yield rotated
        return
    caution = "Locking of the rate alone can cause this. See the equalised variant."
    yield replace(
        rotated,
        p=optimum.p,
        test="Phase bins permuted within sites",
        origin="paper",
        caution=f"{caution} Bursts make it reject too often: use pdi_rotated.",
    )
    yield replace(rotated, name=f"{prefix}.pdi_rotated", caution=caution)


def _order_statistics(prefix: str, optima: list[Any], origin: Origin) -> Iterator[Statistic]:
    """From the two objects' rows, each of which holds the same tests of their order."""
    order = Statistic(
        f"{prefix}.order_rad",
        "How much later in the cycle the second object is best encoded",
        optima[0].later_rad,
        min(optimum.n_sites for optimum in optima),
        p=optima[0].p_order,
        test="Objects swapped within sites, two-sided",
        origin=origin,
    )
    yield replace(order, caution=_UNEQUAL)
    yield replace(
        order,
        name=f"{prefix}.order_jackknife_rad",
        p=optima[0].p_order_jackknife,
        test="Jackknife t over sites, two-sided",
        origin="added",
    )
