"""The study's settings and figures, as the workflow sees them."""

from rhythmlab.io.tables.sheet import Row
from rhythmlab.studies.phase_coding.params import Frequencies, Objects, Params, Timeline
from rhythmlab.studies.phase_coding.simulation.settings import PhaseSimulation, Planted
from rhythmlab.studies.spec import COMPARED_IF_DESIGNED, FigureSpec, Study

_KEY = ("key_information", "key_phase")

FIGURES = (
    FigureSpec(
        "fig1_rates_and_power",
        "Behaviour, firing rates and LFP power",
        "A: correct trials in each session, against chance (dashed). B: firing rate and C: the "
        "evoked potential, as mean ± SEM over sites; the objects are shaded and the delay is "
        "underlined. D, E: power normalised by 1/f, with and without that potential.",
        ("behaviour", "rates", "evoked", "power"),
        (Objects,),
    ),
    FigureSpec(
        "fig2_synchrony",
        "Spike-LFP synchrony",
        "A: pairs with significant synchrony (p < 0.01), evoked potential removed. B: pairwise "
        "phase consistency over the whole trial (mean ± SEM). C, E: the pairs' preferred phases. "
        "D, F: firing rate against phase. Lines are von Mises fits.",
        ("synchrony", "pair_synchrony", "preferred_phases", "rate_modulation", "synchrony.npz"),
        (Objects, Frequencies),
    ),
    FigureSpec(
        "fig3_information",
        "Information in rates and at each phase",
        "A: information in firing rates (mean ± SEM over sites). B: phase-dependent information "
        "(± bootstrap SEM); bars mark clusters with corrected p < 0.05. C, D: information in the "
        "delay against frequency and phase, over its mean at each frequency.",
        ("rates", "optimal_phase", "phase_information"),
        (Objects,),
    ),
    FigureSpec(
        "fig4_phase_coding",
        "Phase-dependent coding",
        "A, B: information against phase (± bootstrap SEM), with cosine fits, and the optimal "
        "phases above them. C, D: correct trials against as many with the errors mixed in.",
        (*_KEY, "error_information"),
        (Frequencies,),
    ),
    FigureSpec(
        "fig5_coupling",
        "Phase-amplitude coupling",
        "A: the slow phase at which each pair's fast amplitude peaks. B: fast power against the "
        "slow phase. Lines are von Mises fits. C: pairs with p < 0.05. Trust the shuffled trials: "
        "permuting samples rejects far too often.",
        ("coupling_phases", "coupling_profile", "coupling.npz"),
        (Frequencies,),
    ),
    COMPARED_IF_DESIGNED,
    FigureSpec(
        "supp1_power",
        "LFP power in three normalisations",
        "As it is, normalised by 1/f, and as a change from the baseline; with the evoked "
        "potential (left) and without it (right).",
        ("power",),
        (Objects,),
    ),
    FigureSpec(
        "supp2_synchrony",
        "Synchrony with and without the evoked potential",
        "Pairs with p < 0.01, the mean phase-locking value, and pairwise phase consistency. Each "
        "panel has its own scale.",
        ("synchrony",),
        (Objects,),
    ),
    FigureSpec(
        "supp3_optimal_phases",
        "Optimal phases over frequency",
        "At frequencies within a significant cluster, ± bootstrap SEM. The bar marks where the "
        "two objects' phases differ (p < 0.05, not corrected).",
        ("optimal_phase",),
    ),
    FigureSpec(
        "supp4_joint_coding",
        "Coding by both phases",
        "Information over its mean (left), and the sum of a cosine in each phase (right), with "
        "the two tests of an interaction.",
        ("joint_information", "joint.npz"),
        (Frequencies,),
    ),
    FigureSpec(
        "supp5_controls",
        "Controls for the order effect",
        "As Figure 4A. With equal spike counts in all bins (E), a dependence on phase cannot come "
        "from the firing rate's own locking.",
        _KEY,
        (Frequencies,),
    ),
    FigureSpec(
        "supp6_distance",
        "Near against far electrodes",
        "Synchrony, coding at the fast and the slow frequency, and coupling, with the LFP at "
        "`distance_mm` (left) and at `far_distance_mm` (right).",
        ("synchrony", *_KEY, "coupling_profile", "coupling.npz"),
        (Objects, Frequencies),
    ),
    FigureSpec(
        "supp7_error_trials",
        "Synchrony on error trials",
        "Firing rate against phase in the delay, on correct trials and on as many with the errors "
        "mixed in. The p is that of a loss, over sites.",
        ("error_rate_modulation", "error_trials.npz"),
        (Frequencies,),
    ),
)


def _check(params: Params, _: list[Row]) -> None:
    if params.files():
        from rhythmlab.studies.phase_coding.recording.amplifier import check_coverage

        check_coverage(params, 2, params.grid_hz()[-1])


STUDY = Study(
    key="phase_coding",
    title="Phase-dependent coding",
    citation="Siegel, Warden & Miller (2009), PNAS 106:21341.",
    params=Params,
    simulation=PhaseSimulation,
    planted=Planted,
    figures=FIGURES,
    main_figures=(("fig2_synchrony", "pair_synchrony"), ("supp1_power", "power")),
    main_measures=(("pair_synchrony", "plv", "Mean PLV"),),
    screened_by=(Timeline, Frequencies),
    quality_table="sites",
    check=_check,
)
