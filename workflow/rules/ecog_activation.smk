# Cortical activation by movement, imagery and feedback (Miller et al. 2010).

from rhythmlab.studies.ecog_activation import params as ecog_params

ecog = StudyRules(plan, "ecog_activation")
ecog_appetite = Appetite(memory_mb=4, seconds=0.5, most_working_mb=4000)


use rule stage as ecog_analyze with:
    input:
        ecog.recording_files,
    output:
        ecog.analysis(),
    log:
        ecog.log("analyze", "{recording}"),
    group:
        group_if_asked(workflow, "recordings")
    resources:
        mem_mb=ecog_appetite.mem_mb,
        runtime=ecog_appetite.runtime,
    params:
        job=ecog.recording_job(
            "analyze", ecog_params.Epochs, ecog_params.Channels, ecog_params.Monitor
        ),


use rule stage as ecog_layout with:
    input:
        ecog.analyses,
        ecog.reads("recordings"),
    output:
        ecog.writes("subjects", "electrodes", "trials", "layout.npz"),
    log:
        ecog.log("layout"),
    params:
        job=ecog.job("layout", ecog_params.Shown),


use rule stage as ecog_maps with:
    input:
        ecog.analyses,
        ecog.reads("recordings"),
    output:
        ecog.writes("activation", "feedback_activation", "movement_check", statistics="maps.npz"),
    log:
        ecog.log("maps"),
    params:
        job=ecog.job("maps", ecog_params.Bands),


use rule stage as ecog_overlaps with:
    input:
        ecog.reads("activation", "layout.npz"),
    output:
        ecog.writes("overlap", statistics="overlaps.npz"),
    log:
        ecog.log("overlaps"),
    params:
        job=ecog.job("overlaps", ecog_params.Reshuffles),


use rule stage as ecog_ratios with:
    input:
        ecog.reads("activation", "electrodes"),
    output:
        ecog.writes("ratios", "stimulation", statistics="ratios.npz"),
    log:
        ecog.log("ratios"),
    params:
        job=ecog.job("ratios", ecog_params.Bands, ecog_params.RatioTest),


use rule stage as ecog_feedback with:
    input:
        ecog.analyses,
        ecog.reads("recordings"),
    output:
        ecog.writes(
            "feedback_screening",
            "feedback_features",
            "feedback_trials",
            "feedback_runs",
            "feedback_relative",
            statistics="feedback.npz",
        ),
    log:
        ecog.log("feedback"),
    params:
        job=ecog.job("feedback", ecog_params.Bands),


use rule stage as ecog_example with:
    input:
        ecog.one_analysis("example"),
        ecog.reads("recordings"),
    output:
        ecog.writes("example.npz"),
    log:
        ecog.log("example"),
    params:
        job=ecog.job("example", ecog_params.Bands),
