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
    if pairs.empty:
        return pd.DataFrame(), pd.DataFrame(), []
    histograms = []
    profiles = []
    statistics: list[Statistic] = []
    for key, (name, freq_hz) in enumerate(zip(("slow", "fast"), freqs.key_hz(), strict=True)):
        whole_trial = pairs[(pairs["period"] == "trial") & (pairs["freq_hz"] == freq_hz)]
        for distance, at_distance in whole_trial.groupby("distance", sort=False):
            prefix = f"synchrony.{name}.{distance}"
            statistics += _locking_statistics(prefix, at_distance)
            if distance != "near":
                continue
            rng = streams("synchrony", name)
            sites, rates = pool.get("near.rate_profile")
            has_spikes = np.isfinite(rates[:, key, 0])
            histogram, phase = phase_summaries.phase_histogram(
                f"{prefix}.preferred_phase_rad",
                at_distance["phase_rad"].to_numpy(),
                at_distance["recording"],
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


def _locking_statistics(prefix: str, pairs: pd.DataFrame) -> list[Statistic]:
    """The share of pairs that are locked, by the paper's test and by ours, and how strongly."""
    sessions = pairs["recording"]
    p_trials = pairs["p_trials"].to_numpy()
    by_rayleigh = phase_summaries.share_significant(
        f"{prefix}.significant_percent", pairs["p"].to_numpy(), _ALPHA, "Rayleigh's test"
    )
    by_trials = phase_summaries.share_significant(
        f"{prefix}.trials_percent", p_trials, _ALPHA, "the test over trials"
    )
    plv = mean_statistic(f"{prefix}.plv", "Mean over pairs", pairs["plv"])
    ppc = mean_statistic(f"{prefix}.ppc", "Mean over pairs", pairs["ppc"], origin="added")
    return [
        replace(by_rayleigh, caution=_BURSTS),
        phase_summaries.over_sessions(by_trials, p_trials, sessions.to_numpy()),
        phase_summaries.allowing_for_sessions(plv, pairs["plv"], sessions),
        phase_summaries.allowing_for_sessions(ppc, pairs["ppc"], sessions),
    ]


def through_the_trial(pool: pooling.Pool, freqs: Frequencies, timeline: Timeline) -> pd.DataFrame:
    """The rows of `SYNCHRONY`: the mean over pairs at each frequency and time."""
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
        spikes_per_window = pool.values(f"{distance}.window_n")
        has_enough = spikes_per_window > 1
        if not has_enough.any():
            continue
        plv = pool.values(f"{distance}.{result}")[has_enough].astype(float)
        n_spikes = spikes_per_window[has_enough, None, None]
        frame = tidy(
            axes,
            significant_percent=100 * (rayleigh_p(plv, n_spikes) < _ALPHA).mean(axis=0),
            plv=plv.mean(axis=0),
            ppc=pairwise_phase_consistency(plv, n_spikes).mean(axis=0),
        )
        frames.append(frame.assign(distance=distance, evoked=evoked, n_sites=len(plv)))
    return stack(frames)


def pair_synchrony(pool: pooling.Pool, distance: str, freqs: Frequencies) -> pd.DataFrame:
    """The rows of `PAIRS` at one distance."""
    sites, phasor_sums = pool.get(f"{distance}.phasor_sum")  # sites × periods × frequencies
    counts = pool.values(f"{distance}.n_spikes")
    chances = pool.values(f"{distance}.chance_squared")
    # The key frequencies are stored after the grid, which may hold them too.
    freqs_hz, columns = np.unique(freqs.grid_hz() + freqs.key_hz(), return_index=True)
    frames = []
    for site, phasor_sum, count, chance_squared in zip(
        sites.itertuples(), phasor_sums, counts, chances, strict=True
    ):
        n_spikes = count[:, None]
        plv = np.abs(phasor_sum[:, columns]) / np.maximum(n_spikes, 1)
        frame = tidy(
            {"period": ["trial", "delay"], "freq_hz": freqs_hz},
            n_spikes=n_spikes,
            plv=plv,
            ppc=pairwise_phase_consistency(plv, n_spikes),
            phase_rad=np.angle(phasor_sum[:, columns]),
            p=rayleigh_p(plv, n_spikes),
            p_trials=trial_wise_p(phasor_sum, chance_squared)[:, columns],
        )
        partner = site.lfp_electrode if distance == "near" else site.far_electrode
        about = {"recording": site.recording, "site": site.site, "lfp_electrode": partner}
        frames.append(frame[frame["n_spikes"] > 0].assign(**about, distance=distance))
    return stack(frames)
