"""Four ways to double mean power."""

from rhythmlab.job import current_job
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.beta_events.panels import labels

job = current_job()
cases = job.table("schematic")
drawn = job.bundle("schematic")
figure, panels = panel_grid(1, len(cases), 1.9, sharey=True)
pictures = drawn["power_fom"]
for panel, case, picture in zip(panels.flat, cases.itertuples(), pictures, strict=True):
    image = panel.pcolormesh(
        drawn["times_s"],
        drawn["freqs_hz"],
        picture,
        cmap="magma",
        vmax=pictures.max(),
        rasterized=True,
    )
    name = "One event" if case.case == "none" else f"{labels.title(case.case)} × 2"
    heading = f"{name.replace('Frequency span', 'Span')}\nmean {case.mean_power_fom:.2f}"
    panel.set(title=heading, xlabel="Time (s)", xticks=[-1, -0.5, 0])
panels[0, 0].set_ylabel("Frequency (Hz)")
figure.colorbar(image, ax=panels, label="Power (FOM)", pad=0.02)
save_figure(figure, job, source="Schematic")
