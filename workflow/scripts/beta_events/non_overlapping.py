"""The main results again, with each unbroken stretch above the threshold as one event."""

from dataclasses import replace

import pandas as pd

from rhythmlab.design.units import pool_trials
from rhythmlab.io.results import stacked
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group.behaviour import lead
from rhythmlab.studies.beta_events.group.blocks import (
    block_statistics,
    in_blocks_of_trials,
    papers_units,
    sorted_by_label,
)
from rhythmlab.studies.beta_events.group.distributions import correlation_tests
from rhythmlab.studies.beta_events.group.events import events_above
from rhythmlab.studies.beta_events.group.features import EVENT_FEATURES, summarize_trials
from rhythmlab.studies.beta_events.group.regions import (
    PREFIX,
    REGION_FEATURES,
    REGION_INTERVALS,
    REGIONS,
    compare_with_jitter,
    region_statistics,
)
from rhythmlab.studies.beta_events.group.thresholds import feature_relations
from rhythmlab.studies.beta_events.params import Task, Threshold, Trimmings, Window

job = current_job()
threshold_fom = job.settings(Threshold).threshold
sheet = job.table("recordings")
units = papers_units(sheet, job.settings(Task).task)
regions = events_above(job.analyses, threshold_fom, non_overlapping=True)
trials = summarize_trials(stacked(job.analyses, "trials"), regions)
unordered = sorted_by_label(job.analyses)
blocked = in_blocks_of_trials(trials, sheet, unordered)
of_maxima = block_statistics(in_blocks_of_trials(regions, sheet, unordered), "n_maxima")
job.save_table(REGIONS, regions)

trials = pool_trials(trials, units)
regions = pool_trials(regions, units)
relations = pd.DataFrame(feature_relations(trials, EVENT_FEATURES))
intervals, regularity = compare_with_jitter(
    regions, job.settings(Window).window_s, job.settings(Trimmings).n_trimmings, job.rng
)
job.save_table(REGION_FEATURES, relations)
job.save_table(REGION_INTERVALS, intervals)

above_percent = pd.Series(
    {
        name: 100 * (analysis["band_peak_fom"] > threshold_fom).mean()
        for name, analysis in job.analyses.items()
    }
)
of_regions = region_statistics(regions, above_percent.groupby(units).mean())

# The tests of the main analysis, repeated under names of their own.
repeated = list(correlation_tests(relations))
for feature in EVENT_FEATURES:
    repeated += block_statistics(blocked, feature)
repeated += of_maxima
repeated.append(
    lead("n_events", EVENT_FEATURES, repeated, "within_blocks.detect_probability", sign=-1)
)
renamed = [
    replace(row, name=f"{PREFIX}.{row.name}") for row in repeated if ".r_minus." not in row.name
]
job.save_statistics([*of_regions, *regularity, *renamed])
