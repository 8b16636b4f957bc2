"""Coherence spectra over subjects."""

from itertools import cycle

from rhythmlab.job import current_job
from rhythmlab.report.plots import line_with_band
from rhythmlab.report.style import GREY, PALETTE, save_figure
from rhythmlab.studies.emg_coherence.lab.panels.muscles import muscle_panels
from rhythmlab.studies.emg_coherence.params import CoherenceBand

job = current_job()
table = job.table("group_spectra")
colors = dict(zip(table["cell"].unique(), cycle(PALETTE), strict=False))
figure, panels = muscle_panels(
    table, job.settings(CoherenceBand).coherence_band_hz, "Debiased |C|²"
)
for panel, rows in panels:
    panel.axhline(0, color=GREY, linewidth=0.5)
    for cell, spectrum in rows.groupby("cell", sort=False):
        mean = spectrum["debiased_coherence"]
        label = f"{cell} (n = {spectrum['n'].max()})"
        line_with_band(
            panel,
            spectrum["freq_hz"],
            mean,
            mean - spectrum["sem"],
            mean + spectrum["sem"],
            colors[cell],
            label=label,
        )
first_panel, _ = panels[0]
figure.legend(*first_panel.get_legend_handles_labels(), loc="outside lower center", ncols=4)
save_figure(figure, job)
