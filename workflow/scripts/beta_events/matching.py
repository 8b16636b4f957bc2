"""Whether timing matters at equal numbers of events, and number at equal timing."""

from rhythmlab.design.units import pool_trials
from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.beta_events.group.blocks import (
    block_statistics,
    in_blocks_of_trials,
    papers_units,
    sorted_by_label,
)
from rhythmlab.studies.beta_events.group.matching import (
    COMPARED,
    HISTOGRAMS,
    MATCHING,
    feature_name,
    in_bins,
    match,
    matching_statistics,
)
from rhythmlab.studies.beta_events.params import Task, Trimmings

job = current_job()
trials = job.table("trials")
sheet = job.table("recordings")
blocked = in_blocks_of_trials(trials, sheet, sorted_by_label(job.analyses))
units = papers_units(sheet, job.settings(Task).task)
labelled = pool_trials(trials, units).dropna(subset="label")
n_trimmings = job.settings(Trimmings).n_trimmings

tables = []
histograms = []
statistics: list[Statistic] = []
for matched in COMPARED:
    table, counts, differences = match(labelled, matched, n_trimmings, job.rng)
    tables.append(table)
    histograms.append(counts)
    statistics += matching_statistics(matched, table, differences)
    statistics += block_statistics(in_bins(blocked, matched), feature_name(matched), "bin")

job.save_table(MATCHING, stack(tables))
job.save_table(HISTOGRAMS, stack(histograms))
job.save_statistics(statistics)
