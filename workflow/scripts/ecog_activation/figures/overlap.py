"""Overlap of the maps."""

from rhythmlab.job import current_job
from rhythmlab.report import style

job = current_job()
table = job.table("overlap")
if table.empty:
    style.stop_with_empty_figure("No subject has two maps to overlap", job)
kinds = list(table["kind"].unique())
kind_labels = [kind.replace("_", "\nand ").replace("cues", "two\nmovements") for kind in kinds]
bands = list(table.groupby("band", sort=False))
figure, panels = style.panel_grid(1, len(bands), 3.2, sharey=True)
for panel, (band, pairs) in zip(panels.flat, bands, strict=True):
    # The pairs of one kind are spread evenly over half of its width.
    by_kind = pairs.groupby("kind")["z"]
    place_in_kind = (by_kind.cumcount() + 0.5) / by_kind.transform("size")
    x = pairs["kind"].map(kinds.index) + 0.5 * (place_in_kind - 0.5)
    by_surrogates = pairs["p_smooth"] < 0.05
    by_reshuffling = pairs["p_reshuffle"] < 0.05
    for label, is_shown, marker, color in (
        ("p < 0.05 against smooth surrogates", by_surrogates, "o", style.BLUE),
        ("only by reshuffling", by_reshuffling & ~by_surrogates, "s", style.SKY),
        ("neither", ~by_reshuffling & ~by_surrogates, "o", "white"),
    ):
        z = pairs["z"][is_shown]
        panel.plot(x[is_shown], z, marker, ms=4, mfc=color, mec=style.BLACK, mew=0.4, label=label)
    panel.axhline(0, color=style.GREY, linewidth=0.5)
    panel.set_xticks(range(len(kinds)), kind_labels, size=6.5)
    panel.set(title=band, xlim=(-0.5, len(kinds) - 0.5))
panels[0, 0].set_ylabel("Overlap (z)")
figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
style.save_figure(figure, job)
