"""All that the workflow knows of this mode: its figures, its steps and its settings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rhythmlab.design.columns import check_groups
from rhythmlab.errors import listing, warn
from rhythmlab.studies.beta_events.lab.params import CONTINUOUS, Channels, Detection, Params
from rhythmlab.studies.beta_events.lab.simulation.settings import CohortSimulation, Planted
from rhythmlab.studies.beta_events.params import BetaBand
from rhythmlab.studies.beta_events.study import STUDY as PAPERS
from rhythmlab.studies.spec import COMPARED, FigureSpec, Study, check_example
from rhythmlab.studies.steps import Steps

if TYPE_CHECKING:
    import pandas as pd

    from rhythmlab.arrays import Analyses
    from rhythmlab.io.recording import Continuous, Trials
    from rhythmlab.io.tables.sheet import Row
    from rhythmlab.io.timed_tables import ExtraColumns
    from rhythmlab.preparation.prepared import Prepared
    from rhythmlab.preparation.request import Request
    from rhythmlab.report.statistics import Statistic
    from rhythmlab.scenarios import Scenario
    from rhythmlab.studies.steps import Results, SettingsOf

FIGURES = (
    FigureSpec(
        "burst_maps",
        "Bursts on each channel",
        "Means over subjects, for each group and condition. Each row has its own scale. Channels "
        "with no place on the head are drawn as bars. A subject's conditions share a threshold, "
        "so judge groups by the comparisons.",
        ("event_rates", "recordings", "collect.npz"),
    ),
    COMPARED,
    FigureSpec(
        "against_chance",
        "Bursts against those of noise",
        "Each channel's rate (mean ± SEM over subjects), beside that of Gaussian noise with the "
        "same spectrum. Where they agree, the rate is no evidence of bursts.",
        ("event_rates", "recordings"),
    ),
    FigureSpec(
        "around_events",
        "The rate of bursts around an event",
        "Above, each channel's rate as the mean over subjects. Below, the mean over channels, with "
        "its standard error over subjects.",
        ("rates_around_events", "recordings"),
        applies=lambda params, rows: bool(params.around),
    ),
    FigureSpec(
        "example_bursts",
        "Bursts in a few seconds of signal",
        "The channel with the most bursts in one recording. A: the signal, shaded where it is "
        "above the threshold. B: what the detector sees; any crosses mark events.",
        ("example.npz",),
        (Detection,),
    ),
)


class BurstSteps(Steps):
    def translate(self, params: dict[str, Any]) -> dict[str, Any]:
        if "channels" in params:
            return params
        return {"channels" if key == "channel" else key: value for key, value in params.items()}

    def check_settings(self, params: Params, rows: list[Row]) -> None:
        check_example(params, rows)
        check_groups(rows)
        if idle := params.idle():
            warn(
                f"params has {listing(idle)}, which this task and detector do not use. It is "
                "ignored."
            )

    def extra_columns(
        self,
    ) -> ExtraColumns:
        from rhythmlab.studies.beta_events.recording.request import EXTRA_COLUMNS

        return EXTRA_COLUMNS

    def request(self, recording: Continuous | Trials, row: Row, settings: SettingsOf) -> Request:
        from rhythmlab.preparation.channels import pick_brain
        from rhythmlab.studies.beta_events.recording.request import request_bursts

        signals = pick_brain(recording, settings(Channels).channels, "params.channels")
        return request_bursts(signals, settings(BetaBand).band)

    def losses(self, results: Results) -> pd.DataFrame:
        from rhythmlab.studies.beta_events.lab.group.rates import seconds_lost

        return seconds_lost(results.table("quality"))

    def against_truth(self, truth: Analyses, results: Results) -> Iterable[Statistic]:
        from rhythmlab.studies.beta_events.lab.simulation.recovery import against_truth

        return against_truth(
            truth,
            results.table("event_rates"),
            results.table("rates_around_events"),
            results.table("comparisons"),
        )

    def dry_run(self, prepared: Prepared[Any], row: Row, params: Params) -> Any:
        import numpy as np

        from rhythmlab.studies.beta_events.lab.recording.cutting import cut_segments

        cut_segments(prepared, row, params, params, lambda *_: np.random.default_rng(0))

    def scenarios(
        self,
    ) -> Sequence[Scenario]:
        from rhythmlab.studies.beta_events.lab.calibration.scenarios import SCENARIOS

        return SCENARIOS


STUDY = Study(
    key="beta_events/lab",
    title="Beta bursts",
    citation=PAPERS.citation,
    params=Params,
    simulation=CohortSimulation,
    planted=Planted,
    steps=BurstSteps(),
    figures=FIGURES,
    main_figures=(("burst_maps", "event_rates"),),
    main_measures=(("event_rates", "events_per_s", "Bursts a second"),),
    screened_by=(Channels, BetaBand),
    truth_reads=("event_rates", "rates_around_events", "comparisons"),
    chosen_by=(f"task: {CONTINUOUS}", "channels"),
    recording_stages=("levels", "analyze"),
    sheet_columns=("condition",),
    loses_seconds=True,
)
