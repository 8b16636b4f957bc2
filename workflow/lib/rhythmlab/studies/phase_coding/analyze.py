"""One session: decide which sites to include, and measure each of them."""

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import listing, warn
from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import Job
from rhythmlab.settings import Permutations
from rhythmlab.studies.phase_coding import params
from rhythmlab.studies.phase_coding.check import WANTED
from rhythmlab.studies.phase_coding.pairing import Pairing
from rhythmlab.studies.phase_coding.session import Session, Spikes
from rhythmlab.studies.phase_coding.site_lfp import measure_coupling, measure_power
from rhythmlab.studies.phase_coding.site_phases import Context, SpikePhases
from rhythmlab.studies.phase_coding.site_rates import in_delay, measure_rates, object_codes


def run(job: Job) -> None:
    timeline, freqs = job.settings(params.Timeline), job.settings(params.Frequencies)
    recording = open_recording(job.row, job.settings(Read), WANTED)
    session = Session(recording, timeline, job.settings(params.Conditioning), freqs)
    pairing = Pairing(session, job.settings(params.Sites))
    n_bins, n_replacements = (
        job.settings(params.Binning).n_bins,
        job.settings(params.SiteResampling).n_replacements,
    )
    context = Context(
        object_codes(session.trials), session.correct, timeline, freqs, n_bins, n_replacements
    )

    rows, arrays = list[dict[str, Any]](), dict[str, Array]()
    for site in session.spikes or session.electrodes:
        row = _inclusion(site, session, job.settings(params.Sites))
        if not row["reason"]:
            near, far = pairing.near(site), pairing.far(site)
            row |= {"lfp_electrode": near, "distance_mm": pairing.distance_mm(site, near)}
            row |= {
                "far_electrode": far,
                "lfp_unit": session.unit(site) if session.lfp(site) else "",
            }
            measured = _measure(job, site, {"near": near, "far": far}, session, context)
            arrays |= {f"{len(rows)}/{name}": value for name, value in measured.items()}
        rows.append(row)
    sites = pd.DataFrame(rows)
    if left_out := Counter(filter(None, sites["reason"])):
        warn(
            f"{recording.path}: sites left out: "
            f"{listing(f'{n} {why}' for why, n in left_out.items())}."
        )
    if len(lone := sites["site"][(sites["reason"] == "") & (sites["lfp_electrode"] == "")]):
        warn(
            f"{recording.path}: no usable LFP to pair with {listing(lone)}. Check "
            "params.distance_mm "
            "and read.position_unit."
        )
    job.save_bundle(sites=sites, trials=session.all_trials, **arrays)


def _stable(spikes: Spikes, n_trials: int) -> Array:
    """The trials from the site's first spike to its last."""
    trials = np.arange(n_trials)
    return np.asarray(
        (trials >= spikes.trial.min(initial=n_trials)) & (trials <= spikes.trial.max(initial=-1))
    )


def _inclusion(site: str, session: Session, settings: params.Sites) -> dict[str, Any]:
    row = {"site": site, "n_trials": int(session.correct.sum()), "delay_rate_hz": np.nan}
    row |= {"lfp_electrode": "", "distance_mm": np.nan, "far_electrode": "", "lfp_unit": ""}
    if not session.spikes:
        return row | {"reason": "" if session.lfp(site) else "with no usable LFP"}
    spikes, (start_s, stop_s) = session.spikes[site], session.timeline.delay_s
    chosen = _stable(spikes, len(session.trials)) & session.correct
    n_spikes = chosen[spikes.trial[in_delay(spikes, session.timeline)]].sum()
    rate_hz = n_spikes / max(chosen.sum(), 1) / (stop_s - start_s)
    reasons = {
        "with no spikes": len(spikes.trial) == 0,
        f"with under {settings.min_trials} trials (min_trials)": chosen.sum() < settings.min_trials,
        f"firing under {settings.min_rate_hz:g} Hz (min_rate_hz)": rate_hz < settings.min_rate_hz,
    }
    reason = next((reason for reason, applies in reasons.items() if applies), "")
    return row | {"n_trials": int(chosen.sum()), "delay_rate_hz": rate_hz, "reason": reason}


def _measure(
    job: Job, site: str, partners: dict[str, str], session: Session, context: Context
) -> dict[str, Array]:
    """Whatever applies. Results that need a partner are named `near.` or `far.`."""
    timeline, freqs, results = context.timeline, context.freqs, dict[str, Array]()
    spikes, own = session.spikes.get(site), session.lfp(site)

    def rng(*purpose: str) -> np.random.Generator:
        return job.rng(job.row["recording"], site, *purpose)

    if own:
        results |= measure_power(own, session.correct, timeline, freqs)
    if spikes:
        stable, shuffles = _stable(spikes, len(session.trials)), job.settings(params.SiteResampling)
        chosen = stable & session.correct
        results |= measure_rates(
            spikes, context.codes, chosen, timeline, shuffles.n_rate_permutations, rng("rates")
        )
    for role, partner in partners.items():
        if (lfp := session.lfp(partner)) is None:
            continue
        found: dict[str, Array] = {}
        if spikes:
            found |= SpikePhases(spikes, stable, lfp, context).measure(
                rng(role), with_controls=role == "near"
            )
        if own:
            resolution = context.n_bins, job.settings(Permutations).n_permutations
            found |= measure_coupling(
                own, lfp, session.correct, (timeline, freqs), resolution, rng(role, "coupling")
            )
        results |= {f"{role}.{name}": value for name, value in found.items()}
    return results
