"""Ocular correction."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.job import current_job
from rhythmlab.report.plots import paired_dots
from rhythmlab.report.style import BLACK, BLUE, GREY, ORANGE, panel_grid, save_figure, say_empty
from rhythmlab.units import shown_scale, shown_unit

_PREFERRED = ("Fp1", "Fp2", "F7", "F8", "Fz", "Cz", "Pz", "O1")


class _Line(NamedTuple):
    values: pd.Series
    color: str
    label: str


def _traces(panel: Axes, excerpt: pd.DataFrame, unit: str, corrected: bool) -> None:
    """The EOG and some electrodes, one below another, with a scale bar."""

    def names(kind: str) -> list[str]:
        return [column.split(" ", 1)[1] for column in excerpt if column.startswith(f"{kind} ")]

    times_s = excerpt["time_s"]
    traces = excerpt * shown_scale(unit)
    shown = [name for name in _PREFERRED if name in names("after")] or names("after")[:8]
    by_channel = {name: [_Line(traces[f"eog {name}"], GREY, "")] for name in names("eog")}
    for name in shown:
        if corrected:
            by_channel[name] = [
                _Line(traces[f"before {name}"], ORANGE, "Before"),
                _Line(traces[f"after {name}"], BLUE, "After"),
            ]
        else:
            by_channel[name] = [_Line(traces[f"after {name}"], BLACK, "After")]

    level = 0.0
    ticks = []
    for name, lines in by_channel.items():  # each channel gets the room that it needs
        level -= max(line.values.max() for line in lines)
        ticks.append(level)
        for line in lines:
            label = line.label if name == shown[0] else ""  # once in the legend
            panel.plot(times_s, line.values + level, color=line.color, lw=0.6, label=label)
        level += min(line.values.min() for line in lines)

    bar = 10 ** np.floor(np.log10(-level / 6))
    end_s = times_s.iloc[-1]
    panel.plot([end_s + 0.15] * 2, [level, level + bar], color=BLACK, clip_on=False)
    panel.text(end_s + 0.25, level + bar / 2, f"{bar:g} {shown_unit(unit)}", va="center")
    panel.set_yticks(ticks, list(by_channel))
    panel.set(xlabel="Time (s)", xlim=(times_s.iloc[0], end_s), ylim=(1.01 * level, -0.06 * level))
    if corrected:
        panel.legend(ncols=2, loc="upper right", borderaxespad=0)


job = current_job()
example = job.bundle("example")
figure, panels = panel_grid(1, 2, 4.0, width_ratios=[4, 1])
_traces(panels[0, 0], example["excerpt"], example["unit"], example["correction"] == "applied")
panels[0, 0].set_title(f"{example['recording']}, correction {example['correction']}")
excess = job.table("quality")[["ocular_excess_before", "ocular_excess_after"]].dropna()
if excess.empty:
    say_empty(panels[0, 1], "No eye\nmovements\nto correct")
else:
    paired_dots(panels[0, 1], excess.to_numpy(), ["Before", "After"], [ORANGE, BLUE])
    panels[0, 1].set(ylabel="Amplitude added by the eyes / quiet amplitude", ylim=(0, None))
save_figure(figure, job)
