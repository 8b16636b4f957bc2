"""The most recent event and behaviour."""

from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.studies.beta_events.group.features import LAST_FEATURES
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.panels.behaviour import BehaviourPanels
from rhythmlab.studies.beta_events.panels.conditions import time_course
from rhythmlab.studies.beta_events.params import Conditions

job = current_job()
figure = style.new_figure(7.8)
upper, lower = figure.subfigures(2, 1, height_ratios=[2, 5.8], squeeze=False).flat
timing = upper.subplots()
panels = lower.subplots(3, 4)
style.letter_panels([timing, *panels.flat])
names = labels.condition_names(job.settings(Conditions))
time_course(
    timing, job.table("time_courses"), "last_event_per_s", names, "Most recent events (1/s)"
)
BehaviourPanels(job.everything(), job.settings(Conditions)).draw_columns(panels, LAST_FEATURES)
style.save_figure(figure, job)
