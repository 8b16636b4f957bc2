"""Rhythm above and below the cutoff, for three simulated mechanisms."""

from rhythmlab.job import current_job
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.beta_events.panels.remainders import remainder_panels

job = current_job()
mechanisms = job.table("mechanisms").groupby("signal", sort=False)
figure, panels = panel_grid(2, len(mechanisms), 4.2, sharey=True)
for column, (name, remainders) in zip(panels.T, mechanisms, strict=True):
    remainder_panels(column, remainders, str(name).capitalize())
save_figure(figure, job, source="Three mechanisms")
