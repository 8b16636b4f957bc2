# Check the config and the sheets, and define the one way that a job is run.

import os
import sys
import time
from pathlib import Path

WORKFLOW = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).resolve().parent
sys.path.insert(0, str(WORKFLOW / "lib"))

from rhythmlab.pipeline import lock_owner, terminal, warm_server
from rhythmlab.pipeline.job_file import Script, first_run_mark
from rhythmlab.pipeline.plan import PREPARATION_RESULTS, any_of
from rhythmlab.pipeline.report_plan import ReportPlan
from rhythmlab.pipeline.resources import memory_mb, minutes, scaled
from rhythmlab.pipeline.snakemake_internals import Engine, optional
from rhythmlab.pipeline.study_rules import StudyRules
from rhythmlab.settings import Design, Permutations, RandomSettings

STARTED = time.time()
engine = Engine(workflow)
plan = terminal.plan_or_exit(config, engine)
paths = plan.paths
reports = ReportPlan(plan)
# Through the environment, so that moving the project or its Python reruns nothing.
os.environ.update(
    RHYTHMLAB_PYTHON="python" if "CONDA" in engine.deployment_methods() else sys.executable,
    RHYTHMLAB_LAUNCHER=str(WORKFLOW / "launcher.py"),
)


wildcard_constraints:
    dataset=any_of(plan.datasets),
    recording="[^/]+",
    figure="[^/]+",
    public="[^/]+",
    file="[^/]+",


# Every other rule is this one with its own files and `job`. `Script(file, settings)` does what
# `script:` would, and also reruns the job when those settings or any code that it imports change.
rule ungrouped_stage:
    input:
        first_run_mark,  # results that were copied here from another run are made again
    log:
        paths.log("stage"),
    conda:
        "../../environment.yml"
    threads: 1
    resources:
        mem_mb=memory_mb(per_input_mb=15),
        runtime=minutes(seconds_per_input_mb=20),
    shell:
        '"$RHYTHMLAB_PYTHON" "$RHYTHMLAB_LAUNCHER" {log:q} {params.job:q}'
        " --input {input:q} --output {output:q}"


use rule ungrouped_stage as stage with:
    group:
        engine.group_if_asked("summaries")


onstart:
    with optional("a record of who holds the lock"):
        lock_owner.record_owner(engine)
    with optional("lifting the limit on jobs a second"):
        engine.lift_default_rate_limit()
    with optional("warm starts"):
        warm_server.start_if_useful(engine, plan.studies)


onsuccess:
    terminal.print_verdicts(paths, STARTED)


onerror:
    terminal.print_failures(paths, STARTED)
