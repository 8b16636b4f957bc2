from snakemake.utils import min_version

min_version("9.27")


configfile: workflow.current_basedir.join("config/config.yaml").get_path_or_uri(secret_free=True)


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/shared_stages.smk"
include: "workflow/rules/screening.smk"
include: "workflow/rules/calibration.smk"


for name in plan.rule_files:

    include: f"workflow/rules/{name}.smk"


rule all:
    default_target: True
    input:
        plan.targets,
