"""Controls for the order effect."""

from rhythmlab.job import current_job
from rhythmlab.report.style import letter_panels, new_figure, save_figure
from rhythmlab.studies.phase_coding.panels.phase_panels import coding
from rhythmlab.studies.phase_coding.params import Frequencies

_TITLES = {
    "main": "Main analysis",
    "eight_bins": "Eight bins",
    "evoked_kept": "Evoked potential kept",
    "mutual": "Mutual information",
    "equalised": "Equal spike counts",
}


job = current_job()
figure = new_figure(5.0)
panels = [figure.add_subplot(2, 3, number + 1) for number in range(len(_TITLES))]
letter_panels(panels)
for panel, (variant, title) in zip(panels, _TITLES.items(), strict=True):
    coding(panel, job.everything(), variant, job.settings(Frequencies).fast_hz, title)
save_figure(figure, job)
