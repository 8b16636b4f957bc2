"""Bursts in a few seconds of signal."""

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.report.style import BLACK, BLUE, GREY, ORANGE, panel_grid, save_figure
from rhythmlab.studies.beta_events.lab.params import Detection

job = current_job()
example, settings = job.bundle("example"), job.settings(Detection)
shown, about = example["excerpt"], example["about"]
times_s, over = shown["time_s"], shown.filter(like="level").to_numpy().T
figure, panels = panel_grid(2, 1, 3.4, sharex=True)
trace, power = panels.flat

is_voltage = about["unit"] == "V"
trace.plot(times_s, shown["signal"] * (1e6 if is_voltage else 1), color=BLACK, linewidth=0.5)
trace.fill_between(
    times_s,
    0,
    1,
    shown["is_above"],
    color=ORANGE,
    alpha=0.35,
    lw=0,
    transform=trace.get_xaxis_transform(),
)
trace.set(
    title=f"{example['recording']}: {about['shown']}",
    ylabel=f"Signal ({'µV' if is_voltage else about['unit']})",
)
if settings.detector == "envelope":
    power.plot(times_s, over[0] ** 0.5, color=BLUE)
    power.axhline(1, color=GREY, linestyle="--", linewidth=0.7)
    power.set(ylabel="Envelope / threshold", ylim=(0, None))
else:
    freqs_hz = [
        f for f in settings.frequencies() if settings.band[0] - 1e-9 <= f <= settings.band[1] + 1e-9
    ]
    image = power.pcolormesh(
        times_s, freqs_hz, over, vmin=0, vmax=max(2, np.quantile(over, 0.995)), rasterized=True
    )
    power.plot(times_s, shown["peak_hz"], "+", color="white", ms=6)
    power.set_ylabel("Frequency (Hz)")
    figure.colorbar(image, ax=power, label="Power / threshold", pad=0.01)
power.set(
    xlabel="Time (s), with the trials end to end" if about["is_trials"] else "Time (s)",
    xlim=(times_s.min(), times_s.max()),
)
save_figure(figure, job)
