"""Trial selection."""

from itertools import cycle, product

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.params import Conditions

_LEFT_OUT_COLORS = (
    style.LIGHT_GREY,
    style.ORANGE,
    style.GREEN,
    style.PURPLE,
    style.SKY,
    style.GREY,
)
_MOST_NAMES = 40


def _fates(panel: Axes, table: pd.DataFrame, names: list[str]) -> None:
    """A bar for each recording: its kept trials by condition, and the others by reason."""
    kept_names = {1: f"kept: {names[0].lower()}", 0: f"kept: {names[1].lower()}"}
    fate = table["reason"].mask(table["kept"], table["label"].map(kept_names).fillna("kept"))
    counts = pd.crosstab(table["recording"], fate).loc[table["recording"].unique()]

    # By fate, its hatching and colour.
    looks = {
        kept_names[1]: ("", labels.CONDITION_COLORS[0]),
        kept_names[0]: ("", labels.CONDITION_COLORS[1]),
        "kept": ("", style.BLACK),
    }
    reasons = table["reason"][~table["kept"]].value_counts().index
    plain_then_hatched = cycle(product(("", "////"), _LEFT_OUT_COLORS))
    looks |= dict(zip(reasons, plain_then_hatched, strict=False))

    positions = np.arange(len(counts))
    bottom = np.zeros(len(counts))
    for name, (hatch, color) in looks.items():
        if name in counts:
            panel.bar(positions, counts[name], bottom=bottom, color=color, hatch=hatch, label=name)
            bottom += counts[name].to_numpy()
    if len(counts) <= _MOST_NAMES:
        panel.set_xticks(positions, counts.index, rotation=45, ha="right", rotation_mode="anchor")
    panel.set(xlabel="Recording", ylabel="Trials")
    panel.legend(loc="upper left", bbox_to_anchor=(1, 1), reverse=True)


def _psychometric(panel: Axes, table: pd.DataFrame) -> None:
    for _, session in table.sort_values("amplitude").groupby("recording"):
        panel.plot(
            session["amplitude"], 100 * session["fitted_detection"], color=style.GREY, lw=0.7
        )
    panel.axhline(80, color=style.BLACK, linestyle="--", linewidth=0.7, label="Strong stimuli")
    panel.set(xlabel="Stimulus amplitude (a.u.)", ylabel="Fitted detection (%)", ylim=(0, 100))
    panel.legend(loc="lower right")


def _amplitudes(panel: Axes, kept: pd.DataFrame, names: list[str]) -> None:
    for label, name, color, line in zip(
        (1, 0), names, labels.CONDITION_COLORS, ("-", "--"), strict=True
    ):
        panel.ecdf(
            kept["amplitude"][kept["label"] == label], color=color, linestyle=line, label=name
        )
    panel.set(xlabel="Stimulus amplitude (a.u.)", ylabel="Cumulative share of kept trials")
    panel.legend(loc="lower right")


job = current_job()
table = job.table("selection")
names = labels.condition_names(job.settings(Conditions))
has_psychometric_fit = table["fitted_detection"].notna().any()
figure = style.new_figure(4.8 if has_psychometric_fit else 2.6)
if has_psychometric_fit:
    upper, lower = figure.subfigures(2, 1, height_ratios=[2.6, 2.2], squeeze=False).flat
    panels = [upper.subplots(), *lower.subplots(1, 2)]
    _psychometric(panels[1], table)
    _amplitudes(panels[2], table[table["kept"]], names)
    style.letter_panels(panels)
else:
    panels = [figure.subplots()]
_fates(panels[0], table, names)
style.save_figure(figure, job)
