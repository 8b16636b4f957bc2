# Bipolar EEG coherence (the COGA protocol).

from rhythmlab.studies.eeg_coherence import params as eeg_params

eeg = StudyRules(plan, "eeg_coherence")
eeg_appetite = Appetite(memory_mb=60, seconds=2, most_working_mb=24_000)


use rule stage as eeg_analyze with:
    input:
        eeg.recording_files,
    output:
        eeg.analysis(),
    log:
        eeg.log("analyze", "{recording}"),
    group:
        group_if_asked(workflow, "recordings")
    resources:
        mem_mb=eeg_appetite.mem_mb,
        runtime=eeg_appetite.runtime,
    params:
        job=eeg.recording_job(
            "analyze",
            eeg_params.Montage,
            eeg_params.Channels,
            eeg_params.Interval,
            eeg_params.Cleaning,
            eeg_params.Spectrum,
        ),


use rule stage as eeg_layout with:
    output:
        eeg.writes("derivations", "pairs", "layout.npz"),
    log:
        eeg.log("layout"),
    params:
        job=eeg.job("layout", eeg_params.Montage),


use rule stage as eeg_spectra with:
    input:
        eeg.analyses,
    output:
        eeg.writes("spectra", "quality"),
    log:
        eeg.log("spectra"),
    params:
        job=eeg.job("spectra", stacks=True),


use rule stage as eeg_collect with:
    input:
        eeg.analyses,
        eeg.reads("recordings"),
    output:
        eeg.writes("coherence", "coherence_wide", "monopolar_coherence", "collect.npz"),
    log:
        eeg.log("collect"),
    params:
        job=eeg.job("collect", eeg_params.Bands, eeg_params.Montage, stacks=True),


use rule stage as eeg_checks with:
    input:
        eeg.reads("recordings", "coherence", "quality", "pairs", "collect.npz"),
    output:
        eeg.writes(statistics="checks.npz"),
    log:
        eeg.log("checks"),
    params:
        job=eeg.job("checks"),


use rule stage as eeg_compare with:
    input:
        eeg.reads("coherence"),
    output:
        eeg.writes("comparisons", statistics="compare.npz"),
    log:
        eeg.log("compare"),
    params:
        job=eeg.job("compare", Permutations),


use rule stage as eeg_example with:
    input:
        eeg.one_analysis("example"),
    output:
        eeg.writes("example.npz"),
    log:
        eeg.log("example"),
    params:
        job=eeg.job("example"),
