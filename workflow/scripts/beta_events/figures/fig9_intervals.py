"""Regularity of events."""

import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.job import current_job
from rhythmlab.report.plots import mean_with_sem
from rhythmlab.report.style import BLACK, GREY, panel_grid, save_figure, say_empty
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.params import Conditions


def _intervals(panel: Axes, table: pd.DataFrame, names: list[str]) -> None:
    if table.empty:
        say_empty(panel, "No trial has two events")
        return
    table = table.assign(centre_ms=1000 * table["bin_start_s"] + 7.5)
    for label, bins in table.groupby("label", dropna=False):
        name, color = labels.condition_style(label, names)
        mean_with_sem(panel, bins, "centre_ms", "density_per_s", color, label=name)
    panel.set(
        xlabel="Time between events (ms)", ylabel="Density (1/s)", xlim=(0, None), ylim=(0, None)
    )
    panel.legend(reverse=True)


def _regularity(panel: Axes, table: pd.DataFrame, names: list[str]) -> None:
    if table.empty:
        say_empty(panel, "Too few intervals")
        return
    styles = {
        "label1": labels.condition_style(1, names),
        "label0": labels.condition_style(0, names),
        "all": ("All", BLACK),
    }
    for trials, (name, color) in styles.items():
        recordings = table[table["trials"] == trials]
        if recordings.empty:
            continue
        cv_squared = recordings["cv_squared"]
        fano = recordings["fano_factor"]
        panel.plot(
            cv_squared,
            fano,
            "o",
            color=color,
            markerfacecolor="none",
            markeredgewidth=0.6,
            alpha=0.7,
        )
        panel.errorbar(
            cv_squared.mean(),
            fano.mean(),
            fano.sem(),
            cv_squared.sem(),
            "D",
            color=color,
            label=name,
            zorder=3,
        )
    top = 1.1 * max(table["cv_squared"].max(), table["fano_factor"].max(), 1)
    panel.plot([0, top], [0, top], "--", color=GREY, linewidth=0.7)
    panel.plot([0, 1, 1], [1, 1, 0], ":", color=GREY, linewidth=0.7)
    panel.set(xlabel="CV² of intervals", ylabel="Fano factor", xlim=(0, top), ylim=(0, top))
    panel.legend(loc="lower right")


job = current_job()
names = labels.condition_names(job.settings(Conditions))
figure, panels = panel_grid(1, 2, 3.0, width_ratios=[1.5, 1])
_intervals(panels[0, 0], job.table("intervals"), names)
_regularity(panels[0, 1], job.table("regularity").dropna(), names)
save_figure(figure, job)
