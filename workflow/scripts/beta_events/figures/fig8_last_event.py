"""The most recent event and behaviour."""

import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.report.plots import line_with_band
from rhythmlab.studies.beta_events.group.features import LAST_FEATURES
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.panels.behaviour import BehaviourPanels
from rhythmlab.studies.beta_events.params import Conditions


def _timing(panel: Axes, table: pd.DataFrame, names: list[str]) -> None:
    if table.empty:
        style.say_empty(panel, "No recording has events in both conditions")
        return
    for label, name, color in zip((1, 0), names, labels.CONDITION_COLORS, strict=True):
        mean, sem = table[f"density_label{label}_per_s"], table[f"sem_label{label}_per_s"]
        line_with_band(panel, table["time_s"], mean, mean - sem, mean + sem, color, label=name)
    top = panel.get_ylim()[1]
    for column, name, color, level in (
        ("p", "p < 0.05, uncorrected", style.LIGHT_GREY, 1.0),
        ("p_corrected", "p < 0.05, corrected", style.BLACK, 1.06),
    ):
        bar = (top * level, top * (level + 0.04))
        panel.fill_between(table["time_s"], *bar, table[column] < 0.05, color=color, label=name)
    panel.set(xlabel=labels.TIME_LABEL, ylabel="Density (1/s)", ylim=(0, top * 1.12))
    panel.legend(loc="upper left", bbox_to_anchor=(1, 1))


job = current_job()
figure = style.new_figure(7.8)
upper, lower = figure.subfigures(2, 1, height_ratios=[2, 5.8], squeeze=False).flat
timing, panels = upper.subplots(), lower.subplots(3, 4)
style.letter_panels([timing, *panels.flat])
_timing(timing, job.table("last_event_timing"), labels.condition_names(job.settings(Conditions)))
BehaviourPanels(job.everything(), job.settings(Conditions)).draw_columns(panels, LAST_FEATURES)
style.save_figure(figure, job)
