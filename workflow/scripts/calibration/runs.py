"""Run the experiments of one of a study's scenarios, or those of its power curves."""

import math

from rhythmlab.calibration.rates import count_outcomes
from rhythmlab.io.open import HeldRow, open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.scenarios import count_detections
from rhythmlab.studies.spec import mode_named

job = current_job()
study = mode_named(job.details["study"])
name = job.details["scenario"]

if name == "power_curves":
    curves = study.steps.power_curves()
    assert curves is not None
    counts = count_detections(curves, job.values["power_runs"], job.rng)
    job.save_bundle(counts=counts.assign(study=study.name, data="simulated"))
else:
    scenario = study.scenarios()[name]
    read = Read.model_validate(job.details["read"])
    recorded = [HeldRow(row, open_recording(row, read)) for row in job.details["recorded"]]
    runs = math.ceil(scenario.share * job.values["runs"])
    counts, claims = count_outcomes(study, scenario, runs, job.rng, recorded)
    about = {
        "study": study.name,
        "null_data": scenario.description,
        "model": scenario.description,
        "data": "recorded" if recorded else "simulated",
    }
    job.save_bundle(counts=counts.assign(**about), claims=claims.assign(**about))
