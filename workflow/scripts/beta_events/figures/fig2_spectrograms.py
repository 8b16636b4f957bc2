"""Events in single trials."""

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.report.style import BLACK, letter_panels, new_figure, save_figure
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.params import BetaBand, Conditions

job = current_job()
table = job.table("mean_spectrogram")
example = job.bundle("example")
band = job.settings(BetaBand).band
mean = table.pivot(index="freq_hz", columns="time_s", values="power_fom")
figure = new_figure(4.6)
left, right = figure.subfigures(1, 2, wspace=0.06, squeeze=False).flat

panel = left.subplots()
image = panel.pcolormesh(mean.columns, mean.index, mean, cmap="magma", vmin=0, rasterized=True)
for edge_hz in band:
    panel.axhline(edge_hz, color="white", linestyle="--", linewidth=0.8)
averaged = "trials"
if example["only_label0"]:
    label0_name = labels.condition_names(job.settings(Conditions))[1]
    averaged = f"{label0_name.lower()} trials"
panel.set(xlabel=labels.TIME_LABEL, ylabel="Frequency (Hz)")
panel.set_title(f"{table['recording'].iloc[0]}: mean of {example['n_averaged']} {averaged}")
left.colorbar(image, location="bottom", label=labels.POWER_LABEL, pad=0.02, aspect=30)

numbers = example["trial_numbers"]
power_fom = example["band_fom"]
events = example["events"]
strips = right.subplots(len(numbers), sharex=True, squeeze=False)[:, 0]
top_fom = np.percentile(power_fom, 99.5)
for strip, number, trial in zip(strips, numbers, power_fom, strict=True):
    image = strip.pcolormesh(
        mean.columns,
        example["band_freqs_hz"],
        trial,
        cmap="magma",
        vmin=0,
        vmax=top_fom,
        rasterized=True,
    )
    in_trial = events[events["trial"] == number]
    strip.plot(
        in_trial["time_s"], in_trial["freq_hz"], "P", color="white", mec=BLACK, mew=0.5, ms=5
    )
    strip.set_yticks(np.round(np.interp([0.2, 0.8], [0, 1], band)))
    strip.tick_params(bottom=strip is strips[-1], labelsize=6)
    strip.text(1.01, 0.5, number, va="center", fontsize=6, transform=strip.transAxes)
strips[0].set_title("Single trials")
strips[-1].set_xlabel(labels.TIME_LABEL)
strips[len(strips) // 2].set_ylabel("Frequency (Hz)")
strips[len(strips) // 2].yaxis.label.set_in_layout(False)
right.colorbar(
    image, ax=strips, location="bottom", label=labels.POWER_LABEL, pad=0.02, aspect=30, extend="max"
)
letter_panels([panel, strips[0]])
save_figure(figure, job)
