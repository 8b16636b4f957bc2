# Coherence and the phase-lag index between every two channels of a cap.

from rhythmlab.studies.eeg_coherence import params as eeg_params

eeg_lab = StudyRules(plan, "eeg_coherence/lab")


use rule stage as eeg_lab_analyze with:
    input:
        eeg_lab.recording_files,
        eeg_lab.screening,
    output:
        eeg_lab.one_analysis,
    log:
        eeg_lab.log("analyze", "{recording}"),
    group:
        engine.group_if_asked("recordings")
    resources:
        mem_mb=memory_mb(per_input_mb=60, at_most=24000),
        runtime=minutes(seconds_per_input_mb=2),
    params:
        job=Script(
            "../scripts/eeg_coherence/lab/analyze.py",
            eeg_lab.settings(
                eeg_params.Epoching,
                eeg_params.Bands,
            ),
        ),


use rule stage as eeg_lab_collect with:
    input:
        eeg_lab.all_analyses,
        eeg_lab.input("recordings.tsv"),
    output:
        eeg_lab.output("coherence.tsv", "channel_means.tsv", "quality.tsv"),
        statistics=eeg_lab.output("collect.npz"),
    log:
        eeg_lab.log("collect"),
    params:
        job=Script("../scripts/eeg_coherence/lab/collect.py", eeg_lab.settings(eeg_params.Bands)),


use rule stage as eeg_lab_compare with:
    input:
        eeg_lab.input("coherence.tsv", "collect.npz", "recordings.tsv"),
    output:
        eeg_lab.output("comparisons.tsv"),
        statistics=eeg_lab.output("compare.npz"),
    log:
        eeg_lab.log("compare"),
    params:
        job=Script("../scripts/eeg_coherence/compare.py", eeg_lab.settings(eeg_params.Compared)),


use rule stage as eeg_lab_robustness with:
    input:
        eeg_lab.all_analyses,
        eeg_lab.input("recordings.tsv"),
    output:
        eeg_lab.output("losses.tsv", "influence.tsv", "robustness.npz"),
    log:
        eeg_lab.log("robustness"),
    params:
        job=Script("../scripts/shared/influence.py", eeg_lab.settings()),
