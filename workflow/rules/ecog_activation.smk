# Cortical activation by movement, imagery and feedback (Miller et al. 2010).

from rhythmlab.studies.ecog_activation import params as ecog_params

ecog = StudyRules(plan, "ecog_activation")


use rule stage as ecog_analyze with:
    input:
        ecog.recording_files,
        ecog.screening,
    output:
        ecog.one_analysis,
    log:
        ecog.log("analyze", "{recording}"),
    group:
        engine.group_if_asked("recordings")
    resources:
        mem_mb=memory_mb(per_input_mb=4, at_most=4000),
        runtime=minutes(seconds_per_input_mb=0.5),
    params:
        job=Script(
            "../scripts/ecog_activation/analyze.py",
            ecog.settings(ecog_params.Epochs, ecog_params.Monitor, ecog_params.Course),
        ),


use rule stage as ecog_layout with:
    input:
        ecog.all_analyses,
        ecog.input("recordings.tsv"),
    output:
        ecog.output("subjects.tsv", "electrodes.tsv", "trials.tsv", "layout.npz"),
    log:
        ecog.log("layout"),
    params:
        job=Script("../scripts/ecog_activation/layout.py", ecog.settings(ecog_params.Shown)),


use rule stage as ecog_maps with:
    input:
        ecog.all_analyses,
        ecog.input("recordings.tsv"),
    output:
        ecog.output("activation.tsv", "feedback_activation.tsv", "movement_check.tsv"),
        statistics=ecog.output("maps.npz"),
    log:
        ecog.log("maps"),
    params:
        job=Script("../scripts/ecog_activation/maps.py", ecog.settings(ecog_params.Pooling)),


use rule stage as ecog_overlaps with:
    input:
        ecog.input("activation.tsv", "layout.npz"),
    output:
        ecog.output("overlap.tsv"),
        statistics=ecog.output("overlaps.npz"),
    log:
        ecog.log("overlaps"),
    params:
        job=Script("../scripts/ecog_activation/overlaps.py", ecog.settings(ecog_params.Reshuffles)),


use rule stage as ecog_ratios with:
    input:
        ecog.input("activation.tsv", "electrodes.tsv"),
    output:
        ecog.output("ratios.tsv", "stimulation.tsv"),
        statistics=ecog.output("ratios.npz"),
    log:
        ecog.log("ratios"),
    params:
        job=Script(
            "../scripts/ecog_activation/ratios.py",
            ecog.settings(ecog_params.Bands, ecog_params.RatioTest),
        ),


use rule stage as ecog_feedback with:
    input:
        ecog.all_analyses,
        ecog.input("recordings.tsv"),
    output:
        ecog.output(
            "feedback_screening.tsv",
            "feedback_features.tsv",
            "feedback_trials.tsv",
            "feedback_runs.tsv",
            "feedback_relative.tsv",
        ),
        statistics=ecog.output("feedback.npz"),
    log:
        ecog.log("feedback"),
    params:
        job=Script("../scripts/ecog_activation/feedback.py", ecog.settings(ecog_params.Pooling)),


use rule stage as ecog_example with:
    input:
        ecog.example_analysis,
        ecog.input("recordings.tsv"),
    output:
        ecog.output("example.npz"),
    log:
        ecog.log("example"),
    params:
        job=Script("../scripts/ecog_activation/example.py", ecog.settings(ecog_params.Pooling)),


use rule stage as ecog_robustness with:
    input:
        ecog.all_analyses,
        ecog.input("recordings.tsv"),
    output:
        ecog.output("losses.tsv", "influence.tsv", "robustness.npz"),
    log:
        ecog.log("robustness"),
    params:
        job=Script("../scripts/shared/influence.py", ecog.settings(ecog_params.Pooling)),


use rule stage as ecog_time_courses with:
    input:
        ecog.all_analyses,
        ecog.input("recordings.tsv"),
    output:
        ecog.output("time_courses.tsv"),
    log:
        ecog.log("time_courses"),
    params:
        job=Script("../scripts/ecog_activation/time_courses.py", ecog.settings(ecog_params.Course)),


use rule stage as ecog_compare with:
    input:
        ecog.input("activation.tsv", "subjects.tsv", "recordings.tsv"),
    output:
        ecog.output("comparisons.tsv"),
        statistics=ecog.output("compare.npz"),
    log:
        ecog.log("compare"),
    params:
        job=Script("../scripts/ecog_activation/compare.py", ecog.settings(Design)),
