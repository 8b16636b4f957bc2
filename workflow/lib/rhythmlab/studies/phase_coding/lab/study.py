"""All that the workflow knows of this mode: its figures, its steps and its settings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rhythmlab.design.columns import check_groups
from rhythmlab.settings import Example
from rhythmlab.studies.phase_coding.lab.params import Frequencies, Lfps, Params
from rhythmlab.studies.phase_coding.lab.simulation.settings import Planted, RoamingSimulation
from rhythmlab.studies.phase_coding.study import STUDY as PAPERS
from rhythmlab.studies.spec import COMPARED, FigureSpec, Study, check_example
from rhythmlab.studies.steps import Steps

if TYPE_CHECKING:
    import pandas as pd

    from rhythmlab.arrays import Analyses
    from rhythmlab.io.recording import Continuous, Trials
    from rhythmlab.io.tables.sheet import Row
    from rhythmlab.preparation.prepared import Prepared
    from rhythmlab.preparation.request import Request
    from rhythmlab.report.statistics import Statistic
    from rhythmlab.scenarios import Scenario
    from rhythmlab.studies.steps import Results, SettingsOf

FIGURES = (
    FigureSpec(
        "locking",
        "Each unit's locking at every frequency",
        "Pairwise phase consistency over blocks, with a row for each unit and its LFP, in order "
        "of their best frequency. Dots mark p ≤ 0.05, corrected over frequencies. Below is the "
        "mean ± SEM over units. Grey cells had too few spikes.",
        ("locking", "recordings"),
    ),
    FigureSpec(
        "comodulograms",
        "Phase-amplitude coupling",
        "Tort's index in one recording, for up to twelve electrodes and conditions with the "
        "most. The outline holds the cells with p ≤ 0.05, corrected over the grid. Crosses mark "
        "those that look like the harmonics of a sharp waveform. Grey cells could not be "
        "measured.",
        ("comodulogram", "coupling_peaks"),
        (Example,),
    ),
    COMPARED,
    FigureSpec(
        "phase_histograms",
        "Spikes by phase",
        "Up to twelve of one recording's units, those with the clearest locking, each at its best "
        "frequency in each condition. The LFP peaks at 0°. A dashed line is no locking.",
        ("phase_histograms", "units"),
        (Example,),
    ),
    FigureSpec(
        "spike_averages",
        "The LFP around the spikes",
        "The same units. A sharp deflection at 0 is the spike's own waveform, which fakes "
        "locking at high frequencies.",
        ("spike_averages", "units"),
        (Example,),
    ),
)


class LockingSteps(Steps):
    def check_settings(self, params: Params, rows: list[Row]) -> None:
        check_example(params, rows)
        check_groups(rows)
        if params.files():
            from rhythmlab.studies.phase_coding.recording.amplifier import check_coverage

            check_coverage(params, params.fmin_hz, params.grid_hz()[-1])

    def request(self, recording: Continuous | Trials, row: Row, settings: SettingsOf) -> Request:
        from rhythmlab.studies.phase_coding.lab.recording.request import request_lfps

        return request_lfps(recording, settings(Lfps), settings(Frequencies))

    def losses(self, results: Results) -> pd.DataFrame:
        quality = results.table("quality")
        lost_s = quality["duration_s"] - quality["usable_s"]
        return quality.assign(
            part=quality["condition"], n_found=quality["duration_s"], n_lost=lost_s
        )

    def against_truth(self, truth: Analyses, results: Results) -> Iterable[Statistic]:
        from rhythmlab.studies.phase_coding.lab.simulation.recovery import against_truth

        return against_truth(truth, results.table("units"), results.table("coupling_peaks"))

    def dry_run(self, prepared: Prepared[Any], row: Row, params: Params) -> Any:
        from rhythmlab.preparation.spans import spans_in_samples
        from rhythmlab.studies.phase_coding.lab.recording.locking import locking_freqs_hz
        from rhythmlab.studies.phase_coding.lab.recording.pairs import pair_units

        spans_in_samples(prepared.recording, params, row)
        if pair_units(prepared, params).units:
            locking_freqs_hz(prepared, params)

    def scenarios(
        self,
    ) -> Sequence[Scenario]:
        from rhythmlab.studies.phase_coding.lab.calibration.scenarios import SCENARIOS

        return SCENARIOS


STUDY = Study(
    key="phase_coding/lab",
    title="Spike-LFP locking and coupling",
    citation=PAPERS.citation,
    params=Params,
    simulation=RoamingSimulation,
    planted=Planted,
    steps=LockingSteps(),
    figures=FIGURES,
    main_figures=(("locking", "locking"), ("comodulograms", "coupling_peaks")),
    main_measures=(
        ("units", "plv", "Mean peak PLV"),
        ("coupling_peaks", "modulation_index", "Mean peak index"),
    ),
    screened_by=(Lfps, Frequencies),
    truth_reads=("units", "coupling_peaks"),
    chosen_by=("task",),
    sheet_columns=("spikes", "condition"),
    loses_seconds=True,
    slow_imports=PAPERS.slow_imports,
)
