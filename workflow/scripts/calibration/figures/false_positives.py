"""Each test's false-positive rate against the one that it promises."""

import numpy as np

from rhythmlab.io.results import read_table
from rhythmlab.job import current_job
from rhythmlab.report.style import BLACK, BLUE, GREY, VERMILLION, new_figure, save_figure

job = current_job()
table = read_table(job.inputs[0])
studies = table.groupby("study", sort=False)
figure = new_figure(0.135 * len(table) + 0.3 * len(studies) + 0.7)
panels = figure.subplots(len(studies), sharex=True, height_ratios=studies.size() + 0.5)
for panel, (study, tests) in zip(panels, studies, strict=True):
    rows = np.arange(len(tests))
    colors = np.where(tests["too_high"], VERMILLION, BLUE)
    panel.scatter(100 * tests["alpha"], rows, 70, BLACK, "|", linewidths=0.7, label="promised")
    panel.hlines(rows, 100 * tests["ci_low"], 100 * tests["ci_high"], colors.tolist())
    for origin, faces in (("paper", colors), ("added", np.full(len(tests), "white"))):
        chosen = (tests["origin"] == origin).to_numpy()
        marks = {"facecolors": faces[chosen], "edgecolors": colors[chosen], "zorder": 3}
        panel.scatter(100 * tests["rate"][chosen], rows[chosen], 14, clip_on=False, **marks)
    names = tests["test"] + np.where(tests["kind"] == "interval", " [interval]", "")
    panel.set_yticks(rows, names)
    for label, is_high in zip(panel.get_yticklabels(), tests["too_high"], strict=True):
        label.set(color=VERMILLION if is_high else BLACK)
    panel.set_xscale("function", functions=(lambda x: np.sqrt(np.abs(x)), np.square))
    panel.set(xlim=(0, 100), ylim=(len(tests) - 0.4, -0.6), xticks=[0, 1, 5, 10, 25, 50, 100])
    panel.set_title(str(study), loc="left", fontweight="bold")
panels[-1].set_xlabel("False positives under the worst null (%), with 95% interval")
key = "Tick: the promised rate.  Filled: the paper's.  Open: added.  Orange: too high."
key += "\nA few nulls are real recordings with the effect destroyed; the table says which."
figure.supxlabel(key, fontsize=7.5, color=GREY)
save_figure(figure, job, source="Calibration")
