# Coherence of every cortical channel with every muscle.

from rhythmlab.studies.emg_coherence import params as emg_params
from rhythmlab.studies.emg_coherence.lab import params as emg_lab_params

emg_lab = StudyRules(plan, "emg_coherence/lab")


use rule stage as emg_lab_analyze with:
    input:
        emg_lab.recording_files,
        emg_lab.screening,
    output:
        emg_lab.one_analysis,
    log:
        emg_lab.log("analyze", "{recording}"),
    group:
        engine.group_if_asked("recordings")
    resources:
        mem_mb=memory_mb(per_input_mb=4, at_most=3000),
        runtime=minutes(seconds_per_input_mb=0.3),
    params:
        job=Script(
            "../scripts/emg_coherence/lab/analyze.py",
            emg_lab.settings(emg_params.Filters, emg_lab_params.Estimation),
        ),


use rule stage as emg_lab_collect with:
    input:
        emg_lab.all_analyses,
        emg_lab.input("recordings.tsv"),
    output:
        emg_lab.output("coherence.tsv", "peaks.tsv", "group_spectra.tsv", "quality.tsv"),
        statistics=emg_lab.output("collect.npz"),
    log:
        emg_lab.log("collect"),
    params:
        job=Script(
            "../scripts/emg_coherence/lab/collect.py", emg_lab.settings(emg_lab_params.Estimation)
        ),


use rule stage as emg_lab_compare with:
    input:
        emg_lab.input("peaks.tsv", "collect.npz", "recordings.tsv"),
    output:
        emg_lab.output("comparisons.tsv"),
        statistics=emg_lab.output("compare.npz"),
    log:
        emg_lab.log("compare"),
    params:
        job=Script("../scripts/emg_coherence/lab/compare.py", emg_lab.settings(Design)),


use rule stage as emg_lab_robustness with:
    input:
        emg_lab.all_analyses,
        emg_lab.input("recordings.tsv"),
    output:
        emg_lab.output("losses.tsv", "influence.tsv", "robustness.npz"),
    log:
        emg_lab.log("robustness"),
    params:
        job=Script("../scripts/shared/influence.py", emg_lab.settings()),
