"""One recording's coherence, against the corrected level."""

from itertools import cycle

from rhythmlab.job import current_job
from rhythmlab.report.plots import line_with_band
from rhythmlab.report.style import PALETTE, save_figure
from rhythmlab.studies.emg_coherence.lab.panels.muscles import muscle_panels
from rhythmlab.studies.emg_coherence.params import Shown

job = current_job()
table = job.table("coherence")
settings = job.settings(Shown)
recording = settings.example or table["recording"].iloc[0]
table = table[table["recording"] == recording]
colors = dict(zip(table["condition"].unique(), cycle(PALETTE), strict=False))
figure, panels = muscle_panels(table, settings.coherence_band_hz, "Magnitude |C|")
for panel, rows in panels:
    for condition, spectrum in rows.groupby("condition", sort=False):
        interval = (spectrum["magnitude_ci_low"], spectrum["magnitude_ci_high"])
        color = colors[condition]
        line_with_band(
            panel,
            spectrum["freq_hz"],
            spectrum["magnitude"],
            *interval,
            color,
            label=f"{recording}: {condition}",
        )
        panel.plot(
            spectrum["freq_hz"], spectrum["corrected_level"], "--", color=color, linewidth=0.7
        )
first_panel, _ = panels[0]
first_panel.set_ylim(bottom=0)
figure.legend(*first_panel.get_legend_handles_labels(), loc="outside lower center", ncols=4)
save_figure(figure, job)
