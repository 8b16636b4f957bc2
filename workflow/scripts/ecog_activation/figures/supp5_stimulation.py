"""Stimulation sites."""

from itertools import cycle
from typing import Any

from matplotlib.lines import Line2D

from rhythmlab.job import current_job
from rhythmlab.report.style import PALETTE, save_figure, stop_with_empty_figure
from rhythmlab.studies.ecog_activation.panels.canvas import Canvas, subject_panels
from rhythmlab.studies.ecog_activation.params import Bands

job = current_job()
canvas = Canvas(job.bundle("layout"))
high_band = job.settings(Bands).low_and_high()[-1]
table = job.table("stimulation")
table = table[(table["band"] == high_band) & table["subject"].isin(list(canvas.drawn_on))]
if table.empty:
    stop_with_empty_figure("No electrode has a `stimulation` that names a cue", job)
cues = sorted(set(table["trial_type"]))
looks: dict[str, dict[str, Any]] = {
    cue: {"color": color, "marker": marker, "ms": 3.5}
    for cue, color, marker in zip(cues, cycle(PALETTE), cycle("os^D"), strict=False)
}
figure, panels = subject_panels(list(table["subject"].unique()))
for panel, (subject, of_subject) in zip(panels, table.groupby("subject", sort=False), strict=True):
    canvas.draw(panel, subject)
    for cue, sites in of_subject.groupby("trial_type"):
        canvas.mark(panel, subject, sites["electrode"], **looks[cue])
    canvas.ring(panel, subject, of_subject["electrode"][of_subject["p_imagery"] < 0.05])
keys = [Line2D([], [], linestyle="", label=cue, **look) for cue, look in looks.items()]
figure.legend(handles=keys, loc="outside lower center", ncols=6)
save_figure(figure, job)
