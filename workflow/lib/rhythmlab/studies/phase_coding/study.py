"""All that the workflow knows of this study: its figures, its steps and its settings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rhythmlab.studies.phase_coding.params import (
    OBJECT_COLUMNS,
    Frequencies,
    Objects,
    Params,
    Timeline,
)
from rhythmlab.studies.phase_coding.simulation.settings import PhaseSimulation, Planted
from rhythmlab.studies.spec import COMPARED_IF_DESIGNED, FigureSpec, Study
from rhythmlab.studies.steps import Proposal, Steps

if TYPE_CHECKING:
    import pandas as pd

    from rhythmlab.arrays import Analyses
    from rhythmlab.io.recording import Continuous, Trials
    from rhythmlab.io.tables.sheet import Row
    from rhythmlab.io.timed_tables import ExtraColumns
    from rhythmlab.preparation.prepared import Prepared
    from rhythmlab.preparation.request import Request
    from rhythmlab.report.statistics import Statistic
    from rhythmlab.scenarios import PowerCurves, Scenario
    from rhythmlab.studies.steps import Results, SettingsOf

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


class PapersSteps(Steps):
    def check_settings(self, params: Params, rows: list[Row]) -> None:
        if params.files():
            from rhythmlab.studies.phase_coding.recording.amplifier import check_coverage

            check_coverage(params, 2, params.grid_hz()[-1])

    def extra_columns(
        self,
    ) -> ExtraColumns:
        from rhythmlab.io.timed_tables import ExtraColumns

        return ExtraColumns(flags=["correct"], texts=OBJECT_COLUMNS)

    def request(self, recording: Continuous | Trials, row: Row, settings: SettingsOf) -> Request:
        from rhythmlab.studies.phase_coding.recording.session import request_lfps

        return request_lfps(recording, settings(Frequencies), settings(Timeline))

    def losses(self, results: Results) -> pd.DataFrame:
        from rhythmlab.studies.phase_coding.group.influence import trials_lost

        return trials_lost(results.analyses)

    def influence(self, results: Results) -> pd.DataFrame:
        from rhythmlab.screening.influence import influence_table
        from rhythmlab.studies.phase_coding.group.influence import influential_trials

        return influence_table(influential_trials(results.analyses, results.settings(Frequencies)))

    def derived_statistics(self, statistics: pd.DataFrame) -> Iterable[Statistic]:
        from rhythmlab.studies.phase_coding.group.distance import far_over_near

        return far_over_near(statistics)

    def against_truth(self, truth: Analyses, results: Results) -> Iterable[Statistic]:
        from rhythmlab.studies.phase_coding.simulation.recovery import against_truth

        return against_truth(truth, results.table("statistics").set_index("name")["value"])

    def propose(self, recording: Continuous | Trials) -> Iterable[Proposal]:
        from rhythmlab.studies.phase_coding.recording.trials import has_objects

        if not has_objects(recording):
            yield Proposal("task", "continuous", "it has no trials with an object1")

    def dry_run(self, prepared: Prepared[Any], row: Row, params: Params) -> Any:
        from rhythmlab.studies.phase_coding.recording.session import Session

        Session(prepared, params, params, params, params).pairing(params)

    def scenarios(
        self,
    ) -> Sequence[Scenario]:
        from rhythmlab.studies.phase_coding.calibration.scenarios import SCENARIOS

        return SCENARIOS

    def power_curves(
        self,
    ) -> PowerCurves:
        from rhythmlab.studies.phase_coding.calibration.power_curves import CURVES

        return CURVES


STUDY = Study(
    key="phase_coding",
    title="Phase-dependent coding",
    citation="Siegel, Warden & Miller (2009), PNAS 106:21341.",
    params=Params,
    simulation=PhaseSimulation,
    planted=Planted,
    steps=PapersSteps(),
    figures=FIGURES,
    main_figures=(("fig2_synchrony", "pair_synchrony"), ("supp1_power", "power")),
    main_measures=(("pair_synchrony", "plv", "Mean PLV"),),
    screened_by=(Timeline, Frequencies),
    quality_table="sites",
    sheet_columns=("spikes",),
    slow_imports=("pynwb",),
)
