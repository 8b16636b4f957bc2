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
statistics = rows_by_name(job.bundle("coupling")["statistics"])
freqs = job.settings(Frequencies)
figure, panels = panel_grid(4, 2, 8.6)
panels[3, 1].sharey(panels[3, 0])
for column, distance, variant in zip(panels.T, ("near", "far"), ("main", "far"), strict=True):
    synchrony_panel, fast_panel, slow_panel, coupling_panel = column
    time_frequency(
        synchrony_panel,
        synchrony[synchrony["distance"] == distance],
        "significant_percent",
        "Synchronised pairs (%)",
        job.settings(Objects),
        among=synchrony,
        vmin=0,
    )
    synchrony_panel.set_title(f"{distance.capitalize()} electrode")
    for panel, freq_hz in ((fast_panel, freqs.fast_hz), (slow_panel, freqs.slow_hz)):
        phase_panels.coding(panel, job.everything(), variant, freq_hz, f"Coding at {freq_hz:g} Hz")
    profile = profiles[profiles["distance"] == distance]
    phase_panels.profile(coupling_panel, profile, freqs.slow_hz, f"{freqs.fast_hz:g} Hz power")
    depth = statistics.get(f"coupling.{distance}.modulation_percent")
    phase_panels.depth_title(coupling_panel, depth)
save_figure(figure, job)
