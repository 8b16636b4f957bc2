"""Learning over feedback runs."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.studies.ecog_activation.panels.canvas import Canvas
from rhythmlab.studies.ecog_activation.params import ACTIVE, PASSIVE, Bands

_MOST_CASES = 4


def _screening(panel: Axes, table: pd.DataFrame, case: Any) -> None:
    panel.axvspan(case.low_hz - 0.5, case.high_hz + 0.5, color="0.88", linewidth=0)
    panel.axhline(0, color=style.GREY, linewidth=0.5)
    panel.plot(table["low_hz"] + 0.5, table["activation"], color=style.BLACK)
    title = f"{case.subject}: {case.trial_type}\n{case.electrode}, {case.low_hz}–{case.high_hz} Hz"
    panel.set(
        title=title, xlabel="Frequency (Hz)", ylabel=f"Activation in {table['condition'].iloc[0]}"
    )


def _targets(panel: Axes, trials: pd.DataFrame, runs: pd.DataFrame) -> None:
    for target, color, marker in ((ACTIVE, style.VERMILLION, "o"), (PASSIVE, style.GREY, "s")):
        panel.plot(
            trials["power"][trials["target"] == target], marker, color=color, ms=1.8, label=target
        )
    panel.plot(trials["discriminative_index"], color=style.BLACK, linewidth=0.9, label="index")
    panel.axhline(0, color=style.GREY, linewidth=0.5)
    ends = np.cumsum(runs["n_trials"].to_numpy())
    for end in ends[:-1]:
        panel.axvline(end - 0.5, color=style.GREY, linewidth=0.5)
    names = [_run_label(run) for run in runs.itertuples()]
    panel.set_xticks(ends - runs["n_trials"].to_numpy() / 2, names)
    panel.set(ylabel="Power / mean", xlim=(-1, ends[-1]))


def _run_label(run: Any) -> str:
    if np.isnan(run.accuracy_percent):
        return f"run {run.run}"
    return f"run {run.run}: {run.accuracy_percent:.0f}% hit"


def _rows_of(case: Any, name: str) -> pd.DataFrame:
    """The rows of that table for one subject and cue."""
    table = job.table(name)
    return table[(table["subject"] == case.subject) & (table["trial_type"] == case.trial_type)]


job = current_job()
canvas = Canvas(job.bundle("layout"))
features = job.table("feedback_features")
cases = list(features[features["subject"].isin(list(canvas.drawn_on))].itertuples())[:_MOST_CASES]
if not cases:
    style.stop_with_empty_figure("No feedback run", job)
band = job.settings(Bands).low_and_high()[-1]
figure = style.new_figure(2.7 * len(cases))
lettered = []
subfigures = figure.subfigures(len(cases), 1, squeeze=False)
for subfigure, case in zip(subfigures.flat, cases, strict=True):
    screening = _rows_of(case, "feedback_screening")
    trials = _rows_of(case, "feedback_trials")
    runs = _rows_of(case, "feedback_runs")
    maps = _rows_of(case, "feedback_activation")
    widths = [len(runs) / 2.6] + [1] * len(runs)
    grid = subfigure.add_gridspec(2, len(widths), width_ratios=widths, height_ratios=[1.2, 1])
    screening_panel = subfigure.add_subplot(grid[:, 0])
    targets_panel = subfigure.add_subplot(grid[0, 1:])
    lettered += [screening_panel, targets_panel]
    _screening(screening_panel, screening[screening["electrode"] == case.electrode], case)
    _targets(targets_panel, trials.reset_index(drop=True), runs)
    for column, recording in enumerate(runs["recording"], start=1):
        panel = subfigure.add_subplot(grid[1, column])
        of_run = maps[(maps["recording"] == recording) & (maps["band"] == band)]
        values = of_run.set_index("electrode")["activation"] if len(of_run) else None
        canvas.draw(panel, case.subject, values)
        canvas.ring(panel, case.subject, [case.electrode])
style.letter_panels(lettered)
lettered[1].legend(ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1))
style.save_figure(figure, job)
