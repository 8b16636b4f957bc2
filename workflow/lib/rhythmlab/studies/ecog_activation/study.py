"""All that the workflow knows of this study: its figures, its steps and its settings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rhythmlab.errors import InputError, suggestion
from rhythmlab.io.tables.sheet import surface_files
from rhythmlab.preparation.settings import Prepare
from rhythmlab.studies.ecog_activation.params import (
    CONDITIONS,
    Bands,
    Channels,
    Epochs,
    Monitor,
    Params,
    Pooling,
)
from rhythmlab.studies.ecog_activation.simulation.settings import EcogSimulation, Planted
from rhythmlab.studies.spec import COMPARED_IF_DESIGNED, FigureSpec, Study, check_example
from rhythmlab.studies.steps import Proposal, Steps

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
    from rhythmlab.studies.steps import Results, SettingsOf

_SCALE = (
    "Each map is scaled to its largest absolute activation, given at its upper left: red is an "
    "increase in power, blue a decrease, and grey none."
)

FIGURES = (
    FigureSpec(
        "electrodes",
        "Electrodes",
        "Where each subject's electrodes are drawn. Crosses were left out of one run or more.",
        ("layout.npz",),
    ),
    FigureSpec(
        "maps_high_band",
        "Movement and imagery in the high band",
        _SCALE,
        ("activation", "layout.npz"),
        (Bands,),
    ),
    FigureSpec(
        "maps_low_band",
        "Movement and imagery in the low band",
        _SCALE,
        ("activation", "layout.npz"),
        (Bands,),
    ),
    FigureSpec(
        "time_courses",
        "Band power around the cue",
        "At each subject's most activated electrode for that cue and band, as mean ± SEM over "
        "subjects, or over trials if there is one subject. The analysed window is shaded. Choosing "
        "the electrode by that window raises the change within it a little.",
        ("time_courses", "activation"),
        (Bands, Epochs),
    ),
    COMPARED_IF_DESIGNED,
    FigureSpec(
        "overlap",
        "Overlap of the maps",
        "Each point is two maps of one subject. Reshuffling, the paper's test, rejects too often; "
        "the test against smooth surrogates is the one to trust.",
        ("overlap",),
    ),
    FigureSpec(
        "ratios",
        "Imagery against movement",
        "A: the ratio of their changes in power, at electrodes where movement changed both bands. "
        "B: the same with each change in units of its own rest. Lines join an electrode's bands, "
        "and diamonds are the geometric means of the positive ratios.",
        ("ratios", "ratios.npz"),
    ),
    FigureSpec(
        "supp3_overlap_method",
        "How overlap is measured",
        "A, B: two maps. C: their activations, electrode by electrode. D: the dot product against "
        "those of reshuffled electrodes.",
        ("overlaps.npz", "layout.npz"),
    ),
    FigureSpec(
        "supp4_movement_check",
        "Movement during imagery",
        "A: the monitor on each epoch of the first subject that has one, over its mean at rest. B: "
        "its squared correlation with the cue, for each subject and cue.",
        ("movement_check", "maps.npz"),
    ),
    FigureSpec(
        "supp5_stimulation",
        "Stimulation sites",
        "Electrodes whose stimulation evoked a movement. A ring marks those at which imagining "
        "that movement changed the high band.",
        ("stimulation", "layout.npz"),
        (Bands,),
    ),
    FigureSpec(
        "supp6_feedback_maps",
        "Movement, imagery and feedback",
        f"Feedback is the last run, and a ring marks the control electrode. {_SCALE} On the right, "
        "activation at that electrode against movement's.",
        ("activation", "feedback_activation", "feedback_relative", "layout.npz"),
        (Bands,),
    ),
    FigureSpec(
        "supp7_feedback_runs",
        "Learning over feedback runs",
        "For each subject: the screening at the control electrode, with the feature shaded; power "
        "there on each target, with the discriminative index and each run's accuracy; and below, "
        "each run's map in the high band.",
        (
            "feedback_screening",
            "feedback_features",
            "feedback_trials",
            "feedback_runs",
            "feedback_activation",
            "layout.npz",
        ),
        (Bands,),
    ),
    FigureSpec(
        "supp10_activation_method",
        "How activation is measured",
        "A: one electrode against its reference, with the analysed windows. B: its mean "
        "spectra, with the bands shaded. C: band power on each epoch. D: the map of the signed r² "
        "between such sets, with a ring on this electrode.",
        ("example.npz", "layout.npz"),
        (Bands,),
    ),
)


class PapersSteps(Steps):
    def screen_defaults(self, params: Params) -> dict[str, Any]:
        return {"noisy_ratio": params.max_amplitude_ratio}

    def check_settings(self, params: Params, rows: list[Row]) -> None:
        check_example(params, rows)
        for row in rows:
            condition = row.get("condition", "")
            if condition.casefold() not in ("", *CONDITIONS):
                raise InputError(
                    f"{row['recording']}: the condition '{condition}' is unknown. "
                    f"{suggestion(condition, CONDITIONS)}"
                )
        for row in rows:
            for path in surface_files(row.get("freesurfer", "")):
                if not path.is_file():
                    raise InputError(
                        f"{row['recording']}: {path} does not exist. The sheet's `freesurfer` "
                        "must be the subject's folder, with `surf` in it."
                    )
        subjects = [row.get("subject") or row["recording"] for row in rows]
        for name in params.map_subjects or ():
            if name not in subjects:
                raise InputError(
                    f"params.map_subjects has '{name}', who is not a subject. "
                    f"{suggestion(name, subjects)}"
                )

    def extra_columns(
        self,
    ) -> ExtraColumns:
        from rhythmlab.io.timed_tables import ExtraColumns

        return ExtraColumns(flags=["correct"], electrode_texts=["stimulation"])

    def request(self, recording: Continuous | Trials, row: Row, settings: SettingsOf) -> Request:
        from rhythmlab.io.recording import continuous
        from rhythmlab.studies.ecog_activation.recording.request import request_electrodes

        return request_electrodes(
            continuous(recording),
            settings(Channels),
            settings(Monitor),
            settings(Bands),
            settings(Prepare),
        )

    def losses(self, results: Results) -> pd.DataFrame:
        from rhythmlab.studies.ecog_activation.group.influence import trials_lost

        return trials_lost(results.analyses)

    def influence(self, results: Results) -> pd.DataFrame:
        from rhythmlab.screening.influence import influence_table
        from rhythmlab.studies.ecog_activation.group.influence import influential_epochs

        sheet = results.table("recordings")
        return influence_table(
            influential_epochs(results.analyses, sheet, results.settings(Pooling))
        )

    def against_truth(self, truth: Analyses, results: Results) -> Iterable[Statistic]:
        from rhythmlab.studies.ecog_activation.simulation.recovery import against_truth

        return against_truth(
            truth,
            results.table("activation"),
            results.table("electrodes"),
            results.table("statistics"),
        )

    def propose(self, recording: Continuous | Trials) -> Iterable[Proposal]:
        if {"seeg", "dbs"} & set(recording.kinds):
            yield Proposal("reference", "bipolar", "it has depth contacts")
        if recording.sfreq < 200:
            why = f"at {recording.sfreq:g} Hz it cannot hold the high band"
            yield Proposal("bands", {"lfb": [8, 32]}, why)

    def check_headers(
        self, recording: Continuous | Trials, row: Row, params: Params, problems: Problems
    ) -> None:
        from rhythmlab.studies.ecog_activation.recording.dry_run import check_headers

        check_headers(recording, row, params, problems)

    def dry_run(self, prepared: Prepared[Any], row: Row, params: Params) -> Any:
        from rhythmlab.studies.ecog_activation.recording.dry_run import dry_run

        return dry_run(prepared, row, params)

    def check_together(self, dry_runs: Analyses, sheet: pd.DataFrame, params: Params) -> None:
        from rhythmlab.studies.ecog_activation.group.dry_run import check_together

        check_together(dry_runs, sheet, params)

    def scenarios(
        self,
    ) -> Sequence[Scenario]:
        from rhythmlab.studies.ecog_activation.calibration.scenarios import SCENARIOS

        return SCENARIOS

    def power_curves(
        self,
    ) -> PowerCurves:
        from rhythmlab.studies.ecog_activation.calibration.power_curves import CURVES

        return CURVES


STUDY = Study(
    key="ecog_activation",
    title="Cortical activation",
    citation="Miller et al. (2010), PNAS 107:4430.",
    params=Params,
    simulation=EcogSimulation,
    planted=Planted,
    steps=PapersSteps(),
    figures=FIGURES,
    main_figures=(("maps_low_band", "activation"),),
    main_measures=(("activation", "activation", "Mean |activation|"),),
    quality_table="losses",
    screened_by=(Channels, Monitor, Bands),
    truth_reads=("activation", "electrodes"),
    sheet_columns=("condition", "freesurfer", "position_space"),
    later_columns=("modality", "control_electrode", "control_hz"),
    slow_imports=("nilearn.datasets",),
)
