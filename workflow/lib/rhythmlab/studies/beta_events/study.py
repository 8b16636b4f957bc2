"""The study's settings and figures, as the workflow sees them."""

from rhythmlab.studies.beta_events.params import (
    BetaBand,
    Conditions,
    Params,
    Source,
    Task,
    Threshold,
)
from rhythmlab.studies.beta_events.simulation.settings import BetaSimulation, Planted
from rhythmlab.studies.spec import FigureSpec, Study, check_example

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
        "A: rate of the first condition against the percentile of mean power, in sliding bins "
        "(mean ± SEM over recordings, and the fitted line). Trust the slope's p: the F-test "
        "rejects far too often. B: each recording's means, with mean ± SEM. C: detect probability; "
        "filled dots have a bootstrap interval below 0.5, and their share is in brackets. B and C "
        "give one-sided Wilcoxon tests. FOM: factors of the median.",
        _BEHAVIOUR,
        (Conditions,),
    ),
    FigureSpec(
        "fig2_spectrograms",
        "Events in single trials",
        "A: one recording's mean spectrogram, with the band between dashed lines. B: the band in "
        "the first trials of that mean, numbered on the right. Crosses mark events.",
        ("mean_spectrogram", "example.npz"),
        (Conditions, BetaBand),
    ),
    FigureSpec(
        "fig3_schematic",
        "Four ways to double mean power",
        "Made-up trials. Against A, mean power doubles with the number (B), power (C), duration "
        "(D) or frequency span (E) of events.",
        ("schematic", "schematic.npz"),
    ),
    FigureSpec(
        "fig4_threshold",
        "Choice of threshold",
        "A: correlation over trials between mean power and the share of the band's spectrogram "
        "above a threshold. B: the band's maxima that exceed it. The dashed line is the threshold "
        "in use.",
        ("threshold_choice",),
        (Threshold,),
    ),
    FigureSpec(
        "fig5_distributions",
        "Features of events",
        "Distributions of the number of events per trial, and of their power, duration and "
        "frequency span. The axes end where 99% of the mean distribution is shown.",
        ("feature_distributions",),
    ),
    FigureSpec(
        "fig6_correlations",
        "Event features and mean power",
        "Each recording's correlation over trials between a feature and mean power, with "
        "quartiles and mean ± SEM. Brackets give two-sided Wilcoxon tests of each pair.",
        ("power_correlations", "distributions.npz"),
    ),
    FigureSpec(
        "fig7_event_features",
        "Event features and behaviour",
        "As Figure 1, for the number of events and for their mean power, duration and frequency "
        "span. The last three use the trials that have an event.",
        _BEHAVIOUR,
        (Conditions,),
    ),
    FigureSpec(
        "fig8_last_event",
        "The most recent event and behaviour",
        "A: density of the most recent event's time, in 50 ms windows (mean ± SEM). Bars mark "
        "where it is higher in the second condition. The fall at the edges comes from the "
        "wavelet. B to M: as Figure 1, for that event's features.",
        (*_BEHAVIOUR, "last_event_timing"),
        (Conditions,),
    ),
    FigureSpec(
        "fig9_intervals",
        "Regularity of events",
        "A: time between consecutive events of a trial (mean ± SEM). B: Fano factor against CV² "
        "for each recording, with mean ± SEM. A renewal process seen for long enough lies on the "
        "diagonal, and a Poisson process at (1, 1).",
        ("intervals", "regularity"),
        (Conditions,),
    ),
    FigureSpec(
        "supp1_threshold_sweep",
        "Results against the threshold",
        "Correlation with mean power (A), and detect probability of all events (B) and of the "
        "most recent one (C), as mean ± SEM. The dashed line is the threshold in use.",
        ("threshold_sweep",),
        (Threshold,),
    ),
    FigureSpec(
        "supp2_regressions",
        "Mean power regressed on event features",
        "Dots are the trials of all recordings, and lines each recording's regression. The axes "
        "leave out the highest 0.5% of values.",
        ("trials", "power_correlations"),
    ),
    FigureSpec(
        "supp3_threshold_distributions",
        "Features of events against the threshold",
        "As Figure 5, with the mean distribution at some of the swept thresholds.",
        ("threshold_distributions",),
    ),
    FigureSpec(
        "trial_selection",
        "Trial selection",
        "A: each recording's trials, by what became of them. Where trials are matched by "
        "amplitude, B gives each session's psychometric curve and C the amplitudes kept.",
        ("selection",),
        (Conditions,),
    ),
)


STUDY = Study(
    name="beta_events",
    title="Beta events",
    citation="Shin, Law, Tsutsui, Moore & Jones (2017), eLife 6:e29086, as in its preprint.",
    params=Params,
    simulation=BetaSimulation,
    planted=Planted,
    figures=FIGURES,
    cautions=(
        ("p in last_event_timing.tsv", "Some window nearly always passes. Use p_corrected."),
    ),
    screened_by=(Source, BetaBand),
    truth_reads=("events", "selection"),
    claim_settings=(Task,),
    sheet_columns=("channel", "ica_exclude"),
    check=check_example,
)
