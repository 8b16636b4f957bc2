"""Movement during imagery."""

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.report.plots import box_with_dots
from rhythmlab.studies.ecog_activation.params import CONDITIONS

job = current_job()
table = job.table("movement_check")
if table.empty:
    style.stop_with_empty_figure("No run has an EMG or a glove", job)
figure, panels = style.panel_grid(1, 2, 2.7, width_ratios=[1.7, 1])
epochs, summary = panels[0]

# The first subject's monitor, epoch by epoch.
levels = job.bundle("maps")["monitor"]
levels = levels[levels["subject"] == table["subject"].iloc[0]].reset_index(drop=True)
is_emg = levels["kind"].iloc[0] == "emg"
at_rest = levels["monitor"][levels["is_rest"]].mean()
values = levels["monitor"] / at_rest if is_emg else levels["monitor"] - at_rest
for is_rest, name, color, marker in (
    (False, "Cue", style.VERMILLION, "o"),
    (True, "Rest", style.GREY, "s"),
):
    epochs.plot(values[levels["is_rest"] == is_rest], marker, color=color, ms=2, label=name)
spans = levels.reset_index().groupby("condition", sort=False)["index"].agg(["min", "mean"])
for start in spans["min"][1:]:
    epochs.axvline(start - 0.5, color=style.GREY, linewidth=0.5)
epochs.set_xticks(spans["mean"], spans.index)
label = "EMG power / rest" if is_emg else "Glove position − rest (a.u.)"
epochs.set(title=levels["subject"].iloc[0], xlabel="Epochs", ylabel=label)
epochs.legend(loc="upper right")

present = [name for name in CONDITIONS if (table["condition"] == name).any()]
for position, name in enumerate(present):
    box_with_dots(summary, position, table["r_squared"][table["condition"] == name], style.BLACK)
summary.set_xticks(np.arange(len(present)), present)
summary.set(ylabel="r² with the cue", ylim=(-0.03, 1.03), xlim=(-0.5, len(present) - 0.4))
style.save_figure(figure, job)
