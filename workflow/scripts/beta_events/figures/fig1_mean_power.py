"""Mean power and behaviour."""

from rhythmlab.job import current_job
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.beta_events.panels.behaviour import BehaviourPanels
from rhythmlab.studies.beta_events.params import Conditions

job = current_job()
figure, panels = panel_grid(1, 3, 2.6, width_ratios=[1.6, 1, 1])
BehaviourPanels(job.everything(), job.settings(Conditions)).draw(panels[0], "mean_power_fom")
save_figure(figure, job)
