"""The study's settings and figures, as the workflow sees them."""

from rhythmlab.design.columns import check_groups
from rhythmlab.errors import warn
from rhythmlab.io.tables.sheet import Row
from rhythmlab.studies.eeg_coherence.params import (
    PROTOCOL_LEVELS,
    Bands,
    Channels,
    Cleaning,
    Interval,
    Montage,
    Params,
    Spectrum,
)
from rhythmlab.studies.eeg_coherence.recording.montage import load_montage
from rhythmlab.studies.eeg_coherence.simulation.settings import EegSimulation, Planted
from rhythmlab.studies.spec import COMPARED, FigureSpec, Study, check_example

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
    ),
    COMPARED,
)


def _check(params: Params, rows: list[Row]) -> None:
    load_montage(params)
    check_example(params, rows)
    check_groups(rows)
    if params.wavelet_levels not in (None, PROTOCOL_LEVELS):
        low_hz, high_hz = params.passband_hz()
        warn(f"the wavelet filter passes {low_hz:g}–{high_hz:g} Hz, not the protocol's 2–32 Hz.")


STUDY = Study(
    key="eeg_coherence",
    title="Bipolar EEG coherence",
    citation="The resting-EEG coherence protocol of the Collaborative Study on the Genetics of "
    "Alcoholism (COGA).",
    params=Params,
    simulation=EegSimulation,
    planted=Planted,
    figures=FIGURES,
    main_figures=(("head_maps", "coherence"),),
    main_measures=(("coherence", "coherence", "Mean coherence"),),
    screened_by=(Montage, Channels, Interval, Cleaning, Spectrum),
    screen_defaults=lambda params: {"flat_s": params.flat_s},
    truth_reads=("coherence", "comparisons"),
    claim_settings=(Bands,),
    sheet_columns=("bad_channels", "trial_type"),
    check=_check,
)
