"""All that the workflow knows of this study: its figures, its steps and its settings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rhythmlab.design.columns import check_groups
from rhythmlab.errors import InputError, warn
from rhythmlab.preparation.settings import Prepare
from rhythmlab.studies.eeg_coherence.params import (
    PROTOCOL_LEVELS,
    Bands,
    Epoching,
    Montage,
    Params,
)
from rhythmlab.studies.eeg_coherence.recording.montage import load_montage
from rhythmlab.studies.eeg_coherence.simulation.settings import EegSimulation, Planted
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
    from rhythmlab.scenarios import PowerCurves, Scenario
    from rhythmlab.studies.steps import Proposal, Results, SettingsOf

FIGURES = (
    FigureSpec(
        "montage",
        "Derivations and pairs",
        "A: the bipolar derivations; dashed ones are our choice. The other panels join the two "
        "derivations (grey) of each pair, by class.",
        ("derivations", "pairs", "layout.npz"),
    ),
    FigureSpec(
        "ocular_correction",
        "Ocular correction",
        "A: ten seconds of one recording around its largest correction, after filtering. B: for "
        "each recording, what eye movements add below 8 Hz, at the electrode where that is most.",
        ("example.npz", "quality"),
    ),
    FigureSpec(
        "spectra",
        "Coherence spectra",
        "Means over subjects with 95% intervals, by condition or else by group. One subject alone "
        "gets the interval of its own estimate. The bands are shaded. At most 36 pairs are shown.",
        ("spectra", "recordings"),
        (Bands,),
    ),
    FigureSpec(
        "head_maps",
        "Coherence on the head",
        "Each arc joins the middles of two derivations (grey), coloured by their mean coherence "
        "over all recordings. Dashed pairs share an electrode, which alone gives coherence.",
        ("coherence", "pairs", "layout.npz"),
    ),
    FigureSpec(
        "bipolar_monopolar",
        "Bipolar against monopolar",
        "Each point is a pair in a band, averaged over recordings; open ones share an electrode. "
        "A: against the coherence of its corresponding electrodes. B: the imaginary part, which "
        "volume conduction and the reference cannot produce, against coherence.",
        ("coherence", "monopolar_coherence", "pairs"),
        (Prepare,),
    ),
    COMPARED,
)


class ProtocolSteps(Steps):
    def screen_defaults(self, params: Params) -> dict[str, Any]:
        return {"flat_s": params.flat_s}

    def check_settings(self, params: Params, rows: list[Row]) -> None:
        _, pairs = load_montage(params)
        check_example(params, rows)
        check_groups(rows)
        monopolar = [pair.name for pair in pairs if min(len(pair.first), len(pair.second)) == 1]
        if monopolar and params.reference == "bipolar":
            raise InputError(
                f"prepare.reference is bipolar, but the pair {monopolar[0]} has a side with one "
                "electrode. Name both electrodes of each side, as in F4-C4--F3-C3."
            )
        if params.wavelet_levels not in (None, PROTOCOL_LEVELS):
            low_hz, high_hz = params.passband_hz()
            warn(
                f"the wavelet filter passes {low_hz:g}–{high_hz:g} Hz, not the protocol's 2–32 Hz."
            )

    def request(self, recording: Continuous | Trials, row: Row, settings: SettingsOf) -> Request:
        from rhythmlab.studies.eeg_coherence.recording.request import request_montage

        return request_montage(
            recording, row, settings(Montage), settings(Epoching), settings(Prepare)
        )

    def losses(self, results: Results) -> pd.DataFrame:
        from rhythmlab.studies.eeg_coherence.group.losses import epochs_lost

        return epochs_lost(results.analyses)

    def against_truth(self, truth: Analyses, results: Results) -> Iterable[Statistic]:
        from rhythmlab.studies.eeg_coherence.simulation.recovery import against_truth

        return against_truth(
            truth, results.table("coherence"), results.table("comparisons"), results.settings(Bands)
        )

    def propose(self, recording: Continuous | Trials) -> Iterable[Proposal]:
        from rhythmlab.studies.eeg_coherence.recording.proposal import propose

        return propose(recording)

    def check_headers(
        self, recording: Continuous | Trials, row: Row, params: Params, problems: Problems
    ) -> None:
        from rhythmlab.studies.eeg_coherence.recording.dry_run import check_headers

        check_headers(recording, row, params, problems)

    def dry_run(self, prepared: Prepared[Any], row: Row, params: Params) -> Any:
        from rhythmlab.studies.eeg_coherence.recording.dry_run import dry_run

        dry_run(prepared, row, params)

    def scenarios(self) -> Sequence[Scenario]:
        from rhythmlab.studies.eeg_coherence.calibration.scenarios import SCENARIOS

        return SCENARIOS

    def power_curves(self) -> PowerCurves:
        from rhythmlab.studies.eeg_coherence.calibration.power_curves import CURVES

        return CURVES


STUDY = Study(
    key="eeg_coherence",
    title="Bipolar EEG coherence",
    citation="The resting-EEG coherence protocol of the Collaborative Study on the Genetics of "
    "Alcoholism (COGA).",
    params=Params,
    simulation=EegSimulation,
    planted=Planted,
    steps=ProtocolSteps(),
    figures=FIGURES,
    main_figures=(("head_maps", "coherence"),),
    main_measures=(("coherence", "coherence", "Mean coherence"),),
    screened_by=(Montage, Epoching),
    truth_reads=("coherence", "comparisons"),
    claim_settings=(Bands, Prepare),
    sheet_columns=("trial_type",),
)
