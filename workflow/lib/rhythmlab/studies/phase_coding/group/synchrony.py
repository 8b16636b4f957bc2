"""Spike-LFP synchrony: through the trial, pair by pair, and at the two key frequencies."""

from dataclasses import replace

import numpy as np
import pandas as pd

from rhythmlab.arrays import Streams
from rhythmlab.io.results import TableSpec, stack, tidy
from rhythmlab.methods.circular import pairwise_phase_consistency, rayleigh_p, trial_wise_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.phase_coding.group import phase_summaries, pooling
from rhythmlab.studies.phase_coding.params import Frequencies, Timeline
from rhythmlab.studies.phase_coding.recording.windows import SPECTRAL_WINDOW_S, window_centres

_PPC = {"ppc": "Pairwise phase consistency, which the number of spikes does not bias"}
SYNCHRONY = TableSpec(
    "synchrony",
    "Synchrony in 250 ms windows, with each pair's spike count made equal across windows.",
    {
        **pooling.DISTANCE,
        "evoked": "Whether the evoked potential is `kept` or `removed`",
        **pooling.FREQUENCY,
        **pooling.TIME,
        "significant_percent": "Pairs with p < 0.01 in a Rayleigh test, which bursts inflate",
        "plv": "Mean phase-locking value",
        **_PPC,
        **pooling.N_SITES,
    },
)
PAIRS = TableSpec(
    "pair_synchrony",
    "Each pair's synchrony over all its spikes on correct trials, evoked potential removed.",
    {
        **pooling.SITE,
        **pooling.DISTANCE,
        "lfp_electrode": "The electrode that gives the phase",
        "period": "`trial` or `delay`",
        **pooling.FREQUENCY,
        "n_spikes": "Spikes in that period",
        "plv": "Phase-locking value",
        **_PPC,
        "phase_rad": "Preferred phase; 0 is the LFP's peak",
        "p": "The paper's Rayleigh test. It rejects too often if spikes come in bursts",
        "p_trials": "The test to use, with the trials as the independent units",
    },
)
PREFERRED = TableSpec(
    "preferred_phases",
    "The distribution of the pairs' preferred phases over the whole trial.",
    {**pooling.FREQUENCY, **phase_summaries.HISTOGRAM},
)
MODULATION = TableSpec(
    "rate_modulation",
    "Firing rate against LFP phase.",
    {**pooling.FREQUENCY, **phase_summaries.PROFILE},
)
_ALPHA = 0.01
_BURSTS = "Rayleigh's test rejects too often if spikes come in bursts. Use trials_percent."


def locking_summaries(
    pool: pooling.Pool,
    pairs: pd.DataFrame,
    freqs: Frequencies,
    n_bins: int,
    n_bootstraps: int,
    streams: Streams,
) -> tuple[pd.DataFrame, pd.DataFrame, list[Statistic]]:
    """At the slow and the fast frequency: preferred phases, rate against phase, and the tests."""
    histograms, profiles, statistics = [], [], list[Statistic]()
    for key, (name, freq_hz) in enumerate(zip(("slow", "fast"), freqs.key_hz(), strict=True)):
        whole = (
            pairs[(pairs["period"] == "trial") & (pairs["freq_hz"] == freq_hz)]
            if len(pairs)
            else pairs
        )
        for distance, own in whole.groupby("distance", sort=False) if len(whole) else ():
            prefix = f"synchrony.{name}.{distance}"
            papers, ours = (
                phase_summaries.share_significant(f"{prefix}.{name}_percent", p, _ALPHA, test)
                for name, p, test in (
                    ("significant", own["p"].to_numpy(), "Rayleigh's test"),
                    ("trials", own["p_trials"].to_numpy(), "the test over trials"),
                )
            )
            statistics += [
                replace(papers, caution=_BURSTS),
                phase_summaries.over_sessions(
                    ours, own["p_trials"].to_numpy(), own["recording"].to_numpy()
                ),
                *(
                    phase_summaries.allowing_for_sessions(row, own[column], own["recording"])
                    for column, row in (
                        ("plv", mean_statistic(f"{prefix}.plv", "Mean over pairs", own["plv"])),
                        (
                            "ppc",
                            mean_statistic(
                                f"{prefix}.ppc", "Mean over pairs", own["ppc"], origin="added"
                            ),
                        ),
                    )
                ),
            ]
            if distance == "near":
                rng, (sites, rates) = streams("synchrony", name), pool.get("near.rate_profile")
                has_spikes = np.isfinite(rates[:, key, 0])
                histogram, phase = phase_summaries.phase_histogram(
                    f"{prefix}.preferred_phase_rad",
                    own["phase_rad"].to_numpy(),
                    own["recording"],
                    n_bins,
                    n_bootstraps,
                    rng,
                )
                profile, depth = phase_summaries.modulation(
                    f"{prefix}.modulation_percent",
                    rates[has_spikes, key],
                    sites["recording"][has_spikes],
                    n_bootstraps,
                    rng,
                )
                histograms.append(histogram.assign(freq_hz=freq_hz))
                profiles.append(profile.assign(freq_hz=freq_hz))
                statistics += [phase, depth]
    return stack(histograms), stack(profiles), statistics


def through_the_trial(pool: pooling.Pool, freqs: Frequencies, timeline: Timeline) -> pd.DataFrame:
    axes = {
        "freq_hz": freqs.grid_hz(),
        "time_s": window_centres(timeline.trial_s, SPECTRAL_WINDOW_S),
    }
    frames = []
    for distance, evoked, result in (
        ("near", "removed", "window_plv"),
        ("near", "kept", "window_plv_evoked"),
        ("far", "removed", "window_plv"),
    ):
        n = pool.get(f"{distance}.window_n")[1]
        if (n > 1).any():
            plv, n = pool.get(f"{distance}.{result}")[1][n > 1].astype(float), n[n > 1, None, None]
            frame = tidy(
                axes,
                significant_percent=100 * (rayleigh_p(plv, n) < _ALPHA).mean(axis=0),
                plv=plv.mean(axis=0),
                ppc=pairwise_phase_consistency(plv, n).mean(axis=0),
            )
            frames.append(frame.assign(distance=distance, evoked=evoked, n_sites=len(plv)))
    return stack(frames)


def pair_synchrony(pool: pooling.Pool, distance: str, freqs: Frequencies) -> pd.DataFrame:
    sites, sums = pool.get(f"{distance}.phasor_sum")
    freqs_hz, columns = np.unique(freqs.grid_hz() + freqs.key_hz(), return_index=True)
    frames = []
    counts, chances = (pool.get(f"{distance}.{name}")[1] for name in ("n_spikes", "chance_squared"))
    for site, total, n, chance in zip(sites.itertuples(), sums, counts, chances, strict=True):
        plv = np.abs(total[:, columns]) / np.maximum(n[:, None], 1)
        frame = tidy(
            {"period": ["trial", "delay"], "freq_hz": freqs_hz},
            n_spikes=n[:, None],
            plv=plv,
            ppc=pairwise_phase_consistency(plv, n[:, None]),
            phase_rad=np.angle(total[:, columns]),
            p=rayleigh_p(plv, n[:, None]),
            p_trials=trial_wise_p(total, chance)[:, columns],
        )
        partner = site.lfp_electrode if distance == "near" else site.far_electrode
        about = {"recording": site.recording, "site": site.site, "lfp_electrode": partner}
        frames.append(frame[frame["n_spikes"] > 0].assign(**about, distance=distance))
    return stack(frames)
