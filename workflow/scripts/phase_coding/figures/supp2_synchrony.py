"""Synchrony with and without the evoked potential."""

from rhythmlab.job import current_job
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.phase_coding.panels.time_panels import time_frequency
from rhythmlab.studies.phase_coding.params import Objects

_MEASURES = {"significant_percent": "Synchronised pairs (%)", "plv": "Mean PLV", "ppc": "Mean PPC"}


job = current_job()
table = job.table("synchrony").query("distance == 'near'")
figure, panels = panel_grid(3, 2, 6.0)
for state, column in zip(("kept", "removed"), panels.T, strict=True):
    column[0].set_title(f"Evoked potential {state}")
    for panel, (measure, label) in zip(column, _MEASURES.items(), strict=True):
        time_frequency(
            panel, table[table["evoked"] == state], measure, label, job.settings(Objects), vmin=0
        )
save_figure(figure, job)
