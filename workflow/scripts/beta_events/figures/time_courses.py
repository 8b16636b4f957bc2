"""Power and event rate over time."""

from rhythmlab.job import current_job
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.panels.conditions import time_course
from rhythmlab.studies.beta_events.params import Conditions

job = current_job()
table = job.table("time_courses")
names = labels.condition_names(job.settings(Conditions))
figure, panels = panel_grid(2, 1, 4.2, sharex=True)
time_course(panels[0, 0], table, "power_fom", names, "Power in the band (FOM)")
time_course(panels[1, 0], table, "events_per_s", names, "Events (1/s)")
save_figure(figure, job)
