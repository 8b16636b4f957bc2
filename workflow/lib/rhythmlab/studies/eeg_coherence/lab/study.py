"""All that the workflow knows of this mode: its figures, its steps and its settings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rhythmlab.design.columns import check_groups
from rhythmlab.studies.eeg_coherence.lab.params import Cap, Params
from rhythmlab.studies.eeg_coherence.params import (
    Bands,
    Compared,
    Epoching,
)
from rhythmlab.studies.eeg_coherence.simulation.settings import EegSimulation, Planted
from rhythmlab.studies.eeg_coherence.study import STUDY as PROTOCOLS
from rhythmlab.studies.spec import COMPARED, FigureSpec, Study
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
        "channel_maps",
        "Each channel's mean over its pairs",
        "Means over subjects, for each group and condition.",
        ("channel_means", "recordings", "collect.npz"),
        (Compared,),
    ),
    COMPARED,
    FigureSpec(
        "matrices",
        "Every pair of channels",
        "Means over all recordings. Coherence (left) is raised by volume conduction and by the "
        "reference, and the phase-lag index (right) is not. Channels run from left to right, and "
        "from front to back.",
        ("coherence", "collect.npz"),
    ),
)


class CapSteps(Steps):
    def screen_defaults(self, params: Params) -> dict[str, Any]:
        return {"flat_s": params.flat_s}

    def check_settings(self, params: Params, rows: list[Row]) -> None:
        check_groups(rows)

    def request(self, recording: Continuous | Trials, row: Row, settings: SettingsOf) -> Request:
        from rhythmlab.studies.eeg_coherence.lab.recording.cap import request_cap

        return request_cap(recording, row, settings(Cap), settings(Epoching))

    def losses(self, results: Results) -> pd.DataFrame:
        from rhythmlab.io.results import stacked

        quality = stacked(results.analyses, "quality")
        n_lost = quality["n_labelled"] - quality["n_usual"]
        return quality.assign(part="", n_found=quality["n_labelled"], n_lost=n_lost)

    def against_truth(self, truth: Analyses, results: Results) -> Iterable[Statistic]:
        from rhythmlab.studies.eeg_coherence.lab.simulation.recovery import against_truth

        return against_truth(
            truth, results.table("coherence"), results.table("comparisons"), results.settings(Bands)
        )

    def check_headers(
        self, recording: Continuous | Trials, row: Row, params: Params, problems: Problems
    ) -> None:
        from rhythmlab.studies.eeg_coherence.recording.dry_run import check_headers

        check_headers(recording, row, params, problems)

    def dry_run(self, prepared: Prepared[Any], row: Row, params: Params) -> Any:
        from rhythmlab.studies.eeg_coherence.lab.recording.cap import select_cap

        select_cap(prepared, row, params, params)

    def scenarios(self) -> Sequence[Scenario]:
        from rhythmlab.studies.eeg_coherence.lab.calibration.scenarios import SCENARIOS

        return SCENARIOS


STUDY = Study(
    key="eeg_coherence/lab",
    title="Coherence over a cap",
    citation=PROTOCOLS.citation,
    params=Params,
    simulation=EegSimulation,
    planted=Planted,
    steps=CapSteps(),
    figures=FIGURES,
    main_figures=(("channel_maps", "coherence"),),
    main_measures=PROTOCOLS.main_measures,
    chosen_by=("channels",),
    screened_by=(Cap, Epoching),
    sheet_columns=("trial_type",),
    truth_reads=("coherence", "comparisons"),
    claim_settings=(Bands,),
)
