# Spike-LFP locking and phase-amplitude coupling in recordings that have no trials.

from rhythmlab.settings import Spans
from rhythmlab.studies.phase_coding.lab import params as phase_lab_params

phase_lab = StudyRules(plan, "phase_coding/lab")


use rule stage as phase_lab_analyze with:
    input:
        phase_lab.recording_files,
        phase_lab.screening,
    output:
        phase_lab.one_analysis,
    log:
        phase_lab.log("analyze", "{recording}"),
    group:
        engine.group_if_asked("recordings")
    resources:
        mem_mb=memory_mb(per_input_mb=10, at_most=4000),
        runtime=minutes(seconds_per_input_mb=2),
    params:
        job=Script(
            "../scripts/phase_coding/lab/analyze.py",
            phase_lab.settings(Spans, phase_lab_params.Lfps, phase_lab_params.Measuring),
        ),


use rule stage as phase_lab_collect with:
    input:
        phase_lab.all_analyses,
        phase_lab.input("recordings.tsv"),
    output:
        phase_lab.output("locking.tsv", "units.tsv", "phase_histograms.tsv", "spike_averages.tsv"),
        phase_lab.output("comodulogram.tsv", "coupling_peaks.tsv", "quality.tsv"),
        statistics=phase_lab.output("collect.npz"),
    log:
        phase_lab.log("collect"),
    params:
        job=Script("../scripts/phase_coding/lab/collect.py", phase_lab.settings()),


use rule stage as phase_lab_compare with:
    input:
        phase_lab.input("locking.tsv", "comodulogram.tsv", "quality.tsv", "recordings.tsv"),
    output:
        phase_lab.output("comparisons.tsv"),
        statistics=phase_lab.output("compare.npz"),
    log:
        phase_lab.log("compare"),
    params:
        job=Script("../scripts/phase_coding/lab/compare.py", phase_lab.settings(Design)),


use rule stage as phase_lab_robustness with:
    input:
        phase_lab.all_analyses,
        phase_lab.input("quality.tsv", "recordings.tsv"),
    output:
        phase_lab.output("losses.tsv", "influence.tsv", "robustness.npz"),
    log:
        phase_lab.log("robustness"),
    params:
        job=Script("../scripts/shared/influence.py", phase_lab.settings()),
