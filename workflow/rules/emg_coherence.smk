# EMG/LFP coherence (Ganguly & Kleinfeld 2004).

from rhythmlab.studies.emg_coherence import params as emg_params

emg = StudyRules(plan, "emg_coherence")


use rule stage as emg_analyze with:
    input:
        emg.recording_files,
        emg.screening,
    output:
        emg.one_analysis,
    log:
        emg.log("analyze", "{recording}"),
    group:
        engine.group_if_asked("recordings")
    resources:
        mem_mb=memory_mb(per_input_mb=4, at_most=1000),
        runtime=minutes(seconds_per_input_mb=0.2),
    params:
        job=Script("../scripts/emg_coherence/analyze.py", emg.settings(emg_params.Filters)),


use rule stage as emg_spectra with:
    input:
        emg.all_analyses,
        emg.input("recordings.tsv"),
    output:
        emg.output("coherence.tsv", "peaks.tsv", "quality.tsv"),
        statistics=emg.output("spectra.npz"),
    log:
        emg.log("spectra"),
    params:
        job=Script("../scripts/emg_coherence/spectra.py", emg.settings(emg_params.Estimation)),


use rule stage as emg_compare with:
    input:
        emg.input("spectra.npz", "peaks.tsv", "recordings.tsv"),
    output:
        emg.output("comparisons.tsv"),
        statistics=emg.output("compare.npz"),
    log:
        emg.log("compare"),
    params:
        job=Script(
            "../scripts/emg_coherence/compare.py",
            emg.settings(emg_params.Tapers, emg_params.Reward, Design),
        ),


use rule stage as emg_example with:
    input:
        emg.example_analysis,
    output:
        emg.output("example.npz"),
    log:
        emg.log("example"),
    params:
        job=Script("../scripts/emg_coherence/example.py", emg.settings()),


use rule stage as emg_robustness with:
    input:
        emg.input("quality.tsv", "spectra.npz", "recordings.tsv"),
    output:
        emg.output("losses.tsv", "influence.tsv", "robustness.npz"),
    log:
        emg.log("robustness"),
    params:
        job=Script("../scripts/shared/influence.py", emg.settings(emg_params.Tapers)),
