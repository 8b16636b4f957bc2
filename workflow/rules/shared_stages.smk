# What comes before and after each study's own rules.


use rule stage as simulate with:
    output:
        directory(paths.simulated_files("{dataset}", "{recording}")),
        paths.truth("{dataset}", "{recording}"),
    log:
        paths.log("{dataset}", "simulate", "{recording}"),
    resources:
        mem_mb=scaled(plan.simulated_mb, 1, 700),
        runtime=scaled(plan.simulated_mb, 0.01, 5),
    params:
        job=plan.simulate_job,


use rule stage as simulated_sheet with:
    output:
        paths.simulated_sheet("{dataset}"),
    log:
        paths.log("{dataset}", "simulated_sheet"),
    params:
        job=plan.simulated_sheet_job,


use rule stage as download with:
    output:
        paths.download("{public}", "{file}"),
    log:
        paths.log("downloads", "{public}", "{file}"),
    resources:
        downloads=1,
        mem_mb=600,
        runtime=120,
    params:
        job=plan.download_job,


use rule stage as unpack_archive with:
    input:
        plan.unpack_inputs,
    output:
        paths.unpacked("{public}", "{member}"),
    log:
        paths.log("downloads", "{public}", "unpack", "{member}"),
    params:
        job=plan.unpack_job,


use rule stage as recordings with:
    output:
        paths.artifact("{dataset}", "recordings"),
    log:
        paths.log("{dataset}", "recordings"),
    params:
        job=plan.recordings_job,


use rule stage as statistics with:
    input:
        plan.statistics_inputs,
    output:
        paths.artifact("{dataset}", "statistics"),
    log:
        paths.log("{dataset}", "statistics"),
    params:
        job=plan.statistics_job,


use rule stage as figure with:
    input:
        plan.figure_inputs,
    output:
        paths.figure("{dataset}", "{figure}"),
    log:
        paths.log("{dataset}", "figures", "{figure}"),
    params:
        job=plan.figure_job,


use rule stage as claims with:
    input:
        plan.claims_inputs,
    output:
        paths.artifact("{dataset}", "claims"),
    log:
        paths.log("{dataset}", "claims"),
    params:
        job=plan.claims_job,


use rule stage as provenance with:
    input:
        plan.provenance_inputs,
    output:
        paths.provenance("{dataset}"),
    log:
        paths.log("{dataset}", "provenance"),
    params:
        job=plan.provenance_job,


use rule stage as ledger with:
    input:
        plan.ledger_inputs,
    output:
        paths.ledger(),
    log:
        paths.log("ledger"),
    params:
        job=plan.ledger_job,


use rule stage as report_page with:
    input:
        plan.report_inputs,
    output:
        paths.report(),
    log:
        paths.log("report"),
    params:
        job=plan.report_job,
