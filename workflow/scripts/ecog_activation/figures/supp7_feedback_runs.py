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
    names = [
        f"run {r.run}"
        + ("" if np.isnan(r.accuracy_percent) else f": {r.accuracy_percent:.0f}% hit")
        for r in runs.itertuples()
    ]
    panel.set_xticks(ends - runs["n_trials"].to_numpy() / 2, names)
    panel.set(ylabel="Power / mean", xlim=(-1, ends[-1]))


job = current_job()
canvas, features = Canvas(job.bundle("layout")), job.table("feedback_features")
cases = list(features[features["subject"].isin(list(canvas.drawn_on))].itertuples())[:_MOST_CASES]
if not cases:
    style.stop_with_empty_figure("No feedback run", job)
tables = [job.table(f"feedback_{name}") for name in ("screening", "trials", "runs", "activation")]
band = job.settings(Bands).low_and_high()[-1]
figure = style.new_figure(2.7 * len(cases))
lettered = []
for part, case in zip(figure.subfigures(len(cases), 1, squeeze=False).flat, cases, strict=True):
    screening, trials, runs, maps = (
        t[(t["subject"] == case.subject) & (t["trial_type"] == case.trial_type)] for t in tables
    )
    grid = part.add_gridspec(
        2, len(runs) + 1, width_ratios=[len(runs) / 2.6, *[1] * len(runs)], height_ratios=[1.2, 1]
    )
    lettered += [part.add_subplot(grid[:, 0]), part.add_subplot(grid[0, 1:])]
    _screening(lettered[-2], screening[screening["electrode"] == case.electrode], case)
    _targets(lettered[-1], trials.reset_index(drop=True), runs)
    for column, recording in enumerate(runs["recording"], start=1):
        panel = part.add_subplot(grid[1, column])
        own = maps[(maps["recording"] == recording) & (maps["band"] == band)]
        canvas.draw(
            panel, case.subject, own.set_index("electrode")["activation"] if len(own) else None
        )
        canvas.ring(panel, case.subject, [case.electrode])
style.letter_panels(lettered)
lettered[1].legend(ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1))
style.save_figure(figure, job)
