"""Gather the studies' experiments into one of the calibration's tables."""

import pandas as pd

from rhythmlab.calibration import tables
from rhythmlab.io.results import Bundle, write_table
from rhythmlab.job import current_job

job = current_job()
name = job.outputs[0].stem
item = "claims" if name == tables.VERDICTS.name else "counts"
rates = tables.with_rates(pd.concat([Bundle(path)[item] for path in job.inputs], ignore_index=True))

spec, key = {
    tables.FALSE_POSITIVES.name: (tables.FALSE_POSITIVES, ["study", "test", "kind"]),
    tables.VERDICTS.name: (tables.VERDICTS, ["study", "id"]),
    **{spec.name: (spec, []) for spec in (tables.BY_NULL, tables.DETECTIONS, tables.POWER)},
}[name]
write_table(job.outputs[0], tables.worst(rates, key) if key else rates, spec)
