"""Run the experiments of one of a study's scenarios, or those of its power curves."""

import importlib
import math

from rhythmlab.calibration.rates import count_outcomes, scenarios_of
from rhythmlab.io.open import HeldRow, open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.scenarios import count_detections

job = current_job()
study, name = job.details["study"], job.details["scenario"]

if name == "power_curves":
    curves = importlib.import_module(f"rhythmlab.studies.{study}.calibration.{name}").CURVES
    counts = count_detections(curves, job.values["power_runs"], job.rng)
    job.save_bundle(counts=counts.assign(study=study, data="simulated"))
else:
    scenario, read = scenarios_of(study)[name], Read.model_validate(job.details["read"])
    recorded = [HeldRow(row, open_recording(row, read)) for row in job.details["recorded"]]
    runs = math.ceil(scenario.share * job.values["runs"])
    counts, claims = count_outcomes(study, scenario, runs, job.rng, recorded)
    about = {
        "study": study.partition("/")[0],
        "null_data": scenario.description,
        "model": scenario.description,
    }
    about["data"] = "recorded" if recorded else "simulated"
    job.save_bundle(counts=counts.assign(**about), claims=claims.assign(**about))
