from snakemake.utils import min_version

min_version("9.27")


configfile: workflow.current_basedir.join("config/config.yaml").get_path_or_uri(secret_free=True)


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/shared_stages.smk"
include: "workflow/rules/screening.smk"
include: "workflow/rules/calibration.smk"


for study in plan.studies:

    include: f"workflow/rules/{study.replace('/', '_')}.smk"


rule all:
    default_target: True
    input:
        plan.targets,
