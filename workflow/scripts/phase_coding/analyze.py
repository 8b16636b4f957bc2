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
settings = job.settings(params.Sites)
session = Session(
    Screened(recording, job.screening), timeline, job.settings(params.Conditioning), freqs, settings
)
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

warn_of_runs(recording.path, context.codes[:, session.correct])

rows, arrays, seen = [], dict[str, Array](), set()
for number, site in enumerate(session.spikes or session.electrodes):
    row, electrode = judge_site(site, session, settings), session.electrode_of(site)
    if not row["reason"]:
        partners = {
            "near": pairing.near(electrode),
            "far": pairing.at(electrode, settings.far_distance_mm),
        }
        row |= {"lfp_electrode": partners["near"], "far_electrode": partners["far"]}
        row["distance_mm"] = pairing.distance_mm(electrode, partners["near"])
        # An electrode's power and coupling count once, however many units it has.
        own = None if electrode in seen else session.lfp(electrode)
        row["lfp_unit"] = session.unit(electrode) if own else ""
        seen.add(electrode)
        streams = partial(job.rng, job.row["recording"], site)
        measured = measure_site(site, own, partners, session, context, streams)
        arrays |= {f"{number}/{name}": value for name, value in measured.items()}
    rows.append(row)

sites = pd.DataFrame(rows)
warn_of_sites(recording.path, sites, settings)
job.save_bundle(sites=sites, trials=with_lfp_losses(session, sites), **arrays)
