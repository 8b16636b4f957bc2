"""Which of a session's sites are included, and everything that is measured on one."""

from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array, Streams
from rhythmlab.errors import listing, tally, warn
from rhythmlab.methods.firing_stability import firing_stability
from rhythmlab.methods.stretches import runs
from rhythmlab.studies.phase_coding import params
from rhythmlab.studies.phase_coding.recording.leakage import warn_of_leakage
from rhythmlab.studies.phase_coding.recording.lfp import Lfp
from rhythmlab.studies.phase_coding.recording.session import Session
from rhythmlab.studies.phase_coding.recording.site_lfp import measure_coupling, measure_power
from rhythmlab.studies.phase_coding.recording.site_phases import Context, SpikePhases
from rhythmlab.studies.phase_coding.recording.site_rates import in_delay, measure_rates
from rhythmlab.studies.phase_coding.recording.spikes import Spikes
from rhythmlab.studies.phase_coding.recording.units import warn_of_unsteady

_LOST_TRIALS = 8
_LOST_SPIKES = 50
"""A silence of so many trials, where so many spikes were due, is the recording's and not the
cell's."""


def warn_of_sites(session: Session, sites: pd.DataFrame, settings: params.Partners) -> None:
    path = session.recording.path
    included = sites[sites["reason"] == ""]
    firing = included[included["stability"] != ""]
    warn_of_unsteady(path, firing["site"], firing["stability"])
    leaking = [
        site.site
        for site in firing.itertuples()
        if site.electrode in session.prepared.signal_at(site.lfp_electrode).parts
    ]
    warn_of_leakage(path, leaking, settings)
    if any(sites["reason"]):
        warn(f"{path}: sites left out: {tally(sites['reason'])}.")
    lone = included["site"][included["lfp_electrode"] == ""]
    if len(lone):
        warn(
            f"{path}: no usable LFP to pair with {listing(lone)}. Check params.distance_mm and "
            "read.position_unit."
        )


def with_lfp_losses(session: Session, sites: pd.DataFrame) -> pd.DataFrame:
    """All trials, with `lost` as the share of the paired LFPs that cannot be used on each."""
    lfps = (session.lfp(name) for name in sites["lfp_electrode"].unique())
    usable = [lfp.usable for lfp in lfps if lfp]
    trials = session.all_trials.copy()
    if usable:
        trials.loc[trials["reason"] == "", "lost"] = 1 - np.mean(usable, axis=0)
    return trials


def _stable(spikes: Spikes, observed: Array) -> Array:
    """The trials from the site's first spike to its last, but for stretches in which it is lost."""
    counts = np.bincount(spikes.trial, minlength=len(observed))[observed]
    is_stable = observed.copy()
    trials = np.flatnonzero(observed)
    for first, stop in runs(counts == 0):
        is_lost = stop - first >= _LOST_TRIALS and (stop - first) * counts.mean() > _LOST_SPIKES
        if first == 0 or stop == len(counts) or is_lost:
            is_stable[trials[first:stop]] = False
    return is_stable


def _within_trial(spikes: Spikes) -> Array:
    """From −1/2 to 1/2, by rank, so that a response within the trial is no change of rate."""
    return np.asarray((np.arange(len(spikes.trial)) + 0.5) / max(len(spikes.trial), 1) - 0.5)


def judge_site(site: str, session: Session, settings: params.Sites) -> dict[str, Any]:
    """The site's row of sites.tsv, before it is paired."""
    row = {
        "site": site,
        "n_trials": int(session.correct.sum()),
        "delay_rate_hz": np.nan,
        "lfp_electrode": "",
        "distance_mm": np.nan,
        "far_electrode": "",
        "lfp_unit": "",
        "electrode": session.electrode_of(site),
        "stability": "",
    }
    if not session.spikes:
        return row | {"reason": "" if session.lfp(site) else "with no usable LFP"}
    spikes = session.spikes[site]
    start_s, stop_s = session.timeline.delay_s
    observed = session.observed(site)
    stable = _stable(spikes, observed)
    if not observed.all():
        warn(
            f"{session.recording.path}: {site} skips {(~observed).sum()} trials that it was not "
            "observed on."
        )
    if n_lost := int((~np.trim_zeros(stable[observed])).sum()):
        warn(
            f"{session.recording.path}: {site} falls silent in mid-session, so it skips {n_lost} "
            "trials."
        )
    trials_passed = (observed.cumsum() - 0.5)[spikes.trial] + _within_trial(spikes)
    progress = trials_passed / max(observed.sum(), 1)
    row["stability"] = firing_stability(progress[observed[spikes.trial]])
    chosen = stable & session.correct
    n_spikes = chosen[spikes.trial[in_delay(spikes, session.timeline)]].sum()
    rate_hz = n_spikes / max(chosen.sum(), 1) / (stop_s - start_s)
    reasons = {
        "with no spikes": len(spikes.trial) == 0,
        f"with under {settings.min_trials} trials (min_trials)": chosen.sum() < settings.min_trials,
        f"firing under {settings.min_rate_hz:g} Hz (min_rate_hz)": rate_hz < settings.min_rate_hz,
    }
    reason = next((reason for reason, applies in reasons.items() if applies), "")
    return row | {"n_trials": int(chosen.sum()), "delay_rate_hz": rate_hz, "reason": reason}


def measure_site(
    site: str,
    local: Lfp | None,
    partners: dict[str, str],
    session: Session,
    context: Context,
    rng: Streams,
) -> dict[str, Array]:
    """Whatever applies. Results that need a partner are named `near.` or `far.`.

    `local` is the LFP of the site's own electrode, if its power and coupling are to be measured.
    """
    timeline = context.timeline
    spikes = session.spikes.get(site)
    results: dict[str, Array] = {}
    if local:
        results |= measure_power(local, session.correct, timeline, context.freqs)
    if spikes:
        stable = _stable(spikes, session.observed(site))
        chosen = stable & session.correct
        results |= measure_rates(
            spikes, context.codes, chosen, timeline, context.draws.n_rate_permutations, rng("rates")
        )
    for role, partner in partners.items():
        if (lfp := session.lfp(partner)) is None:
            continue
        found: dict[str, Array] = {}
        if spikes:
            found |= SpikePhases(spikes, stable, lfp, context).measure(
                rng(role), with_controls=role == "near"
            )
        if local:
            found |= measure_coupling(local, lfp, context, rng(role, "coupling"))
        results |= {f"{role}.{name}": value for name, value in found.items()}
    return results
