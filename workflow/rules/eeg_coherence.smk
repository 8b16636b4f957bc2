# Bipolar EEG coherence (the COGA protocol).

from rhythmlab.studies.eeg_coherence import params as eeg_params

eeg = StudyRules(plan, "eeg_coherence")


use rule stage as eeg_analyze with:
    input:
        eeg.recording_files,
        eeg.screening,
    output:
        eeg.one_analysis,
    log:
        eeg.log("analyze", "{recording}"),
    group:
        engine.group_if_asked("recordings")
    resources:
        mem_mb=memory_mb(per_input_mb=60, at_most=24_000),
        runtime=minutes(seconds_per_input_mb=2),
    params:
        job=Script(
            "../scripts/eeg_coherence/analyze.py",
            eeg.settings(
                eeg_params.Montage,
                eeg_params.Epoching,
                eeg_params.Bands,
            ),
        ),


use rule stage as eeg_layout with:
    output:
        eeg.output("derivations.tsv", "pairs.tsv", "layout.npz"),
    log:
        eeg.log("layout"),
    params:
        job=Script("../scripts/eeg_coherence/layout.py", eeg.settings(eeg_params.Montage)),


use rule stage as eeg_spectra with:
    input:
        eeg.all_analyses,
    output:
        eeg.output("spectra.tsv", "quality.tsv"),
    log:
        eeg.log("spectra"),
    params:
        job=Script("../scripts/eeg_coherence/spectra.py", eeg.settings()),


use rule stage as eeg_collect with:
    input:
        eeg.all_analyses,
        eeg.input("recordings.tsv"),
    output:
        eeg.output("coherence.tsv", "coherence_wide.tsv", "monopolar_coherence.tsv", "collect.npz"),
    log:
        eeg.log("collect"),
    params:
        job=Script(
            "../scripts/eeg_coherence/collect.py",
            eeg.settings(eeg_params.Bands, eeg_params.Montage),
        ),


use rule stage as eeg_checks with:
    input:
        eeg.input("recordings.tsv", "coherence.tsv", "quality.tsv", "pairs.tsv", "collect.npz"),
    output:
        statistics=eeg.output("checks.npz"),
    log:
        eeg.log("checks"),
    params:
        job=Script("../scripts/eeg_coherence/checks.py", eeg.settings()),


use rule stage as eeg_compare with:
    input:
        eeg.input("coherence.tsv", "collect.npz", "recordings.tsv"),
    output:
        eeg.output("comparisons.tsv"),
        statistics=eeg.output("compare.npz"),
    log:
        eeg.log("compare"),
    params:
        job=Script("../scripts/eeg_coherence/compare.py", eeg.settings(eeg_params.Compared)),


use rule stage as eeg_example with:
    input:
        eeg.example_analysis,
    output:
        eeg.output("example.npz"),
    log:
        eeg.log("example"),
    params:
        job=Script("../scripts/eeg_coherence/example.py", eeg.settings()),


use rule stage as eeg_robustness with:
    input:
        eeg.all_analyses,
        eeg.input("recordings.tsv"),
    output:
        eeg.output("losses.tsv", "influence.tsv", "robustness.npz"),
    log:
        eeg.log("robustness"),
    params:
        job=Script("../scripts/shared/influence.py", eeg.settings()),
