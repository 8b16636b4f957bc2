"""Subjects down, and cues and conditions across."""

import pandas as pd
from matplotlib.figure import Figure

from rhythmlab.report.style import new_figure
from rhythmlab.studies.ecog_activation.panels.canvas import Canvas, add_scale
from rhythmlab.studies.ecog_activation.params import CONDITIONS, FEEDBACK

_MOST_COLUMNS = 8


def shown_maps(table: pd.DataFrame, canvas: Canvas, band: str) -> pd.DataFrame:
    """The rows of one band, for movement and imagery in the subjects who are drawn."""
    is_drawn = table["subject"].isin(list(canvas.drawn_on))
    return table[(table["band"] == band) & (table["condition"] != FEEDBACK) & is_drawn]


def map_grid(table: pd.DataFrame, canvas: Canvas, band_hz: tuple[float, float]) -> Figure:
    keys = set(zip(table["trial_type"], table["condition"], strict=True))
    columns = sorted(keys, key=lambda key: (key[0], CONDITIONS.index(key[1])))[:_MOST_COLUMNS]
    subjects = table["subject"].unique()
    width_in = 6.4 if "scalp" in canvas.drawn_on.values() else 4.6
    row_in = min(2.2, width_in / len(columns))
    figure = new_figure(len(subjects) * row_in + 1.0)
    panels = figure.subplots(len(subjects), len(columns), squeeze=False)
    for row, subject in zip(panels, subjects, strict=True):
        for panel, (cue, condition) in zip(row, columns, strict=True):
            rows = table[
                (table["subject"] == subject)
                & (table["trial_type"] == cue)
                & (table["condition"] == condition)
            ]
            if rows.empty:
                panel.set(xticks=[], yticks=[], frame_on=False)
            else:
                canvas.draw(panel, subject, rows.set_index("electrode")["activation"])
        row[0].set_ylabel(subject)
    low_hz, high_hz = band_hz
    for panel, (cue, condition) in zip(panels[0], columns, strict=True):
        panel.set_title(f"{cue} {condition}\n{low_hz:g}–{high_hz:g} Hz")
    add_scale(figure, panels)
    return figure
