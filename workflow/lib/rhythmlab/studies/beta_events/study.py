"""All that the workflow knows of this study: its figures, its steps and its settings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rhythmlab.studies.beta_events.params import (
    BetaBand,
    Channel,
    Conditions,
    Params,
    Task,
    Threshold,
)
from rhythmlab.studies.beta_events.simulation.settings import BetaSimulation, Planted
from rhythmlab.studies.spec import COMPARED_IF_DESIGNED, FigureSpec, Study, check_example
from rhythmlab.studies.steps import Steps

if TYPE_CHECKING:
    import pandas as pd

    from rhythmlab.arrays import Analyses
    from rhythmlab.errors import Problems
    from rhythmlab.io.recording import Continuous, Trials
    from rhythmlab.io.tables.sheet import Row
    from rhythmlab.io.timed_tables import ExtraColumns
    from rhythmlab.preparation.prepared import Prepared
    from rhythmlab.preparation.request import Request
    from rhythmlab.report.statistics import Statistic
    from rhythmlab.scenarios import PowerCurves, Scenario
    from rhythmlab.studies.steps import Proposal, Results, SettingsOf

_BEHAVIOUR = (
    "sliding_bins",
    "grand_averages",
    "detect_probability",
    "regression.npz",
    "behaviour.npz",
)

FIGURES = (
    FigureSpec(
        "fig1_mean_power",
        "Mean power and behaviour",
        "The paper's Fig. 1ii–iv. "
        "A: rate of the first condition against the percentile of mean power, in sliding bins "
        "(mean ± SEM over recordings, and the fitted line). Trust the slope's p: the F-test "
        "rejects far too often. B: each recording's means, with mean ± SEM. C: detect probability; "
        "filled dots have a bootstrap interval below 0.5, and their share is in brackets. B gives "
        "Cohen's d and a one-sided paired t-test, and C a one-sided Wilcoxon test. FOM: factors "
        "of the median.",
        _BEHAVIOUR,
        (Conditions,),
    ),
    FigureSpec(
        "time_courses",
        "Power and event rate over time",
        "The paper's Fig. 1i (A) and 7i (B), as mean ± SEM over subjects. Bars mark where the "
        "second condition is higher. The paper hides the first and last 100 ms, where the "
        "wavelet meets the window's edge.",
        ("time_courses",),
        (Conditions,),
    ),
    FigureSpec(
        "catch_trials",
        "Power on catch trials",
        "The paper's Fig. 1, supplement 1B, for the mouse task. A: each session's trials with no "
        "stimulus. B: their mean power, with Cohen's d and a one-sided paired t-test.",
        ("catch_trials", "catch_trials.npz"),
    ),
    FigureSpec(
        "fig2_spectrograms",
        "Events in single trials",
        "The paper's Fig. 2. "
        "A: one recording's mean spectrogram, with the band between dashed lines. B: the band in "
        "the first trials of that mean, numbered on the right. Crosses mark events.",
        ("mean_spectrogram", "example.npz"),
        (Conditions, BetaBand),
    ),
    FigureSpec(
        "fig3_schematic",
        "Four ways to double mean power",
        "The paper's Fig. 3. "
        "Made-up trials. Against A, mean power doubles with the number (B), power (C), duration "
        "(D) or frequency span (E) of events.",
        ("schematic", "schematic.npz"),
    ),
    FigureSpec(
        "fig4_threshold",
        "Choice of threshold",
        "The paper's Fig. 4. "
        "A: correlation over trials between mean power and the share of the band's spectrogram "
        "above a threshold. B: the band's maxima that exceed it. The dashed line is the threshold "
        "in use.",
        ("threshold_choice",),
        (Threshold,),
    ),
    FigureSpec(
        "fig5_distributions",
        "Features of events",
        "The paper's Fig. 5. "
        "Distributions of the number of events per trial, and of their power, duration and "
        "frequency span. The axes end where 99% of the mean distribution is shown.",
        ("feature_distributions",),
    ),
    FigureSpec(
        "maxima_shapes",
        "Duration and span against power",
        "The paper's Fig. 5, supplement 1. Each dot is a maximum in the band, and the dashed "
        "line is the threshold in use.",
        ("thresholds.npz",),
        (Threshold,),
    ),
    FigureSpec(
        "fig6_correlations",
        "Event features and mean power",
        "The paper's Fig. 6. "
        "Each recording's correlation over trials between a feature and mean power, with "
        "quartiles and mean ± SEM. Brackets give one-sided Wilcoxon tests, with Holm's correction.",
        ("power_correlations", "distributions.npz"),
    ),
    FigureSpec(
        "fig7_event_features",
        "Event features and behaviour",
        "The paper's Fig. 7ii–iv. "
        "As Figure 1, for the number of events and for their mean power, duration and frequency "
        "span. The last three use the trials that have an event.",
        _BEHAVIOUR,
        (Conditions,),
    ),
    FigureSpec(
        "event_number",
        "How many events tell the outcome",
        "The paper's Fig. 7, supplement 2. A: the number of events in each condition (mean ± "
        "SEM). B: the criterion that separates them best; a subject with a tie counts under "
        "each. C: the event's time in trials with only one. D: the effect size of A at each "
        "number.",
        ("event_numbers", "single_event_timing", "event_number.npz"),
        (Conditions,),
    ),
    FigureSpec(
        "fig8_last_event",
        "The most recent event and behaviour",
        "The paper's Fig. 8. "
        "A: density of the most recent event's time, in 50 ms windows (mean ± SEM). Bars mark "
        "where it is higher in the second condition. The fall at the edges comes from the "
        "wavelet. B to M: as Figure 1, for that event's features.",
        (*_BEHAVIOUR, "time_courses"),
        (Conditions,),
    ),
    FigureSpec(
        "matching",
        "Rate and timing, each at matched values of the other",
        "The paper's Fig. 9. A and C: the histograms that are matched by trimming trials at "
        "random (mean ± SEM). B and D: the other feature on the trials that are left, as the "
        "mean over all trimmings.",
        ("matching", "matching_histograms", "matching.npz"),
        (Conditions,),
    ),
    FigureSpec(
        "fig9_intervals",
        "Regularity of events",
        "The paper's Fig. 10. "
        "A: time between consecutive events of a trial (mean ± SEM). B: Fano factor against CV² "
        "for each recording, with mean ± SEM. A renewal process seen for long enough lies on the "
        "diagonal, and a Poisson process at (1, 1).",
        ("intervals", "regularity"),
        (Conditions,),
    ),
    FigureSpec(
        "non_overlapping",
        "Non-overlapping events",
        "The paper's Fig. 11, in which each stretch above the threshold is one event. A: the "
        "maxima in a stretch. B: the time between events, and between the same events moved at "
        "random. C and D: as its Fig. 6 and 7iv.",
        ("non_overlapping_events", "non_overlapping_intervals", "non_overlapping_features"),
        (Conditions,),
    ),
    FigureSpec(
        "rhythmicity",
        "Rhythm within and between bursts",
        "A and B are the paper's Fig. 12B: lags between peaks within strong stretches and "
        "between them. Each subject is grey, and the dashed line is no rhythm. C and D are our "
        "control, on Gaussian noise with each recording's spectrum.",
        ("rhythmicity",),
    ),
    FigureSpec(
        "mechanisms",
        "What that analysis can tell apart",
        "The paper's Fig. 12A as a simulation, with 1/f noise added. A modulated rhythm keeps "
        "its phase below the cutoff. Bursts and plain noise both lose it, so the analysis cannot "
        "tell those two apart.",
        ("mechanisms",),
    ),
    FigureSpec(
        "supp1_threshold_sweep",
        "Results against the threshold",
        "The paper's Fig. 6, supplement 2 (A). "
        "Correlation with mean power (A), and detect probability of all events (B) and of the "
        "most recent one (C), as mean ± SEM. The dashed line is the threshold in use.",
        ("threshold_sweep",),
        (Threshold,),
    ),
    FigureSpec(
        "threshold_significance",
        "Prediction against the threshold",
        "The paper's supplements 1 to Fig. 7 (A) and Fig. 8 (B). Curves give the recordings "
        "whose bootstrap interval of detect probability lies below 0.5. Bars mark p < 0.05 over "
        "subjects, uncorrected.",
        ("threshold_significance",),
        (Threshold,),
    ),
    FigureSpec(
        "supp2_regressions",
        "Mean power regressed on event features",
        "The paper's Fig. 6, supplement 1. "
        "Dots are the trials of all recordings, and lines each recording's regression. The axes "
        "leave out the highest 0.5% of values.",
        ("trials", "power_correlations"),
    ),
    FigureSpec(
        "supp3_threshold_distributions",
        "Features of events against the threshold",
        "The preprint's third supplementary figure, which the published paper drops. "
        "As Figure 5, with the mean distribution at some of the swept thresholds.",
        ("threshold_distributions",),
    ),
    COMPARED_IF_DESIGNED,
    FigureSpec(
        "trial_selection",
        "Trial selection",
        "Not in the paper. "
        "A: each recording's trials, by what became of them. Where trials are matched by "
        "amplitude, B gives each session's psychometric curve and C the amplitudes kept.",
        ("selection",),
        (Conditions,),
    ),
)


class PapersSteps(Steps):
    def check_settings(self, params: Params, rows: list[Row]) -> None:
        check_example(params, rows)

    def extra_columns(
        self,
    ) -> ExtraColumns:
        from rhythmlab.studies.beta_events.recording.request import EXTRA_COLUMNS

        return EXTRA_COLUMNS

    def request(self, recording: Continuous | Trials, row: Row, settings: SettingsOf) -> Request:
        from rhythmlab.studies.beta_events.recording.request import choose_channel, request_bursts

        signal = choose_channel(recording, row, settings(Channel))
        return request_bursts([signal], settings(BetaBand).band, one_pair_each=True)

    def losses(self, results: Results) -> pd.DataFrame:
        from rhythmlab.studies.beta_events.group.influence import trials_lost

        return trials_lost(results.analyses)

    def influence(self, results: Results) -> pd.DataFrame:
        from rhythmlab.screening.influence import influence_table
        from rhythmlab.studies.beta_events.group.influence import influential_trials

        return influence_table(influential_trials(results.table("trials")))

    def against_truth(self, truth: Analyses, results: Results) -> Iterable[Statistic]:
        from rhythmlab.studies.beta_events.simulation.recovery import against_truth

        return against_truth(truth, results.table("selection"), results.table("events"))

    def propose(self, recording: Continuous | Trials) -> Iterable[Proposal]:
        from rhythmlab.studies.beta_events.recording.proposal import propose

        return propose(recording)

    def check_headers(
        self, recording: Continuous | Trials, row: Row, params: Params, problems: Problems
    ) -> None:
        from rhythmlab.studies.beta_events.recording.dry_run import check_headers

        check_headers(recording, params, problems)

    def dry_run(self, prepared: Prepared[Any], row: Row, params: Params) -> Any:
        from rhythmlab.studies.beta_events.recording.dry_run import dry_run

        dry_run(prepared, params)

    def scenarios(
        self,
    ) -> Sequence[Scenario]:
        from rhythmlab.studies.beta_events.calibration.scenarios import SCENARIOS

        return SCENARIOS

    def power_curves(
        self,
    ) -> PowerCurves:
        from rhythmlab.studies.beta_events.calibration.power_curves import CURVES

        return CURVES


STUDY = Study(
    key="beta_events",
    title="Beta events",
    citation="Shin, Law, Tsutsui, Moore & Jones (2017), eLife 6:e29086.",
    params=Params,
    simulation=BetaSimulation,
    planted=Planted,
    steps=PapersSteps(),
    figures=FIGURES,
    main_figures=(("fig7_event_features", "trials"),),
    main_measures=(("trials", "n_events", "Events a trial"),),
    cautions=(
        (
            "p in time_courses.tsv and last_event_timing.tsv",
            "Some time nearly always passes. Use p_corrected in time_courses.tsv.",
        ),
    ),
    screened_by=(Channel, BetaBand),
    truth_reads=("events", "selection"),
    claim_settings=(Task,),
    sheet_columns=("channel",),
    simulated_trial_s=1,
)
