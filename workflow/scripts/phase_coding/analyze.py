"""One session: decide which sites to include, pair each with two LFPs, and measure it."""

from functools import partial

import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.preparation.prepared import open_prepared
from rhythmlab.settings import Permutations
from rhythmlab.studies.phase_coding import params
from rhythmlab.studies.phase_coding.recording.session import Session
from rhythmlab.studies.phase_coding.recording.site_phases import Context
from rhythmlab.studies.phase_coding.recording.site_rates import object_codes, warn_of_runs
from rhythmlab.studies.phase_coding.recording.sites import (
    judge_site,
    measure_site,
    warn_of_sites,
    with_lfp_losses,
)

job = current_job()
timeline = job.settings(params.Timeline)
freqs = job.settings(params.Frequencies)
settings = job.settings(params.Sites)

prepared = open_prepared(job.row, job.settings(Read), job.screening)
session = Session(prepared, timeline, job.settings(params.Conditioning), freqs, settings)
pairing = session.pairing(settings)
context = Context(
    object_codes(session.trials),
    session.correct,
    timeline,
    freqs,
    job.settings(params.Binning).n_bins,
    job.settings(params.SiteResampling),
    job.settings(Permutations).n_permutations,
)
warn_of_runs(prepared.signals.path, context.codes[:, session.correct])

rows = []
arrays: dict[str, Array] = {}
measured_electrodes = set()
for number, site in enumerate(session.spikes or session.electrodes):
    row = judge_site(site, session, settings)
    rows.append(row)
    if row["reason"]:
        continue
    electrode = session.electrode_of(site)
    near = pairing.near(electrode)
    far = pairing.at(electrode, settings.far_distance_mm)
    # An electrode's power and coupling count once, however many units it has.
    local = None if electrode in measured_electrodes else session.lfp(electrode)
    measured_electrodes.add(electrode)
    row["lfp_electrode"] = near
    row["far_electrode"] = far
    row["distance_mm"] = pairing.distance_mm(electrode, near)
    row["lfp_unit"] = local.unit if local else ""
    streams = partial(job.rng, job.row["recording"], site)
    measured = measure_site(site, local, {"near": near, "far": far}, session, context, streams)
    arrays |= {f"{number}/{name}": value for name, value in measured.items()}

sites = pd.DataFrame(rows)
warn_of_sites(session, sites, settings)
job.save_bundle(sites=sites, trials=with_lfp_losses(session, sites), **arrays)
