"""The study's settings and figures, as the workflow sees them."""

from rhythmlab.studies.emg_coherence.params import Chain, Params, Shown
from rhythmlab.studies.emg_coherence.simulation.settings import EmgSimulation, Planted
from rhythmlab.studies.spec import COMPARED_IF_DESIGNED, FigureSpec, Study, check_example

FIGURES = (
    FigureSpec(
        "signal_chain",
        "From raw channels to the analysed signals",
        "One second of one recording. A, B: the electrodes as recorded. C: the EMG's difference, "
        "after any high-pass. D: the LFP's difference. E, F: the two signals that are analysed, "
        "over what they were before the low-pass and subsampling.",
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

STUDY = Study(
    key="emg_coherence",
    title="EMG/LFP coherence",
    citation="Ganguly & Kleinfeld (2004), PNAS 101:12348.",
    params=Params,
    simulation=EmgSimulation,
    planted=Planted,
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
    check=check_example,
)
