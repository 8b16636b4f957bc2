"""One recording's coherence, against the corrected level."""

from itertools import cycle

from rhythmlab.job import current_job
from rhythmlab.report.plots import line_with_band
from rhythmlab.report.style import PALETTE, save_figure
from rhythmlab.studies.emg_coherence.lab.panels.muscles import muscle_panels
from rhythmlab.studies.emg_coherence.params import Shown

job = current_job()
table, settings = job.table("coherence"), job.settings(Shown)
recording = settings.example or table["recording"].iloc[0]
table = table[table["recording"] == recording]
colors = dict(zip(table["condition"].unique(), cycle(PALETTE), strict=False))
figure, panels = muscle_panels(table, settings.coherence_band_hz, "Magnitude |C|")
for panel, rows in panels:
    for condition, own in rows.groupby("condition", sort=False):
        interval, color = (own["magnitude_ci_low"], own["magnitude_ci_high"]), colors[condition]
        line_with_band(
            panel,
            own["freq_hz"],
            own["magnitude"],
            *interval,
            color,
            label=f"{recording}: {condition}",
        )
        panel.plot(own["freq_hz"], own["corrected_level"], "--", color=color, linewidth=0.7)
panels[0][0].set_ylim(bottom=0)
figure.legend(*panels[0][0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
save_figure(figure, job)
