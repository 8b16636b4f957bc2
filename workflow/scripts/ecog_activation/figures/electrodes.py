"""Electrodes."""

from rhythmlab.job import current_job
from rhythmlab.report.style import BLUE, VERMILLION, save_figure
from rhythmlab.studies.ecog_activation.panels.canvas import Canvas, subject_panels

job = current_job()
canvas = Canvas(job.bundle("layout"))
figure, panels = subject_panels(list(canvas.drawn_on))
for panel, subject in zip(panels, canvas.drawn_on, strict=True):
    electrodes = canvas.electrodes[canvas.electrodes["subject"] == subject]
    good = electrodes["electrode"][electrodes["reason"] == ""]
    bad = electrodes["electrode"][electrodes["reason"] != ""]
    canvas.draw(panel, subject)
    canvas.mark(panel, subject, good, marker="o", ms=2.2, mew=0, color=BLUE)
    canvas.mark(panel, subject, bad, marker="x", ms=3.5, color=VERMILLION)
save_figure(figure, job)
