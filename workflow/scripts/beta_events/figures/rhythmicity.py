"""Rhythm above and below the cutoff, in the data and in noise with its spectrum."""

from rhythmlab.job import current_job
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.beta_events.panels.remainders import remainder_panels

job = current_job()
table = job.table("rhythmicity")
figure, panels = panel_grid(2, 2, 4.4, sharey=True)
titles = {"data": "The data", "surrogate": "Surrogate noise with its spectrum"}
for row, (signal, title) in zip(panels, titles.items(), strict=True):
    remainder_panels(row, table[table["signal"] == signal], title)
save_figure(figure, job)
