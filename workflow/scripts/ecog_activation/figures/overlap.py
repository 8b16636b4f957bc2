"""Overlap of the maps."""

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.report import style

job = current_job()
table = job.table("overlap")
if table.empty:
    style.stop_with_empty_figure("No subject has two maps to overlap", job)
kinds, bands = list(table["kind"].unique()), list(table.groupby("band", sort=False))
figure, panels = style.panel_grid(1, len(bands), 3.2, sharey=True)
for panel, (band, own) in zip(panels.flat, bands, strict=True):
    by_kind = own.groupby("kind")["z"]
    x = own["kind"].map(kinds.index) + 0.5 * (
        (by_kind.cumcount() + 0.5) / by_kind.transform("size") - 0.5
    )
    level = np.select([own["p_smooth"] < 0.05, own["p_reshuffle"] < 0.05], [0, 1], 2)
    looks = {
        "p < 0.05 against smooth surrogates": style.BLUE,
        "only by reshuffling": style.SKY,
        "neither": "white",
    }
    for number, ((name, color), marker) in enumerate(zip(looks.items(), "oso", strict=True)):
        panel.plot(
            x[level == number],
            own["z"][level == number],
            marker,
            ms=4,
            mfc=color,
            mec=style.BLACK,
            mew=0.4,
            label=name,
        )
    panel.axhline(0, color=style.GREY, linewidth=0.5)
    panel.set_xticks(
        range(len(kinds)),
        [kind.replace("_", "\nand ").replace("cues", "two\nmovements") for kind in kinds],
        size=6.5,
    )
    panel.set(title=band, xlim=(-0.5, len(kinds) - 0.5))
panels[0, 0].set_ylabel("Overlap (z)")
figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
style.save_figure(figure, job)
