"""Every pair's coherence and phase-lag index."""

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.report.channel_maps import name_channels
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.report.words import words
from rhythmlab.studies.eeg_coherence.recording.coherence import SHORTENED

_MOST_BANDS = 5

job = current_job()
table = job.table("coherence")
places = job.bundle("collect")["places"].drop_duplicates("channel")
# From left to right, and within each third of the head from front to back.
side = np.sign(places["x"].where(places["x"].abs() > 0.05, 0))
ordered = places.assign(side=side).sort_values(
    ["side", "y"], ascending=[True, False], kind="stable"
)
channels = ordered["channel"].tolist()
bands = list(table.groupby("band", sort=False))[:_MOST_BANDS]
figure, panels = panel_grid(len(bands), 2, 2.9 * len(bands))
for row, (band, in_band) in zip(panels, bands, strict=True):
    for panel, measure in zip(row, SHORTENED, strict=True):
        means = in_band.groupby(["first", "second"])[measure].mean()
        # Each pair is listed one way round, so the transpose fills in the other half.
        half = means.unstack().reindex(index=channels, columns=channels)
        image = panel.imshow(half.fillna(half.T), vmin=0, interpolation="nearest")
        figure.colorbar(image, ax=panel, label=words(measure), shrink=0.8)
        panel.set_title(words(band))
        for axis in (panel.xaxis, panel.yaxis):
            name_channels(axis, channels)
save_figure(figure, job)
