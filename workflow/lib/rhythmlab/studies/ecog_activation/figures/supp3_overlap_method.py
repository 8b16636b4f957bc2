import numpy as np

from rhythmlab.job import Job
from rhythmlab.report.statistics import format_p
from rhythmlab.report.style import (
    BLACK,
    GREEN,
    GREY,
    LIGHT_GREY,
    PURPLE,
    log_axis,
    panel_grid,
    save_figure,
)
from rhythmlab.studies.ecog_activation.figures.canvas import Canvas, empty_figure


def run(job: Job) -> None:
    saved = job.bundle("overlaps")
    if "example" not in saved:
        save_figure(empty_figure("No subject has two maps to overlap"), job)
        return
    row, maps, canvas = (
        saved["example"].iloc[0],
        saved["example_maps"].set_index("electrode"),
        Canvas(job),
    )
    figure, (upper, (bars, null)) = panel_grid(2, 2, 4.6)
    numbers = np.arange(1, len(maps) + 1)
    for panel, side, shift, color in zip(
        upper, ("first", "second"), (-0.2, 0.2), (GREEN, PURPLE), strict=True
    ):
        canvas.draw(panel, row["subject"], maps[side])
        panel.set_title(f"{row['subject']}: {row[side]}, {row['band']}")
        bars.bar(numbers + shift, maps[side], 0.4, color=color, label=row[side])
    bars.axhline(0, color=GREY, linewidth=0.5)
    bars.set(xlabel="Electrode number", ylabel="Activation (signed r²)")
    bars.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1), columnspacing=1)

    null.stairs(
        np.maximum(saved["null_counts"], 0.5),
        saved["null_edges"],
        baseline=0.5,
        fill=True,
        color=LIGHT_GREY,
    )
    null.axvline(row["dot_product"], color=BLACK)
    log_axis(null.yaxis)
    null.set(xlabel="Dot product", ylabel="Reshuffles", ylim=(0.5, None))
    null.set_title(
        f"z = {row['z']:.2f}, reshuffled {format_p(row['p_reshuffle'])}\nsmooth surrogates "
        f"{format_p(row['p_smooth'])}",
        size=7,
    )
    save_figure(figure, job)
