"""This mode's settings and figures, as the workflow sees them."""

from typing import Any

from rhythmlab.design.columns import check_groups
from rhythmlab.io.tables.sheet import Row
from rhythmlab.studies.emg_coherence.lab.params import Pairs, Params
from rhythmlab.studies.emg_coherence.lab.simulation.settings import GripSimulation, Planted
from rhythmlab.studies.emg_coherence.params import CoherenceBand, Shown
from rhythmlab.studies.emg_coherence.study import STUDY as PAPERS
from rhythmlab.studies.spec import COMPARED, FigureSpec, Study, check_example

FIGURES = (
    FigureSpec(
        "scalp_maps",
        "Each muscle's coherence over the cortex",
        "Means over subjects, for each group and condition, on one scale. Channels with no place "
        "on the head are drawn as bars.",
        ("peaks", "recordings", "collect.npz"),
    ),
    FigureSpec(
        "group_spectra",
        "Coherence spectra over subjects",
        "Mean ± SEM, at the cortical channel with the most coherence in the shaded band. That "
        "choice raises the curve a little, so judge it by the corrected tests.",
        ("group_spectra",),
        (CoherenceBand,),
    ),
    COMPARED,
    FigureSpec(
        "coherence",
        "One recording against the corrected level",
        "Each muscle with its most coherent channel, with 95% intervals. Dashed lines are the "
        "level corrected over all pairs and the frequencies of the shaded band.",
        ("coherence",),
        (Shown,),
    ),
)


def _check(params: Params, rows: list[Row]) -> None:
    check_example(params, rows)
    check_groups(rows)


def _translate(params: dict[str, Any]) -> dict[str, Any]:
    """`emg: [A, B]` beside `lfp_channels` is the one muscle A-B."""
    params = dict(params)
    for side in ("lfp", "emg"):
        if params.get(side) and f"{side}_channels" not in params:
            names = params.pop(side)
            params[f"{side}_channels"] = [
                "-".join(map(str, names)) if isinstance(names, list) else names
            ]
    return params


STUDY = Study(
    key="emg_coherence/lab",
    title="Corticomuscular coherence",
    citation=PAPERS.citation,
    params=Params,
    simulation=GripSimulation,
    planted=Planted,
    figures=FIGURES,
    main_figures=(("scalp_maps", "peaks"),),
    main_measures=(("peaks", "max_magnitude", "Mean peak |C|"),),
    screened_by=(Pairs,),
    truth_reads=("peaks",),
    sheet_columns=("condition", "bad_channels"),
    check=_check,
    is_asked_for=lambda settings: "lfp_channels" in settings or "emg_channels" in settings,
    translate=_translate,
)
