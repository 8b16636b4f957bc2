"""Imagery against movement: in size, and at the sites that stimulation found."""

from rhythmlab.errors import warn
from rhythmlab.job import current_job
from rhythmlab.studies.ecog_activation.group.ratios import (
    RATIOS,
    STIMULATION,
    at_stimulation_sites,
    imagery_ratios,
    movement_beside_imagery,
    ratio_statistics,
    stimulation_agreement,
)
from rhythmlab.studies.ecog_activation.group.slopes import imagery_slopes, slope_statistics
from rhythmlab.studies.ecog_activation.params import Bands, RatioTest

job = current_job()
bands = job.settings(Bands).low_and_high()
n_permutations = job.settings(RatioTest).n_permutations
both = movement_beside_imagery(job.table("activation"))
ratios = imagery_ratios(both, bands)
n_not_positive = int((~ratios["is_positive"]).sum())
if n_not_positive:
    warn(
        f"{job.dataset}: {n_not_positive} of {len(ratios)} imagery:movement ratios are not "
        "positive, so only the medians count them."
    )
stimulated = at_stimulation_sites(both, job.table("electrodes"))
job.save_table(RATIOS, ratios)
job.save_table(STIMULATION, stimulated)
agreement = stimulation_agreement(stimulated, bands[-1])
slopes = slope_statistics(imagery_slopes(both), bands, n_permutations, job.rng)
job.save_statistics([*ratio_statistics(ratios, bands, n_permutations, job.rng), *slopes, agreement])
