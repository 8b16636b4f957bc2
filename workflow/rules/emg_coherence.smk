# EMG/LFP coherence (Ganguly & Kleinfeld 2004).

from rhythmlab.studies.emg_coherence import params as emg_params

emg = StudyRules(plan, "emg_coherence")
emg_appetite = Appetite(memory_mb=4, seconds=0.2, most_working_mb=1000)


use rule stage as emg_analyze with:
    input:
        emg.recording_files,
    output:
        emg.analysis(),
    log:
        emg.log("analyze", "{recording}"),
    group:
        group_if_asked(workflow, "recordings")
    resources:
        mem_mb=emg_appetite.mem_mb,
        runtime=emg_appetite.runtime,
    params:
        job=emg.recording_job("analyze", emg_params.Chain),


use rule stage as emg_spectra with:
    input:
        emg.analyses,
        emg.reads("recordings"),
    output:
        emg.writes("coherence", "peaks", "quality", statistics="spectra.npz"),
    log:
        emg.log("spectra"),
    params:
        job=emg.job(
            "spectra",
            emg_params.Epochs,
            emg_params.Tapers,
            emg_params.Spectrum,
            emg_params.CoherenceBand,
            Permutations,
            stacks=True,
        ),


use rule stage as emg_compare with:
    input:
        emg.reads("spectra.npz", "recordings"),
    output:
        emg.writes("comparisons", statistics="compare.npz"),
    log:
        emg.log("compare"),
    params:
        job=emg.job("compare", emg_params.Tapers, emg_params.Reward, Permutations),


use rule stage as emg_example with:
    input:
        emg.one_analysis("example"),
    output:
        emg.writes("example.npz"),
    log:
        emg.log("example"),
    params:
        job=emg.job("example"),
