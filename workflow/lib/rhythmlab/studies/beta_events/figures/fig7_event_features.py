from rhythmlab.job import Job
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.beta_events.features import EVENT_FEATURES
from rhythmlab.studies.beta_events.figures.behaviour_panels import BehaviourPanels


def run(job: Job) -> None:
    figure, panels = panel_grid(3, 4, 5.8)
    BehaviourPanels(job).draw_columns(panels, EVENT_FEATURES)
    save_figure(figure, job)
