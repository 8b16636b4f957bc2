# Beta events (Shin et al. 2017).

from rhythmlab.studies.beta_events import params as beta_params

beta = StudyRules(plan, "beta_events")


use rule stage as beta_analyze with:
    input:
        beta.recording_files,
        beta.screening,
    output:
        beta.one_analysis,
    log:
        beta.log("analyze", "{recording}"),
    group:
        engine.group_if_asked("recordings")
    resources:
        mem_mb=memory_mb(per_input_mb=60, at_most=6000),
        runtime=minutes(seconds_per_input_mb=2),
    params:
        job=Script(
            "../scripts/beta_events/analyze.py",
            beta.settings(
                beta_params.Sampling,
                beta_params.Conditions,
                beta_params.Window,
                beta_params.Selection,
                beta_params.Spectrogram,
                beta_params.Sweep,
            ),
        ),


use rule stage as beta_quality with:
    input:
        beta.all_analyses,
    output:
        beta.output("quality.tsv", "selection.tsv"),
    log:
        beta.log("quality"),
    params:
        job=Script("../scripts/beta_events/quality.py", beta.settings()),


use rule stage as beta_collect with:
    input:
        beta.all_analyses,
    output:
        beta.output("events.tsv", "trials.tsv", "collect.npz"),
    log:
        beta.log("collect"),
    params:
        job=Script("../scripts/beta_events/collect.py", beta.settings(beta_params.Events)),


use rule stage as beta_behaviour with:
    input:
        beta.all_analyses,
        beta.input("trials.tsv", "recordings.tsv"),
    output:
        beta.output("grand_averages.tsv", "detect_probability.tsv"),
        statistics=beta.output("behaviour.npz"),
    log:
        beta.log("behaviour"),
    params:
        job=Script(
            "../scripts/beta_events/behaviour.py",
            beta.settings(beta_params.Task, beta_params.Bootstraps),
        ),


use rule stage as beta_regression with:
    input:
        beta.input("trials.tsv", "recordings.tsv"),
    output:
        beta.output("sliding_bins.tsv"),
        statistics=beta.output("regression.npz"),
    log:
        beta.log("regression"),
    params:
        job=Script(
            "../scripts/beta_events/regression.py",
            beta.settings(beta_params.Task, beta_params.SlidingBins, Permutations),
        ),


use rule stage as beta_distributions with:
    input:
        beta.input("trials.tsv", "events.tsv", "recordings.tsv"),
    output:
        beta.output("feature_distributions.tsv", "power_correlations.tsv"),
        statistics=beta.output("distributions.npz"),
    log:
        beta.log("distributions"),
    params:
        job=Script("../scripts/beta_events/distributions.py", beta.settings(beta_params.Task)),


use rule stage as beta_timing with:
    input:
        beta.all_analyses,
        beta.input("trials.tsv", "recordings.tsv"),
    output:
        beta.output("last_event_timing.tsv"),
        statistics=beta.output("timing.npz"),
    log:
        beta.log("timing"),
    params:
        job=Script(
            "../scripts/beta_events/timing.py",
            beta.settings(beta_params.Task, beta_params.Window, Permutations),
        ),


use rule stage as beta_regularity with:
    input:
        beta.all_analyses,
        beta.input("trials.tsv", "events.tsv", "recordings.tsv"),
    output:
        beta.output("intervals.tsv", "regularity.tsv"),
        statistics=beta.output("regularity.npz"),
    log:
        beta.log("regularity"),
    params:
        job=Script(
            "../scripts/beta_events/regularity.py", beta.settings(beta_params.Task, Permutations)
        ),


use rule stage as beta_thresholds with:
    input:
        beta.all_analyses,
        beta.input("recordings.tsv"),
    output:
        beta.output(
            "threshold_choice.tsv",
            "threshold_sweep.tsv",
            "threshold_distributions.tsv",
            "threshold_significance.tsv",
        ),
        statistics=beta.output("thresholds.npz"),
    log:
        beta.log("thresholds"),
    params:
        job=Script(
            "../scripts/beta_events/thresholds.py",
            beta.settings(
                beta_params.Task, beta_params.Sweep, beta_params.Events, beta_params.Bootstraps
            ),
        ),


use rule stage as beta_time_courses with:
    input:
        beta.all_analyses,
        beta.input("trials.tsv", "events.tsv", "recordings.tsv"),
    output:
        beta.output("time_courses.tsv"),
        statistics=beta.output("time_courses.npz"),
    log:
        beta.log("time_courses"),
    params:
        job=Script(
            "../scripts/beta_events/time_courses.py",
            beta.settings(beta_params.Task, beta_params.Window, Permutations),
        ),


use rule stage as beta_catch_trials with:
    input:
        beta.all_analyses,
        beta.input("recordings.tsv"),
    output:
        beta.output("catch_trials.tsv"),
        statistics=beta.output("catch_trials.npz"),
    log:
        beta.log("catch_trials"),
    params:
        job=Script("../scripts/beta_events/catch_trials.py", beta.settings(beta_params.Task)),


use rule stage as beta_event_number with:
    input:
        beta.all_analyses,
        beta.input("trials.tsv", "recordings.tsv"),
    output:
        beta.output("event_numbers.tsv", "single_event_timing.tsv"),
        statistics=beta.output("event_number.npz"),
    log:
        beta.log("event_number"),
    params:
        job=Script("../scripts/beta_events/event_number.py", beta.settings(beta_params.Task)),


use rule stage as beta_matching with:
    input:
        beta.all_analyses,
        beta.input("trials.tsv", "recordings.tsv"),
    output:
        beta.output("matching.tsv", "matching_histograms.tsv"),
        statistics=beta.output("matching.npz"),
    log:
        beta.log("matching"),
    params:
        job=Script(
            "../scripts/beta_events/matching.py",
            beta.settings(beta_params.Task, beta_params.Trimmings),
        ),


use rule stage as beta_non_overlapping with:
    input:
        beta.all_analyses,
        beta.input("recordings.tsv"),
    output:
        beta.output(
            "non_overlapping_events.tsv",
            "non_overlapping_features.tsv",
            "non_overlapping_intervals.tsv",
        ),
        statistics=beta.output("non_overlapping.npz"),
    log:
        beta.log("non_overlapping"),
    params:
        job=Script(
            "../scripts/beta_events/non_overlapping.py",
            beta.settings(
                beta_params.Task, beta_params.Window, beta_params.Threshold, beta_params.Trimmings
            ),
        ),


use rule stage as beta_rhythmicity with:
    input:
        beta.all_analyses,
        beta.input("recordings.tsv"),
    output:
        beta.output("rhythmicity.tsv"),
        statistics=beta.output("rhythmicity.npz"),
    log:
        beta.log("rhythmicity"),
    params:
        job=Script(
            "../scripts/beta_events/rhythmicity.py",
            beta.settings(beta_params.Task, beta_params.Surrogates),
        ),


use rule stage as beta_mechanisms with:
    output:
        beta.output("mechanisms.tsv"),
    log:
        beta.log("mechanisms"),
    params:
        job=Script("../scripts/beta_events/mechanisms.py", beta.settings(RandomSettings)),


use rule stage as beta_example with:
    input:
        beta.example_analysis,
    output:
        beta.output("mean_spectrogram.tsv", "example.npz"),
    log:
        beta.log("example"),
    params:
        job=Script(
            "../scripts/beta_events/example.py",
            beta.settings(beta_params.Spectrogram, beta_params.Events),
        ),


use rule stage as beta_schematic with:
    output:
        beta.output("schematic.tsv", "schematic.npz"),
    log:
        beta.log("schematic"),
    params:
        job=Script("../scripts/beta_events/schematic.py", beta.settings()),


use rule stage as beta_robustness with:
    input:
        beta.all_analyses,
        beta.input("trials.tsv", "recordings.tsv"),
    output:
        beta.output("losses.tsv", "influence.tsv", "robustness.npz"),
    log:
        beta.log("robustness"),
    params:
        job=Script("../scripts/shared/influence.py", beta.settings()),


use rule stage as beta_compare with:
    input:
        beta.input("trials.tsv", "recordings.tsv"),
    output:
        beta.output("comparisons.tsv"),
        statistics=beta.output("compare.npz"),
    log:
        beta.log("compare"),
    params:
        job=Script(
            "../scripts/beta_events/compare.py", beta.settings(beta_params.Conditions, Design)
        ),
