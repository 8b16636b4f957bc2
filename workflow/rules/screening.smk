# What can be used of each recording, and how it is prepared. It comes ahead of every study's analysis.


use rule stage as screen with:
    input:
        plan.recording_files,
        first_run_mark,
    output:
        paths.screening("{dataset}", "{recording}"),
    log:
        paths.log("{dataset}", "screen", "{recording}"),
    group:
        engine.group_if_asked("recordings")
    resources:
        mem_mb=memory_mb(per_input_mb=30, at_most=3000),
        runtime=minutes(seconds_per_input_mb=0.5),
    params:
        job=Script("../scripts/shared/screen.py", plan.for_screen),


use rule stage as quality_figure with:
    input:
        plan.screenings,
    output:
        paths.quality_figure("{dataset}", "{recording}"),
    log:
        paths.log("{dataset}", "figures", "quality", "{recording}"),
    params:
        job=Script("../scripts/shared/figures/quality.py", plan.for_quality_figure),


use rule stage as exclusions with:
    input:
        plan.screenings,
    output:
        plan.files("{dataset}", PREPARATION_RESULTS),
    log:
        paths.log("{dataset}", "exclusions"),
    params:
        job=Script("../scripts/shared/exclusions.py", plan.for_exclusions),
