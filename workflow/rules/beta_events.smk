# Beta events (Shin et al. 2017).

from rhythmlab.studies.beta_events import params as beta_params

beta = StudyRules(plan, "beta_events")
beta_appetite = Appetite(memory_mb=60, seconds=2, most_working_mb=6000)


use rule stage as beta_analyze with:
    input:
        beta.recording_files,
    output:
        beta.analysis(),
    log:
        beta.log("analyze", "{recording}"),
    group:
        group_if_asked(workflow, "recordings")
    resources:
        mem_mb=beta_appetite.mem_mb,
        runtime=beta_appetite.runtime,
    params:
        job=beta.recording_job(
            "analyze",
            beta_params.Source,
            beta_params.Conditions,
            beta_params.Window,
            beta_params.Selection,
            beta_params.Spectrogram,
            beta_params.Sweep,
        ),


use rule stage as beta_quality with:
    input:
        beta.analyses,
    output:
        beta.writes("quality", "selection", "ica_components"),
    log:
        beta.log("quality"),
    params:
        job=beta.job("quality", stacks=True),


use rule stage as beta_collect with:
    input:
        beta.analyses,
    output:
        beta.writes("events", "trials", "collect.npz"),
    log:
        beta.log("collect"),
    params:
        job=beta.job("collect", beta_params.Threshold, stacks=True),


use rule stage as beta_behaviour with:
    input:
        beta.reads("trials"),
    output:
        beta.writes("grand_averages", "detect_probability", statistics="behaviour.npz"),
    log:
        beta.log("behaviour"),
    params:
        job=beta.job("behaviour", beta_params.Bootstraps),


use rule stage as beta_regression with:
    input:
        beta.reads("trials"),
    output:
        beta.writes("sliding_bins", statistics="regression.npz"),
    log:
        beta.log("regression"),
    params:
        job=beta.job("regression", beta_params.SlidingBins, Permutations),


use rule stage as beta_distributions with:
    input:
        beta.reads("trials", "events"),
    output:
        beta.writes("feature_distributions", "power_correlations", statistics="distributions.npz"),
    log:
        beta.log("distributions"),
    params:
        job=beta.job("distributions"),


use rule stage as beta_timing with:
    input:
        beta.reads("trials"),
    output:
        beta.writes("last_event_timing", statistics="timing.npz"),
    log:
        beta.log("timing"),
    params:
        job=beta.job("timing", beta_params.Window, Permutations),


use rule stage as beta_regularity with:
    input:
        beta.reads("trials", "events"),
    output:
        beta.writes("intervals", "regularity", statistics="regularity.npz"),
    log:
        beta.log("regularity"),
    params:
        job=beta.job("regularity"),


use rule stage as beta_thresholds with:
    input:
        beta.analyses,
    output:
        beta.writes(
            "threshold_choice",
            "threshold_sweep",
            "threshold_distributions",
            statistics="thresholds.npz",
        ),
    log:
        beta.log("thresholds"),
    params:
        job=beta.job("thresholds", beta_params.Sweep, beta_params.Threshold, stacks=True),


use rule stage as beta_example with:
    input:
        beta.one_analysis("example"),
    output:
        beta.writes("mean_spectrogram", "example.npz"),
    log:
        beta.log("example"),
    params:
        job=beta.job("example", beta_params.Spectrogram, beta_params.Threshold),


use rule stage as beta_schematic with:
    output:
        beta.writes("schematic", "schematic.npz"),
    log:
        beta.log("schematic"),
    params:
        job=beta.job("schematic"),
