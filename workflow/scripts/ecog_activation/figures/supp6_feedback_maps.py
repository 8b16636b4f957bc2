"""Movement, imagery and feedback."""

import pandas as pd

from rhythmlab.job import current_job
from rhythmlab.report.style import BLACK, GREY, new_figure, save_figure, stop_with_empty_figure
from rhythmlab.studies.ecog_activation.panels.canvas import Canvas, add_scale
from rhythmlab.studies.ecog_activation.params import CONDITIONS, FEEDBACK, Bands

_MOST_ROWS = 10


job = current_job()
canvas = Canvas(job.bundle("layout"))
bands = job.settings(Bands).low_and_high()
key = ["subject", "trial_type", "band"]
relative = job.table("feedback_relative")
relative = relative[relative["band"].isin(bands) & relative["subject"].isin(list(canvas.drawn_on))]
cases = list(relative.groupby(key, sort=False))[:_MOST_ROWS]
if not cases:
    stop_with_empty_figure("No feedback run", job)

# Feedback is shown by its last run, and the other conditions with their runs pooled.
runs = job.table("feedback_activation")
last_runs = runs[runs["recording"] == runs.groupby(key)["recording"].transform("last")]
pooled = job.table("activation")
maps = pd.concat([pooled[pooled["condition"] != FEEDBACK], last_runs])

figure = new_figure(1.25 * len(cases) + 1.0)
panels = figure.subplots(len(cases), 4, squeeze=False, width_ratios=[1, 1, 1, 0.6])
for row, ((subject, cue, band), at_control) in zip(panels, cases, strict=True):
    *map_panels, bars = row
    of_case = maps[(maps[key] == [subject, cue, band]).all(axis=1)]
    for panel, condition in zip(map_panels, CONDITIONS, strict=True):
        values = of_case[of_case["condition"] == condition]
        if values.empty:
            panel.set(xticks=[], yticks=[], frame_on=False)
            continue
        canvas.draw(panel, subject, values.set_index("electrode")["activation"])
        canvas.ring(panel, subject, at_control["electrode"].iloc[:1])
    row[0].set_ylabel(f"{subject}: {cue}\n{band}")
    heights = at_control.set_index("condition")["relative"].reindex(CONDITIONS).fillna(0)
    bars.bar([name[:4] + "." for name in CONDITIONS], heights, color=GREY)
    bars.axhline(1, color=BLACK, linestyle="--", linewidth=0.6)
    bars.set_ylabel("Relative", size=7)
for panel, title in zip(panels[0], (*CONDITIONS, "at the ring"), strict=True):
    panel.set_title(title)
add_scale(figure, panels)
save_figure(figure, job)
