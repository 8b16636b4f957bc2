"""All that the workflow knows of this mode: its figures, its steps and its settings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rhythmlab.design.columns import check_groups
from rhythmlab.studies.emg_coherence.lab.params import Pairs, Params
from rhythmlab.studies.emg_coherence.lab.simulation.settings import GripSimulation, Planted
from rhythmlab.studies.emg_coherence.params import CoherenceBand, Shown
from rhythmlab.studies.emg_coherence.study import STUDY as PAPERS
from rhythmlab.studies.spec import COMPARED, FigureSpec, Study, check_example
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
    from rhythmlab.scenarios import Scenario
    from rhythmlab.studies.steps import Results, SettingsOf

FIGURES = (
    FigureSpec(
        "scalp_maps",
        "Each muscle's coherence over the cortex",
        "Means over subjects, for each group and condition, on one scale. Channels with no place "
        "on the head are drawn as bars.",
        ("peaks", "recordings", "collect.npz"),
    ),
    FigureSpec(
        "group_spectra",
        "Coherence spectra over subjects",
        "Mean ± SEM, at the cortical channel with the most coherence in the shaded band. That "
        "choice raises the curve a little, so judge it by the corrected tests.",
        ("group_spectra",),
        (CoherenceBand,),
    ),
    COMPARED,
    FigureSpec(
        "coherence",
        "One recording against the corrected level",
        "Each muscle with its most coherent channel, with 95% intervals. Dashed lines are the "
        "level corrected over all pairs and the frequencies of the shaded band.",
        ("coherence",),
        (Shown,),
    ),
)


class GripSteps(Steps):
    def translate(self, params: dict[str, Any]) -> dict[str, Any]:
        """`emg: [A, B]` beside `lfp_channels` is the one muscle A-B."""
        params = dict(params)
        for side in ("lfp", "emg"):
            if params.get(side) and f"{side}_channels" not in params:
                names = params.pop(side)
                signal = "-".join(map(str, names)) if isinstance(names, list) else names
                params[f"{side}_channels"] = [signal]
        return params

    def check_settings(self, params: Params, rows: list[Row]) -> None:
        check_example(params, rows)
        check_groups(rows)

    def request(self, recording: Continuous | Trials, row: Row, settings: SettingsOf) -> Request:
        from rhythmlab.studies.emg_coherence.lab.recording.request import request_pairs

        return request_pairs(recording, settings(Pairs))

    def losses(self, results: Results) -> pd.DataFrame:
        from rhythmlab.io.results import stacked

        quality = stacked(results.analyses, "quality").rename(columns={"condition": "part"})
        n_lost = quality["n_epochs_found"] - quality["median_n_epochs"]
        return quality.assign(n_found=quality["n_epochs_found"], n_lost=n_lost)

    def against_truth(self, truth: Analyses, results: Results) -> Iterable[Statistic]:
        from rhythmlab.studies.emg_coherence.lab.simulation.recovery import against_truth

        return against_truth(truth, results.table("peaks"))

    def check_headers(
        self, recording: Continuous | Trials, row: Row, params: Params, problems: Problems
    ) -> None:
        from rhythmlab.studies.emg_coherence.recording.chain import check_filters

        problems.attempt(check_filters, recording, params)

    def dry_run(self, prepared: Prepared[Any], row: Row, params: Params) -> Any:
        from rhythmlab.studies.emg_coherence.lab.recording.epochs import condition_epochs
        from rhythmlab.studies.emg_coherence.recording.chain import SignalChain

        condition_epochs(prepared, SignalChain(prepared, prepared.brain, params), params, row)

    def scenarios(self) -> Sequence[Scenario]:
        from rhythmlab.studies.emg_coherence.lab.calibration.scenarios import SCENARIOS

        return SCENARIOS


STUDY = Study(
    key="emg_coherence/lab",
    title="Corticomuscular coherence",
    citation=PAPERS.citation,
    params=Params,
    simulation=GripSimulation,
    planted=Planted,
    steps=GripSteps(),
    figures=FIGURES,
    main_figures=(("scalp_maps", "peaks"),),
    main_measures=(("peaks", "max_magnitude", "Mean peak |C|"),),
    screened_by=(Pairs,),
    truth_reads=("peaks",),
    sheet_columns=("condition",),
    chosen_by=("lfp_channels", "emg_channels"),
)
