"""Run one study's simulated experiments: those with no effect, or those of its power curves."""

import importlib

from rhythmlab.job import current_job
from rhythmlab.scenarios import count_detections, count_false_positives

job = current_job()
scenarios = importlib.import_module(job.details["module"])
if hasattr(scenarios, "NULLS"):
    counts = count_false_positives(scenarios.NULLS, job.values["runs"], job.rng)
else:
    counts = count_detections(scenarios.CURVES, job.values["power_runs"], job.rng)
job.save_bundle(counts=counts.assign(study=job.details["study"]))
