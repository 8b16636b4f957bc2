"""From raw channels to the analysed signals."""

from rhythmlab.job import current_job
from rhythmlab.report.style import BLACK, BLUE, LIGHT_GREY, ORANGE, panel_grid, save_figure
from rhythmlab.units import shown_scale, shown_unit

job = current_job()
example = job.bundle("example")
about = example["about"]
wide = example["wide"]
slow = example["slow"]
figure, panels = panel_grid(3, 2, 4.8, sharex=True)
thin = {"linewidth": 0.4, "rasterized": True}
# For each signal: its role, its columns before and after subsampling, and its title.
stages = (("emg", "rectified", "envelope", "EMG envelope"), ("lfp", "lfp", "lfp", "LFP"))
for (raw, middle, final), (role, before, after, title) in zip(panels.T, stages, strict=True):
    scale = shown_scale(about[f"{role}_unit"])
    unit = shown_unit(about[f"{role}_unit"])
    for number, (name, color) in enumerate(zip(about[role], (BLUE, ORANGE), strict=False)):
        raw.plot(
            wide["time_s"], scale * wide[f"raw_{role}{number}"], color=color, label=name, **thin
        )
    raw.margins(y=0.18)
    for line in raw.legend(ncols=2, loc="upper right", borderaxespad=0).get_lines():
        line.set_linewidth(1.2)
    raw.set_title(f"{example['recording']}: {role.upper()} at {about['raw_sfreq']:g} Hz")
    middle.plot(wide["time_s"], scale * wide[role], color=BLACK, **thin)
    filtered = role == "emg" and not wide["emg"].equals(wide["rectified"])
    middle.set_title(" − ".join(about[role]) + (", before rectifying" if filtered else ""))
    final.plot(wide["time_s"], scale * wide[before], color=LIGHT_GREY, **thin)
    final.plot(slow["time_s"], scale * slow[after], color=BLACK)
    final.set(title=f"{title} at {about['sfreq']:.5g} Hz", xlabel="Time (s)")
    for panel in (raw, middle, final):
        panel.set_ylabel(f"{role.upper()} ({unit})")
        panel.margins(x=0)
save_figure(figure, job)
