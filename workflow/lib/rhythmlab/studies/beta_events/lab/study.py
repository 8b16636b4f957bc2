"""This mode's settings and figures, as the workflow sees them."""

from typing import Any

from rhythmlab.design.columns import check_groups
from rhythmlab.errors import listing, warn
from rhythmlab.io.tables.sheet import Row
from rhythmlab.studies.beta_events.lab.params import CONTINUOUS, Channels, Detection, Params
from rhythmlab.studies.beta_events.lab.simulation.settings import CohortSimulation, Planted
from rhythmlab.studies.beta_events.params import BetaBand
from rhythmlab.studies.beta_events.study import STUDY as PAPERS
from rhythmlab.studies.spec import COMPARED, FigureSpec, Study, check_example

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


def _check(params: Params, rows: list[Row]) -> None:
    check_example(params, rows)
    check_groups(rows)
    if idle := params.idle():
        warn(f"params has {listing(idle)}, which this task and detector do not use. It is ignored.")


def _translate(params: dict[str, Any]) -> dict[str, Any]:
    if "channels" in params:
        return params
    return {"channels" if key == "channel" else key: value for key, value in params.items()}


STUDY = Study(
    key="beta_events/lab",
    title="Beta bursts",
    citation=PAPERS.citation,
    params=Params,
    simulation=CohortSimulation,
    planted=Planted,
    figures=FIGURES,
    main_figures=(("burst_maps", "event_rates"),),
    main_measures=(("event_rates", "events_per_s", "Bursts a second"),),
    screened_by=(Channels, BetaBand),
    truth_reads=("event_rates", "rates_around_events", "comparisons"),
    sheet_columns=("condition", "bad_channels"),
    check=_check,
    translate=_translate,
    recording_stages=("screen", "levels", "analyze"),
    is_asked_for=lambda settings: settings.get("task") == CONTINUOUS or "channels" in settings,
)
