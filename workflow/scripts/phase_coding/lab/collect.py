"""Gather the recordings' units and electrodes into tables."""

from rhythmlab.job import current_job
from rhythmlab.studies.phase_coding.lab.group.tables import PER_RECORDING, counts, gathered

job = current_job()
sheet = job.table("recordings")
tables = {spec.name: gathered(job.analyses, spec) for spec in PER_RECORDING}
for spec in PER_RECORDING:
    job.save_table(spec, tables[spec.name])
job.save_statistics(counts(tables["units"], tables["coupling_peaks"], sheet))
