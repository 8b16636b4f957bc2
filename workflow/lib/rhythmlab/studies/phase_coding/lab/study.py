"""This mode's settings and figures, as the workflow sees them."""

from rhythmlab.design.columns import check_groups
from rhythmlab.io.tables.sheet import Row
from rhythmlab.settings import Example
from rhythmlab.studies.phase_coding.lab.params import Frequencies, Lfps, Params
from rhythmlab.studies.phase_coding.lab.simulation.settings import Planted, RoamingSimulation
from rhythmlab.studies.phase_coding.study import STUDY as PAPERS
from rhythmlab.studies.spec import COMPARED, FigureSpec, Study, check_example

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


def _check(params: Params, rows: list[Row]) -> None:
    check_example(params, rows)
    check_groups(rows)
    if params.files():
        from rhythmlab.studies.phase_coding.recording.amplifier import check_coverage

        check_coverage(params, params.fmin_hz, params.grid_hz()[-1])


STUDY = Study(
    key="phase_coding/lab",
    title="Spike-LFP locking and coupling",
    citation=PAPERS.citation,
    params=Params,
    simulation=RoamingSimulation,
    planted=Planted,
    figures=FIGURES,
    main_figures=(("locking", "locking"), ("comodulograms", "coupling_peaks")),
    main_measures=(
        ("units", "plv", "Mean peak PLV"),
        ("coupling_peaks", "modulation_index", "Mean peak index"),
    ),
    screened_by=(Lfps, Frequencies),
    truth_reads=("units", "coupling_peaks"),
    sheet_columns=("condition", "bad_channels"),
    check=_check,
    is_asked_for=lambda settings: "task" in settings,
)
