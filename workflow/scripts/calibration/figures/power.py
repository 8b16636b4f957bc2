"""The chance of finding each study's main effect, by its size and the experiment's."""

import textwrap

from rhythmlab.io.results import read_table
from rhythmlab.job import current_job
from rhythmlab.report.style import GREY, PALETTE, panel_grid, save_figure

job = current_job()
studies = read_table(job.inputs[0]).groupby("study", sort=False)
figure, panels = panel_grid(len(studies), 1, 1.6 * len(studies))
for panel, (study, points) in zip(panels.flat, studies, strict=True):
    about = points.iloc[0]
    for color, (size, curve) in zip(PALETTE, points.groupby("size"), strict=False):
        label = f"{size} {about['size_name']}"
        panel.plot(curve["effect"], 100 * curve["rate"], "o-", color=color, label=label)
        ends = 100 * curve["ci_low"], 100 * curve["ci_high"]
        panel.fill_between(curve["effect"], *ends, color=color, alpha=0.2, linewidth=0)
    panel.axhline(80, color=GREY, linestyle=":", linewidth=0.8)
    panel.set(xlabel=about["effect_name"], ylabel="Power (%)", ylim=(0, 103))
    panel.set_title(f"{study}. {about['test']}", loc="left")
    model = textwrap.fill(about["model"], 36)
    panel.legend(title=model, loc="center left", bbox_to_anchor=(1.02, 0.5), alignment="left")
save_figure(figure, job, source="Calibration")
