"""Phase-dependent information over the spectrum, and at the key frequencies with its controls."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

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
    optima, profiles, statistics = [], [], list[Statistic]()
    for variant, result in VARIANTS.items():
        sites, information = pool.get(result, chosen)
        if len(sites):
            own, key_hz = information[:, :, KEY], np.array(freqs.key_hz())
            optimum, profile = phase_tuning(own, key_hz, draws, partial(streams, variant))
            optima.append(optimum.assign(variant=variant))
            profiles.append(profile.assign(variant=variant))
            statistics += key_statistics(variant, optimum, freqs)
    return stack(optima), stack(profiles), statistics


def phase_tuning(
    information: Array, freqs_hz: Array, draws: Resampling, streams: Streams
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """From sites × objects × frequencies × bins, NaN for an object that a site's trials lack."""
    n_permutations, n_bootstraps = draws.n_permutations, draws.n_bootstraps
    has_object = np.isfinite(information[:, :, 0, 0])
    both = information[has_object.all(axis=1)]
    later, p_order, p_jackknife = np.full((3, len(freqs_hz)), np.nan)
    if len(both) > 1:
        later, p_order = phase_information.phase_order(
            both[:, 0], both[:, 1], n_permutations, streams("order")
        )
        p_jackknife = phase_information.phase_order_p(both[:, 0], both[:, 1])
    optima, profiles = [], []
    for index in np.flatnonzero(has_object.any(axis=0)):
        own = information[has_object[:, index], index]
        result = phase_information.phase_dependence(
            own, n_permutations, n_bootstraps, streams(str(index))
        )
        axes = {"object": [index + 1], "freq_hz": freqs_hz}
        columns = {
            key: value for key, value in vars(result).items() if not key.startswith("profile")
        }
        optima.append(
            tidy(
                axes,
                **columns,
                later_rad=later,
                p_order=p_order,
                p_order_jackknife=p_jackknife,
                n_sites=len(own),
            )
        )
        profiles.append(
            tidy(
                axes | {"phase_rad": bin_centres(own.shape[2])},
                relative_information=result.profile,
                relative_sem=result.profile_sem,
            )
        )
    return stack(optima), stack(profiles)


def centre_of_gravity(
    smoothed: Array, grid_hz: Array, n_permutations: int, rng: np.random.Generator
) -> Iterator[Statistic]:
    inside = (grid_hz >= _GRAVITY_HZ[0] - 1e-6) & (grid_hz <= _GRAVITY_HZ[1] + 1e-6)
    both = smoothed[np.isfinite(smoothed[:, :, 0, 0]).all(axis=1)][:, :, inside]
    if len(both) > 1:
        first, second, p = phase_information.centre_of_gravity_test(
            both[:, 0], both[:, 1], grid_hz[inside], n_permutations, rng
        )
        description = "Centre of gravity of the PDI spectrum over 8–128 Hz"
        yield Statistic("coding.centre_hz.object1", description, first, len(both))
        yield Statistic("coding.centre_hz.object2", description, second, len(both))
        test = "Objects swapped within sites, two-sided"
        yield Statistic(
            "coding.centre_hz.difference",
            "Second minus first",
            second - first,
            len(both),
            p=p,
            test=test,
        )
        gap, error = phase_information.centre_gap_octaves(both[:, 0], both[:, 1], grid_hz[inside])
        yield Statistic(
            "coding.centre_octaves.difference",
            "The same in octaves, with a jackknife interval",
            gap,
            len(both),
            *t_interval(gap, error, len(both)),
            origin="added",
        )


def key_statistics(variant: str, table: pd.DataFrame, freqs: Frequencies) -> Iterator[Statistic]:
    origin: Origin = "added" if variant == "equalised" else "paper"
    caution = (
        ""
        if variant == "equalised"
        else "Locking of the rate alone can cause this. See the equalised variant."
    )
    for name, freq_hz in zip(("slow", "fast"), freqs.key_hz(), strict=True):
        rows = list(table[table["freq_hz"] == freq_hz].itertuples()) if len(table) else []
        prefix = f"coding.{name}.{variant}"
        for row in rows:
            margin = bootstrap_margin(row.pdi_sem, row.n_sites)
            ours = Statistic(
                f"{prefix}.object{row.object}.pdi_rotated",
                "Phase-dependent information, with a bootstrap interval; n counts sites",
                row.pdi,
                row.n_sites,
                *amplitude_interval(row.pdi, margin, row.p_rotated),
                row.p_rotated,
                "Phase bins rotated within sites",
                "added",
                caution,
            )
            papers = replace(
                ours,
                p=row.p,
                test="Phase bins permuted within sites",
                origin=origin,
                caution=f"{caution} Bursts make it reject too often: use pdi_rotated.",
            )
            yield replace(
                ours if variant == "equalised" else papers, name=ours.name.removesuffix("_rotated")
            )
            if variant != "equalised":
                yield ours
            yield Statistic(
                f"{prefix}.object{row.object}.phase_rad",
                "The phase of most information",
                row.phase_rad,
                row.n_sites,
                *_around(row.phase_rad, row.phase_sem_rad, row.n_sites),
                origin=origin,
            )
        if len(rows) == 2:
            order = Statistic(
                f"{prefix}.order_rad",
                "How much later in the cycle the second object is best encoded",
                rows[0].later_rad,
                min(row.n_sites for row in rows),
                p=rows[0].p_order,
                test="Objects swapped within sites, two-sided",
                origin=origin,
            )
            yield replace(order, caution=_UNEQUAL)
            yield replace(
                order,
                name=f"{prefix}.order_jackknife_rad",
                p=rows[0].p_order_jackknife,
                test="Jackknife t over sites, two-sided",
                origin="added",
            )


def _around(value: float, error: float, n: int) -> tuple[float, float]:
    return value - bootstrap_margin(error, n), value + bootstrap_margin(error, n)
