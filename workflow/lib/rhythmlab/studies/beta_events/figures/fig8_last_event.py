import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.job import Job
from rhythmlab.report.plots import line_with_band
from rhythmlab.report.style import (
    BLACK,
    LIGHT_GREY,
    letter_panels,
    new_figure,
    save_figure,
    say_empty,
)
from rhythmlab.studies.beta_events.features import LAST_FEATURES
from rhythmlab.studies.beta_events.figures import labels
from rhythmlab.studies.beta_events.figures.behaviour_panels import BehaviourPanels


def run(job: Job) -> None:
    figure = new_figure(7.8)
    upper, lower = figure.subfigures(2, 1, height_ratios=[2, 5.8], squeeze=False).flat
    timing, panels = upper.subplots(), lower.subplots(3, 4)
    letter_panels([timing, *panels.flat])
    _timing(timing, job.table("last_event_timing"), labels.condition_names(job))
    BehaviourPanels(job).draw_columns(panels, LAST_FEATURES)
    save_figure(figure, job)


def _timing(panel: Axes, table: pd.DataFrame, names: list[str]) -> None:
    if table.empty:
        say_empty(panel, "No recording has events in both conditions")
        return
    for label, name, color in zip((1, 0), names, labels.CONDITION_COLORS, strict=True):
        mean, sem = table[f"density_label{label}_per_s"], table[f"sem_label{label}_per_s"]
        line_with_band(panel, table["time_s"], mean, mean - sem, mean + sem, color, label=name)
    top = panel.get_ylim()[1]
    for column, name, color, level in (
        ("p", "p < 0.05, uncorrected", LIGHT_GREY, 1.0),
        ("p_corrected", "p < 0.05, corrected", BLACK, 1.06),
    ):
        bar = (top * level, top * (level + 0.04))
        panel.fill_between(table["time_s"], *bar, table[column] < 0.05, color=color, label=name)
    panel.set(xlabel=labels.TIME_LABEL, ylabel="Density (1/s)", ylim=(0, top * 1.12))
    panel.legend(loc="upper left", bbox_to_anchor=(1, 1))
