"""Near against far electrodes."""

from rhythmlab.job import current_job
from rhythmlab.report.statistics import rows_by_name
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.phase_coding.panels import phase_panels
from rhythmlab.studies.phase_coding.panels.time_panels import time_frequency
from rhythmlab.studies.phase_coding.params import Frequencies, Objects

job = current_job()
synchrony = job.table("synchrony").query("evoked == 'removed'")
profiles = job.table("coupling_profile")
statistics, freqs = rows_by_name(job.bundle("coupling")["statistics"]), job.settings(Frequencies)
figure, panels = panel_grid(4, 2, 8.6)
panels[3, 1].sharey(panels[3, 0])
for column, distance, variant in zip(panels.T, ("near", "far"), ("main", "far"), strict=True):
    own = synchrony[synchrony["distance"] == distance]
    time_frequency(
        column[0],
        own,
        "significant_percent",
        "Synchronised pairs (%)",
        job.settings(Objects),
        synchrony,
        vmin=0,
    )
    column[0].set_title(f"{distance.capitalize()} electrode")
    for panel, freq_hz in zip(column[1:3], freqs.key_hz()[::-1], strict=True):
        phase_panels.coding(panel, job.everything(), variant, freq_hz, f"Coding at {freq_hz:g} Hz")
    phase_panels.profile(
        column[3],
        profiles[profiles["distance"] == distance],
        freqs.slow_hz,
        f"{freqs.fast_hz:g} Hz power",
    )
    phase_panels.depth_title(column[3], statistics.get(f"coupling.{distance}.modulation_percent"))
save_figure(figure, job)
