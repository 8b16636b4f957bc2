# False positives and power of every study's tests. Not part of the default run.

from rhythmlab.pipeline.calibration_plan import CalibrationPlan

calibrating = CalibrationPlan(plan)


use rule stage as calibration_runs with:
    output:
        paths.calibration_runs("{study}", "{scenarios,[a-z_0-9]+}"),
    log:
        paths.log("calibration", "{study}", "{scenarios}"),
    group:
        engine.group_if_asked("calibration_runs")
    resources:
        mem_mb=1000,
        runtime=calibrating.minutes,
    params:
        job=Script("../scripts/calibration/runs.py", calibrating.for_runs),


use rule stage as calibration_table with:
    input:
        calibrating.table_inputs,
    output:
        paths.calibration("{table,false_[a-z_]+|power|power_of_tests}", "tsv", "json"),
    log:
        paths.log("calibration", "{table}"),
    params:
        job=Script("../scripts/calibration/table.py"),


use rule stage as calibration_figure with:
    input:
        paths.calibration("{table}", "tsv", "json"),
    output:
        report(paths.calibration("{table}", "png")[0], category="Calibration (simulated)"),
        paths.calibration("{table}", "pdf"),
    log:
        paths.log("calibration", "figures", "{table}"),
    params:
        job=Script("../scripts/calibration/figures/{table}.py", calibrating.for_figure),


rule calibration:
    input:
        paths.calibration("false_positives", "png"),
        paths.calibration("power", "png"),
        paths.calibration("false_positives_by_null", "tsv"),
        paths.calibration("false_verdicts", "tsv"),
        paths.calibration("power_of_tests", "tsv"),
