# Beta bursts on many channels, in trials or in continuous recordings.

from rhythmlab.studies.beta_events.lab import params as beta_lab_params

beta_lab = StudyRules(plan, "beta_events/lab")


use rule stage as beta_lab_levels with:
    input:
        beta_lab.recording_files,
        beta_lab.screening,
    output:
        beta_lab.of_recording("levels"),
    log:
        beta_lab.log("levels", "{recording}"),
    group:
        engine.group_if_asked("recordings")
    resources:
        mem_mb=memory_mb(per_input_mb=10, at_most=1500),
        runtime=minutes(seconds_per_input_mb=0.5),
    params:
        job=Script(
            "../scripts/beta_events/lab/levels.py",
            beta_lab.settings(
                beta_lab_params.Stretches, beta_lab_params.Detection, beta_lab_params.Chance
            ),
        ),


use rule stage as beta_lab_analyze with:
    input:
        beta_lab.recording_files,
        beta_lab.screening,
        beta_lab.of_same_subject("levels"),
    output:
        beta_lab.one_analysis,
    log:
        beta_lab.log("analyze", "{recording}"),
    group:
        engine.group_if_asked("recordings")
    resources:
        mem_mb=memory_mb(per_input_mb=10, at_most=1500),
        runtime=minutes(seconds_per_input_mb=0.5),
    params:
        job=Script(
            "../scripts/beta_events/lab/analyze.py",
            beta_lab.settings(
                beta_lab_params.Stretches,
                beta_lab_params.Detection,
                beta_lab_params.Chance,
                beta_lab_params.Thresholds,
            ),
        ),


use rule stage as beta_lab_collect with:
    input:
        beta_lab.all_analyses,
        beta_lab.input("recordings.tsv"),
    output:
        beta_lab.output("events.tsv", "event_rates.tsv", "rates_around_events.tsv", "quality.tsv"),
        statistics=beta_lab.output("collect.npz"),
    log:
        beta_lab.log("collect"),
    params:
        job=Script("../scripts/beta_events/lab/collect.py", beta_lab.settings()),


use rule stage as beta_lab_compare with:
    input:
        beta_lab.input("event_rates.tsv", "recordings.tsv"),
    output:
        beta_lab.output("comparisons.tsv"),
        statistics=beta_lab.output("compare.npz"),
    log:
        beta_lab.log("compare"),
    params:
        job=Script("../scripts/beta_events/lab/compare.py", beta_lab.settings(Design)),


use rule stage as beta_lab_example with:
    input:
        beta_lab.example_analysis,
    output:
        beta_lab.output("example.npz"),
    log:
        beta_lab.log("example"),
    params:
        job=Script("../scripts/beta_events/lab/example.py", beta_lab.settings()),


use rule stage as beta_lab_robustness with:
    input:
        beta_lab.all_analyses,
        beta_lab.input("quality.tsv", "recordings.tsv"),
    output:
        beta_lab.output("losses.tsv", "influence.tsv", "robustness.npz"),
    log:
        beta_lab.log("robustness"),
    params:
        job=Script("../scripts/shared/influence.py", beta_lab.settings()),
