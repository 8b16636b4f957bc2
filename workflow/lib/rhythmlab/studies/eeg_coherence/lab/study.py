"""This mode's settings and figures, as the workflow sees them."""

from dataclasses import replace

from rhythmlab.design.columns import check_groups
from rhythmlab.studies.eeg_coherence.lab.params import Cap, Params
from rhythmlab.studies.eeg_coherence.params import (
    Bands,
    Channels,
    Cleaning,
    Compared,
    Interval,
    Spectrum,
)
from rhythmlab.studies.eeg_coherence.study import STUDY as PROTOCOLS
from rhythmlab.studies.spec import COMPARED, FigureSpec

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

STUDY = replace(
    PROTOCOLS,
    key="eeg_coherence/lab",
    title="Coherence over a cap",
    params=Params,
    figures=FIGURES,
    main_figures=(("channel_maps", "coherence"),),
    screened_by=(Cap, Channels, Interval, Cleaning, Spectrum),
    claim_settings=(Bands,),
    check=lambda params, rows: check_groups(rows),
    is_asked_for=lambda settings: "channels" in settings,
)
