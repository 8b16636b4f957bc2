"""The sites and trials that were used, and behaviour against chance."""

from rhythmlab.errors import InputError, listing
from rhythmlab.io.results import stacked
from rhythmlab.job import current_job
from rhythmlab.studies.phase_coding.group import inclusion
from rhythmlab.studies.phase_coding.group.pooling import Pool
from rhythmlab.studies.phase_coding.params import Chance, Informative

job = current_job()
sites = inclusion.sites_table(Pool(job.analyses), job.settings(Informative).information_p)
if not sites["included"].any():
    raise InputError(
        f"{job.dataset}: no site meets the inclusion rules (there are sites "
        f"{listing(sites['reason'].unique())}). Check the spikes, or lower those params."
    )
trials = stacked(job.analyses, "trials")
behaviour = inclusion.behaviour_table(trials, job.settings(Chance).chance)
job.save_table(inclusion.SITES, sites)
job.save_table(inclusion.TRIALS, trials.rename(columns={"onset": "onset_s"}))
job.save_table(inclusion.BEHAVIOUR, behaviour)
job.save_statistics(inclusion.inclusion_statistics(sites, behaviour))
