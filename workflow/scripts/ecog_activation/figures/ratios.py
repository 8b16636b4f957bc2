"""Imagery against movement."""

from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.report.statistics import format_p

# The column that is drawn, its title, what is compared between the bands, and over what.
_PANELS = (
    ("ratio", "As in the paper", "Ratios", "electrodes"),
    ("ratio_of_rest", "In units of rest", "Slopes", "subjects"),
)

job = current_job()
table = job.table("ratios")
statistics = job.bundle("ratios")["statistics"].set_index("name")
if table.empty:
    style.stop_with_empty_figure(
        "No electrode has both imagery and a significant change in movement", job
    )
bands = table["band"].unique()
figure, panels = style.panel_grid(1, 2, 3.0, sharey=True)
for panel, (column, title, test, units) in zip(panels.flat, _PANELS, strict=True):
    sites = table.pivot(index=["subject", "trial_type", "electrode"], columns="band", values=column)
    sites = sites[bands]
    panel.plot(range(len(bands)), sites.to_numpy().T, "o-", color=style.LIGHT_GREY, lw=0.4, ms=2)
    for position, band in enumerate(bands):
        mean = statistics.loc[f"{column}.{band}.geometric_mean"]
        # The means stand clear of the lines: left of the first band, and right of the others.
        side = -1 if position == 0 else 1
        x = position + 0.15 * side
        panel.plot([x, x], [mean["ci_low"], mean["ci_high"]], color=style.BLACK)
        panel.plot(x, mean["value"], "D", color=style.BLACK)
        align = "right" if position == 0 else "left"
        panel.text(x + 0.05 * side, mean["value"], f"{mean['value']:.2f}", ha=align, va="center")
    for level in (0, 1):
        panel.axhline(level, color=style.GREY, linestyle="--", linewidth=0.6)
    labels = [f"{band}\n{(sites[band] <= 0).sum()} of {len(sites)} not positive" for band in bands]
    panel.set_xticks(range(len(bands)), labels)
    name = f"ratio.high_over_low.{units}"
    if name in statistics.index:
        title += f"\n{test} compared over {units}: {format_p(statistics['p'][name])}"
    panel.set(title=title, xlim=(-0.5, len(bands) - 0.5))
panels[0, 0].set_ylabel("Imagery's change / movement's")
style.save_figure(figure, job)
