"""One session: decide which sites to include, pair each with two LFPs, and measure it."""

from functools import partial

import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screened import Screened
from rhythmlab.settings import Permutations
from rhythmlab.studies.phase_coding import params
from rhythmlab.studies.phase_coding.recording.header_check import WANTED
from rhythmlab.studies.phase_coding.recording.pairing import Pairing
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
timeline, freqs = job.settings(params.Timeline), job.settings(params.Frequencies)
recording = open_recording(job.row, job.settings(Read), WANTED)
session = Session(
    Screened(recording, job.screening), timeline, job.settings(params.Conditioning), freqs
)
pairing = Pairing(session, job.settings(params.Sites))
context = Context(
    object_codes(session.trials),
    session.correct,
    timeline,
    freqs,
    job.settings(params.Binning).n_bins,
    job.settings(params.SiteResampling),
    job.settings(Permutations).n_permutations,
)

warn_of_runs(recording.path, context.codes[:, session.correct])

rows, arrays = [], dict[str, Array]()
for number, site in enumerate(session.spikes or session.electrodes):
    row = judge_site(site, session, job.settings(params.Sites))
    if not row["reason"]:
        near, far = pairing.near(site), pairing.far(site)
        row |= {"lfp_electrode": near, "distance_mm": pairing.distance_mm(site, near)}
        row |= {"far_electrode": far, "lfp_unit": session.unit(site) if session.lfp(site) else ""}
        streams = partial(job.rng, job.row["recording"], site)
        measured = measure_site(site, {"near": near, "far": far}, session, context, streams)
        arrays |= {f"{number}/{name}": value for name, value in measured.items()}
    rows.append(row)

sites = pd.DataFrame(rows)
warn_of_sites(recording.path, sites)
job.save_bundle(sites=sites, trials=with_lfp_losses(session, sites), **arrays)
