"""Imagery against movement."""

from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.report.statistics import format_p

job = current_job()
table, statistics = job.table("ratios"), job.bundle("ratios")["statistics"].set_index("name")
if table.empty:
    style.stop_with_empty_figure(
        "No electrode has both imagery and a significant change in movement", job
    )
bands = table["band"].unique()
figure, panels = style.panel_grid(1, 2, 3.0, sharey=True)
for panel, column, title in zip(
    panels.flat, ("ratio", "ratio_of_rest"), ("As in the paper", "In units of rest"), strict=True
):
    wide = table.pivot(index=["subject", "trial_type", "electrode"], columns="band", values=column)[
        bands
    ]
    panel.plot(range(len(bands)), wide.to_numpy().T, "o-", color=style.LIGHT_GREY, lw=0.4, ms=2)
    for position, band in enumerate(bands):
        mean = statistics.loc[f"{column}.{band}.geometric_mean"]
        x = position + (0.15 if position else -0.15)
        panel.plot([x, x], [mean["ci_low"], mean["ci_high"]], color=style.BLACK)
        panel.plot(x, mean["value"], "D", color=style.BLACK)
        panel.text(
            x + (0.05 if position else -0.05),
            mean["value"],
            f"{mean['value']:.2f}",
            ha="left" if position else "right",
            va="center",
        )
    for level in (0, 1):
        panel.axhline(level, color=style.GREY, linestyle="--", linewidth=0.6)
    panel.set_xticks(
        range(len(bands)),
        [f"{band}\n{(wide[band] <= 0).sum()} of {len(wide)} not positive" for band in bands],
    )
    units, test = ("electrodes", "Ratios") if column == "ratio" else ("subjects", "Slopes")
    if (name := f"ratio.high_over_low.{units}") in statistics.index:
        title += f"\n{test} compared over {units}: {format_p(statistics['p'][name])}"
    panel.set(title=title, xlim=(-0.5, len(bands) - 0.5))
panels[0, 0].set_ylabel("Imagery's change / movement's")
style.save_figure(figure, job)
