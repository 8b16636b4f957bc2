"""Phase-amplitude coupling."""

from rhythmlab.job import current_job
from rhythmlab.report.statistics import rows_by_name
from rhythmlab.report.style import BLACK, GREY, LIGHT_GREY, panel_grid, save_figure, say_empty
from rhythmlab.studies.phase_coding.panels import phase_panels
from rhythmlab.studies.phase_coding.params import Frequencies

job = current_job()
figure, panels = panel_grid(1, 3, 2.6, width_ratios=[1.4, 1.4, 1])
phases, power, tests = panels[0]
statistics = rows_by_name(job.bundle("coupling")["statistics"])
freqs = job.settings(Frequencies)
histogram = job.table("coupling_phases").query("distance == 'near'")
profile = job.table("coupling_profile").query("distance == 'near'")
phase_panels.histogram(
    phases,
    histogram,
    statistics.get("coupling.near.phase_rad"),
    f"{freqs.slow_hz:g} Hz phase of the peak",
)
phase_panels.profile(power, profile, freqs.slow_hz, f"{freqs.fast_hz:g} Hz power")
phase_panels.depth_title(power, statistics.get("coupling.near.modulation_percent"))
if profile.empty:
    say_empty(tests, "No pair")
else:
    shares = [
        statistics[f"coupling.near.{test}_percent"]["value"] for test in ("samples", "trials")
    ]
    bars = tests.bar(["Samples\npermuted", "Trials\nshuffled"], shares, color=[LIGHT_GREY, GREY])
    tests.bar_label(bars, fmt="%.0f")
    tests.axhline(5, color=BLACK, linestyle="--", linewidth=0.7)
    tests.set(ylabel="Coupled pairs (%)", ylim=(0, 108))
save_figure(figure, job)
