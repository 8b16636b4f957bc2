"""Coherence on the head."""

from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

from rhythmlab.job import current_job
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.report.words import words
from rhythmlab.studies.eeg_coherence.panels.scalp import Scalp

job = current_job()
scalp = Scalp(job.bundle("layout"))
coherence = job.table("coherence")
pairs = job.table("pairs")
means = coherence.groupby(["band", "pair"], sort=False)["coherence"].mean().dropna().reset_index()
means = means.merge(pairs, on="pair").sort_values("coherence")
bands = coherence["band"].unique()
classes = pairs["pair_class"].unique()
colors = ScalarMappable(Normalize(0, means["coherence"].max()), "viridis")
figure, panels = panel_grid(len(bands), len(classes), len(bands) * min(2.6, 6.6 / len(classes)))
for row, band in zip(panels, bands, strict=True):
    for panel, pair_class in zip(row, classes, strict=True):
        shown = means[(means["band"] == band) & (means["pair_class"] == pair_class)]
        scalp.pairs(panel, shown, colors.to_rgba(shown["coherence"].to_numpy()), 2)
        panel.set_title(words(pair_class), fontsize=7.5)
    row[0].set_ylabel(words(band), fontsize=8.5)
figure.colorbar(
    colors, ax=panels, label="Squared coherence", shrink=min(1, 1.3 / len(bands)), pad=0.02
)
save_figure(figure, job)
