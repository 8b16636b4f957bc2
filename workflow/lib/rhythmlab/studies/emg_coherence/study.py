"""All that the workflow knows of this study: its figures, its steps and its settings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rhythmlab.studies.emg_coherence.params import Chain, Params, Shown, Tapers
from rhythmlab.studies.emg_coherence.simulation.settings import EmgSimulation, Planted
from rhythmlab.studies.spec import COMPARED_IF_DESIGNED, FigureSpec, Study, check_example
from rhythmlab.studies.steps import Steps

if TYPE_CHECKING:
    import pandas as pd

    from rhythmlab.arrays import Analyses
    from rhythmlab.errors import Problems
    from rhythmlab.io.recording import Continuous, Trials
    from rhythmlab.io.tables.sheet import Row
    from rhythmlab.preparation.prepared import Prepared
    from rhythmlab.preparation.request import Request
    from rhythmlab.report.statistics import Statistic
    from rhythmlab.scenarios import PowerCurves, Scenario
    from rhythmlab.studies.steps import Proposal, Results, SettingsOf

FIGURES = (
    FigureSpec(
        "signal_chain",
        "From raw channels to the analysed signals",
        "One second of one recording. A, B: the electrodes, after any new reference. C: the EMG's "
        "difference, after any high-pass. D: the LFP's difference. E, F: the two signals that are "
        "analysed, over what they were before the low-pass and subsampling.",
        ("example.npz",),
    ),
    FigureSpec(
        "spectra",
        "Power spectra",
        "One recording's multitaper spectra, with 95% jackknife intervals. Triangles mark the "
        "movement's peak.",
        ("coherence", "peaks"),
        (Shown,),
    ),
    FigureSpec(
        "coherence",
        "Coherence of the LFP with the EMG",
        "One recording, with 95% jackknife intervals. Dashed lines are the significance level at "
        "a single frequency, and triangles the movement's peak. Phase and gain are shown where "
        "the magnitude exceeds that level. Phase is positive where the LFP leads.",
        ("coherence", "peaks"),
        (Shown,),
    ),
    FigureSpec(
        "conditions",
        "Locking against amplitude",
        "Debiased coherence (A) and LFP power (B) at the movement's peak, for each recording, with "
        "mean ± SEM. C: their ratios between conditions, with 95% bootstrap intervals and p from "
        "permuting whole epochs.",
        ("peaks", "comparisons"),
    ),
    COMPARED_IF_DESIGNED,
    FigureSpec(
        "snr",
        "Signal-to-noise ratio",
        "The ratio |C| / √(1 − |C|²), which is close to |C| (dashed) while coherence is low. "
        "Points are the recordings and conditions at the movement's peak.",
        ("peaks",),
    ),
)


class PapersSteps(Steps):
    def check_settings(self, params: Params, rows: list[Row]) -> None:
        check_example(params, rows)

    def request(self, recording: Continuous | Trials, row: Row, settings: SettingsOf) -> Request:
        from rhythmlab.studies.emg_coherence.recording.request import request_pair

        return request_pair(recording, settings(Chain))

    def losses(self, results: Results) -> pd.DataFrame:
        from rhythmlab.studies.emg_coherence.group.influence import epochs_lost

        return epochs_lost(results.table("quality"))

    def influence(self, results: Results) -> pd.DataFrame:
        from rhythmlab.screening.influence import influence_table
        from rhythmlab.studies.emg_coherence.group.influence import influential_epochs

        n_tapers = results.settings(Tapers).n_tapers
        return influence_table(
            influential_epochs(results.bundle("spectra"), results.table("recordings"), n_tapers)
        )

    def against_truth(self, truth: Analyses, results: Results) -> Iterable[Statistic]:
        from rhythmlab.studies.emg_coherence.simulation.recovery import against_truth

        return against_truth(truth, results.table("peaks"))

    def propose(self, recording: Continuous | Trials) -> Iterable[Proposal]:
        from rhythmlab.studies.emg_coherence.recording.proposal import propose

        return propose(recording)

    def check_headers(
        self, recording: Continuous | Trials, row: Row, params: Params, problems: Problems
    ) -> None:
        from rhythmlab.studies.emg_coherence.recording.dry_run import check_headers

        check_headers(recording, row, params, problems)

    def dry_run(self, prepared: Prepared[Any], row: Row, params: Params) -> Any:
        from rhythmlab.studies.emg_coherence.recording.dry_run import dry_run

        return dry_run(prepared, row, params)

    def check_together(self, dry_runs: Analyses, sheet: pd.DataFrame, params: Params) -> None:
        from rhythmlab.studies.emg_coherence.group.comparisons import check_rewarded

        conditions = [name for dry_run in dry_runs.values() for name in dry_run["conditions"]]
        check_rewarded(set(params.rewarded), conditions)

    def scenarios(self) -> Sequence[Scenario]:
        from rhythmlab.studies.emg_coherence.calibration.scenarios import SCENARIOS

        return SCENARIOS

    def power_curves(self) -> PowerCurves:
        from rhythmlab.studies.emg_coherence.calibration.power_curves import CURVES

        return CURVES


STUDY = Study(
    key="emg_coherence",
    title="EMG/LFP coherence",
    citation="Ganguly & Kleinfeld (2004), PNAS 101:12348.",
    params=Params,
    simulation=EmgSimulation,
    planted=Planted,
    steps=PapersSteps(),
    figures=FIGURES,
    main_figures=(("coherence", "peaks"),),
    main_measures=(("peaks", "magnitude", "|C| at the peak"),),
    cautions=(
        (
            "p, significance_level and the intervals in coherence.tsv",
            "They take tapers as independent, and err too often on narrow rhythms. Use p_shuffle "
            "and epochs_ci_low/high in peaks.tsv.",
        ),
    ),
    screened_by=(Chain,),
    truth_reads=("peaks",),
    sheet_columns=("condition",),
)
