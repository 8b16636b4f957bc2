# Spike-LFP synchrony and phase-dependent coding (Siegel, Warden & Miller 2009).

from rhythmlab.studies.phase_coding import params as phase_params

phase = StudyRules(plan, "phase_coding")
phase_appetite = Appetite(memory_mb=10, seconds=3, most_working_mb=16_000)


use rule stage as phase_analyze with:
    input:
        phase.recording_files,
    output:
        phase.analysis(),
    log:
        phase.log("analyze", "{recording}"),
    group:
        group_if_asked(workflow, "recordings")
    resources:
        mem_mb=phase_appetite.mem_mb,
        runtime=phase_appetite.runtime,
    params:
        job=phase.recording_job(
            "analyze",
            phase_params.Timeline,
            phase_params.Frequencies,
            phase_params.Conditioning,
            phase_params.Sites,
            phase_params.Binning,
            phase_params.SiteResampling,
            Permutations,
        ),


use rule stage as phase_inclusion with:
    input:
        phase.analyses,
    output:
        phase.writes("sites", "trials", "behaviour", statistics="inclusion.npz"),
    log:
        phase.log("inclusion"),
    params:
        job=phase.job("inclusion", phase_params.Informative, phase_params.Chance, stacks=True),


use rule stage as phase_rates with:
    input:
        phase.analyses,
    output:
        phase.writes("rates"),
    log:
        phase.log("rates"),
    params:
        job=phase.job("rates", phase_params.Timeline, stacks=True),


use rule stage as phase_power with:
    input:
        phase.analyses,
    output:
        phase.writes("power", "evoked"),
    log:
        phase.log("power"),
    params:
        job=phase.job("power", phase_params.Timeline, phase_params.Frequencies, stacks=True),


use rule stage as phase_synchrony with:
    input:
        phase.analyses,
    output:
        phase.writes(
            "synchrony",
            "pair_synchrony",
            "preferred_phases",
            "rate_modulation",
            statistics="synchrony.npz",
        ),
    log:
        phase.log("synchrony"),
    params:
        job=phase.job(
            "synchrony",
            phase_params.Timeline,
            phase_params.Frequencies,
            phase_params.Binning,
            phase_params.Bootstraps,
            stacks=True,
        ),


use rule stage as phase_coding with:
    input:
        phase.analyses,
    output:
        phase.writes(
            "optimal_phase",
            "phase_information",
            "key_phase",
            "key_information",
            statistics="coding.npz",
        ),
    log:
        phase.log("coding"),
    params:
        job=phase.job(
            "coding",
            phase_params.Frequencies,
            phase_params.Informative,
            phase_params.Bootstraps,
            Permutations,
            stacks=True,
        ),


use rule stage as phase_joint with:
    input:
        phase.analyses,
    output:
        phase.writes("joint_information", statistics="joint.npz"),
    log:
        phase.log("joint"),
    params:
        job=phase.job(
            "joint", phase_params.Informative, phase_params.Bootstraps, Permutations, stacks=True
        ),


use rule stage as phase_error_trials with:
    input:
        phase.analyses,
    output:
        phase.writes("error_information", "error_rate_modulation", statistics="error_trials.npz"),
    log:
        phase.log("error_trials"),
    params:
        job=phase.job(
            "error_trials",
            phase_params.Frequencies,
            phase_params.Informative,
            phase_params.Bootstraps,
            stacks=True,
        ),


use rule stage as phase_coupling with:
    input:
        phase.analyses,
    output:
        phase.writes("coupling", "coupling_phases", "coupling_profile", statistics="coupling.npz"),
    log:
        phase.log("coupling"),
    params:
        job=phase.job("coupling", phase_params.Binning, phase_params.Bootstraps, stacks=True),
