from rhythmlab.job import Job
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.beta_events.figures.behaviour_panels import BehaviourPanels


def run(job: Job) -> None:
    figure, panels = panel_grid(1, 3, 2.6, width_ratios=[1.6, 1, 1])
    BehaviourPanels(job).draw(panels[0], "mean_power_fom")
    save_figure(figure, job)
