"""Event features and behaviour."""

from rhythmlab.job import current_job
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.beta_events.group.features import EVENT_FEATURES
from rhythmlab.studies.beta_events.panels.behaviour import BehaviourPanels
from rhythmlab.studies.beta_events.params import Conditions

job = current_job()
figure, panels = panel_grid(3, 4, 5.8)
BehaviourPanels(job.everything(), job.settings(Conditions)).draw_columns(panels, EVENT_FEATURES)
save_figure(figure, job)
