# Spike-LFP synchrony and phase-dependent coding (Siegel, Warden & Miller 2009).

from rhythmlab.studies.phase_coding import params as phase_params

phase = StudyRules(plan, "phase_coding")


use rule stage as phase_analyze with:
    input:
        phase.recording_files,
        phase.screening,
    output:
        phase.one_analysis,
    log:
        phase.log("analyze", "{recording}"),
    group:
        engine.group_if_asked("recordings")
    resources:
        mem_mb=memory_mb(per_input_mb=10, at_most=16_000),
        runtime=minutes(seconds_per_input_mb=3),
    params:
        job=Script(
            "../scripts/phase_coding/analyze.py",
            phase.settings(
                phase_params.Timeline,
                phase_params.Frequencies,
                phase_params.Conditioning,
                phase_params.Sites,
                phase_params.Binning,
                phase_params.SiteResampling,
                Permutations,
            ),
        ),


use rule stage as phase_inclusion with:
    input:
        phase.all_analyses,
    output:
        phase.output("sites.tsv", "trials.tsv", "behaviour.tsv"),
        statistics=phase.output("inclusion.npz"),
    log:
        phase.log("inclusion"),
    params:
        job=Script(
            "../scripts/phase_coding/inclusion.py",
            phase.settings(phase_params.Informative, phase_params.Chance),
        ),


use rule stage as phase_rates with:
    input:
        phase.all_analyses,
    output:
        phase.output("rates.tsv"),
    log:
        phase.log("rates"),
    params:
        job=Script("../scripts/phase_coding/rates.py", phase.settings(phase_params.Timeline)),


use rule stage as phase_power with:
    input:
        phase.all_analyses,
    output:
        phase.output("power.tsv", "evoked.tsv"),
    log:
        phase.log("power"),
    params:
        job=Script(
            "../scripts/phase_coding/power.py",
            phase.settings(phase_params.Timeline, phase_params.Frequencies),
        ),


use rule stage as phase_synchrony with:
    input:
        phase.all_analyses,
    output:
        phase.output(
            "synchrony.tsv", "pair_synchrony.tsv", "preferred_phases.tsv", "rate_modulation.tsv"
        ),
        statistics=phase.output("synchrony.npz"),
    log:
        phase.log("synchrony"),
    params:
        job=Script(
            "../scripts/phase_coding/synchrony.py",
            phase.settings(
                phase_params.Timeline,
                phase_params.Frequencies,
                phase_params.Binning,
                phase_params.Bootstraps,
            ),
        ),


use rule stage as phase_coding with:
    input:
        phase.all_analyses,
        phase.input("recordings.tsv"),
    output:
        phase.output(
            "optimal_phase.tsv", "phase_information.tsv", "key_phase.tsv", "key_information.tsv"
        ),
        statistics=phase.output("coding.npz"),
    log:
        phase.log("coding"),
    params:
        job=Script(
            "../scripts/phase_coding/coding.py",
            phase.settings(
                phase_params.Frequencies,
                phase_params.Informative,
                phase_params.Bootstraps,
                Permutations,
            ),
        ),


use rule stage as phase_joint with:
    input:
        phase.all_analyses,
    output:
        phase.output("joint_information.tsv"),
        statistics=phase.output("joint.npz"),
    log:
        phase.log("joint"),
    params:
        job=Script(
            "../scripts/phase_coding/joint.py",
            phase.settings(phase_params.Informative, phase_params.Bootstraps, Permutations),
        ),


use rule stage as phase_error_trials with:
    input:
        phase.all_analyses,
    output:
        phase.output("error_information.tsv", "error_rate_modulation.tsv"),
        statistics=phase.output("error_trials.npz"),
    log:
        phase.log("error_trials"),
    params:
        job=Script(
            "../scripts/phase_coding/error_trials.py",
            phase.settings(
                phase_params.Frequencies, phase_params.Informative, phase_params.Bootstraps
            ),
        ),


use rule stage as phase_coupling with:
    input:
        phase.all_analyses,
    output:
        phase.output("coupling.tsv", "coupling_phases.tsv", "coupling_profile.tsv"),
        statistics=phase.output("coupling.npz"),
    log:
        phase.log("coupling"),
    params:
        job=Script(
            "../scripts/phase_coding/coupling.py",
            phase.settings(phase_params.Binning, phase_params.Bootstraps),
        ),


use rule stage as phase_robustness with:
    input:
        phase.all_analyses,
        phase.input("recordings.tsv"),
    output:
        phase.output("losses.tsv", "influence.tsv", "robustness.npz"),
    log:
        phase.log("robustness"),
    params:
        job=Script("../scripts/shared/influence.py", phase.settings(phase_params.Frequencies)),


use rule stage as phase_compare with:
    input:
        phase.input("pair_synchrony.tsv", "recordings.tsv"),
    output:
        phase.output("comparisons.tsv"),
        statistics=phase.output("compare.npz"),
    log:
        phase.log("compare"),
    params:
        job=Script(
            "../scripts/phase_coding/compare.py", phase.settings(phase_params.Frequencies, Design)
        ),
