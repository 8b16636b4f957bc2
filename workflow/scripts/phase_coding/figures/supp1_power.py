"""LFP power in three normalisations."""

from typing import Any

from rhythmlab.job import current_job
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.phase_coding.panels.time_panels import time_frequency
from rhythmlab.studies.phase_coding.params import Objects
from rhythmlab.units import squared

job = current_job()
table = job.table("power")
unit = table["lfp_unit"].iloc[0] if len(table) else ""
views: list[tuple[str, str, dict[str, Any]]] = [
    ("power_per_hz", f"Power ({squared(unit)}/Hz)", {"norm": "log"}),
    ("power_times_freq", f"Power × frequency ({squared(unit)})", {}),
    ("change_percent", "Change from baseline (%)", {"cmap": "RdBu_r"}),
]
figure, panels = panel_grid(3, 2, 6.0)
for column, state in zip(panels.T, ("kept", "removed"), strict=True):
    rows = table[table["evoked"] == state]
    for panel, (measure, label, colors) in zip(column, views, strict=True):
        time_frequency(panel, rows, measure, label, job.settings(Objects), among=table, **colors)
    column[0].set_title(f"Evoked potential {state}")
save_figure(figure, job)
