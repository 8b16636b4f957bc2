"""How overlap is measured."""

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.report.statistics import format_p
from rhythmlab.studies.ecog_activation.panels.canvas import Canvas

job = current_job()
saved = job.bundle("overlaps")
if "example" not in saved:
    style.stop_with_empty_figure("No subject has two maps to overlap", job)
row = saved["example"].iloc[0]
maps = saved["example_maps"].set_index("electrode")
canvas = Canvas(job.bundle("layout"))
figure, (upper, lower) = style.panel_grid(2, 2, 4.6)
bars, null = lower
numbers = np.arange(1, len(maps) + 1)
for panel, side, shift, color in zip(
    upper, ("first", "second"), (-0.2, 0.2), (style.GREEN, style.PURPLE), strict=True
):
    canvas.draw(panel, row["subject"], maps[side])
    panel.set_title(f"{row['subject']}: {row[side]}, {row['band']}")
    bars.bar(numbers + shift, maps[side], 0.4, color=color, label=row[side])
bars.axhline(0, color=style.GREY, linewidth=0.5)
bars.set(xlabel="Electrode number", ylabel="Activation (signed r²)")
bars.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1), columnspacing=1)

counts = np.maximum(saved["null_counts"], 0.5)  # a logarithmic axis has no 0
null.stairs(counts, saved["null_edges"], baseline=0.5, fill=True, color=style.LIGHT_GREY)
null.axvline(row["dot_product"], color=style.BLACK)
style.log_axis(null.yaxis)
null.set(xlabel="Dot product", ylabel="Reshuffles", ylim=(0.5, None))
null.set_title(
    f"z = {row['z']:.2f}, reshuffled {format_p(row['p_reshuffle'])}\nsmooth surrogates "
    f"{format_p(row['p_smooth'])}",
    size=7,
)
style.save_figure(figure, job)
