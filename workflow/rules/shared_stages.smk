# What comes before and after each study's own rules.


localrules:
    download,
    simulated_sheet,
    recordings,
    ledger,
    recording_pages,
    report_page,


use rule stage as simulate with:
    output:
        directory(paths.simulated_files("{dataset}", "{recording}")),
        paths.truth("{dataset}", "{recording}"),
    log:
        paths.log("{dataset}", "simulate", "{recording}"),
    group:
        engine.group_if_asked("simulations")
    resources:
        mem_mb=scaled(plan.simulated_mb, 1, 700),
        runtime=scaled(plan.simulated_mb, 0.01, 5),
    params:
        job=Script("../scripts/{study}/simulate.py", plan.for_simulate),


use rule ungrouped_stage as simulated_sheet with:
    output:
        paths.simulated_sheet("{dataset}"),
    log:
        paths.log("{dataset}", "simulated_sheet"),
    params:
        job=Script("../scripts/shared/simulated_sheet.py", plan.for_simulated_sheet),


use rule ungrouped_stage as download with:
    input:
        [],  # its checksum vouches for it, wherever it came from
    output:
        paths.download("{public}", "{file}"),
    log:
        paths.log("downloads", "{public}", "{file}"),
    resources:
        downloads=1,
        mem_mb=600,
        runtime=120,
    params:
        job=Script("../scripts/shared/download.py", plan.for_download),


use rule stage as unpack_archive with:
    input:
        plan.unpack_inputs,
    output:
        paths.unpacked("{public}", "{member}"),
    log:
        paths.log("downloads", "{public}", "unpack", "{member}"),
    group:
        engine.group_if_asked("unpacking")
    params:
        job=Script("../scripts/shared/unpack_archive.py", plan.for_unpack),


use rule ungrouped_stage as recordings with:
    output:
        paths.artifact("{dataset}", "recordings"),
    log:
        paths.log("{dataset}", "recordings"),
    params:
        job=Script("../scripts/shared/recordings.py", plan.for_recordings),


use rule stage as statistics with:
    input:
        plan.statistics_inputs,
    output:
        report(
            paths.artifact("{dataset}", "statistics")[0],
            caption="../report/statistics.rst",
            category=reports.category,
            subcategory="Tables",
            labels={"Table": "Statistics"},
        ),
        paths.artifact("{dataset}", "statistics")[1],
    log:
        paths.log("{dataset}", "statistics"),
    params:
        job=Script("../scripts/shared/gather_statistics.py", plan.for_statistics),


use rule stage as figure with:
    input:
        reports.figure_inputs,
    output:
        report(
            paths.figure("{dataset}", "{figure}")[0],
            caption="../report/caption.rst",
            category=reports.category,
            subcategory="Figures",
            labels=reports.figure_labels,
        ),
        paths.figure("{dataset}", "{figure}")[1],
    log:
        paths.log("{dataset}", "figures", "{figure}"),
    params:
        job=reports.figure_job(
            "../scripts/{study}/figures/{figure}.py",
            shared="../scripts/shared/figures/{figure}.py",
        ),
        caption=reports.figure_caption,


use rule stage as claims with:
    input:
        plan.claims_inputs,
    output:
        paths.artifact("{dataset}", "claims"),
    log:
        paths.log("{dataset}", "claims"),
    params:
        job=Script("../scripts/shared/claims.py", plan.for_claims),


use rule stage as published with:
    input:
        reports.published_inputs,
    output:
        paths.artifact("{dataset}", "published"),
    log:
        paths.log("{dataset}", "published"),
    params:
        job=Script("../scripts/shared/published.py", reports.for_published),


use rule stage as sweep with:
    input:
        reports.sweep_inputs,
    output:
        paths.artifact("{dataset}", "sweep"),
    log:
        paths.log("{dataset}", "sweep"),
    params:
        job=Script("../scripts/shared/sweep.py", reports.for_sweep),


use rule stage as provenance with:
    input:
        plan.provenance_inputs,
    output:
        paths.provenance("{dataset}"),
    log:
        paths.log("{dataset}", "provenance"),
    params:
        job=Script("../scripts/shared/provenance.py", plan.for_provenance),


use rule ungrouped_stage as ledger with:
    input:
        plan.ledger_inputs,
    output:
        report(
            paths.ledger()[0],
            caption="../report/claims.rst",
            category="Claims",
            labels={"Table": "Verdicts on all datasets"},
        ),
        paths.ledger()[1],
    log:
        paths.log("ledger"),
    params:
        job=Script("../scripts/shared/ledger.py", plan.for_ledger),


use rule ungrouped_stage as recording_pages with:
    input:
        paths.provenance("{dataset}"),
    output:
        directory(paths.pages("{dataset}")),
    log:
        paths.log("{dataset}", "recording_pages"),
    params:
        job=Script("../scripts/shared/recording_pages.py", reports.for_recording_pages),


use rule ungrouped_stage as report_page with:
    input:
        reports.page_inputs,
    output:
        paths.report(),
        paths.summary(),
    log:
        paths.log("report"),
    params:
        job=Script("../scripts/shared/report_page.py", reports.for_page),
