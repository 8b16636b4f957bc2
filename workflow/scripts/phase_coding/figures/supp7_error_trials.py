"""Synchrony on error trials."""

from rhythmlab.job import current_job
from rhythmlab.report.statistics import format_p, rows_by_name
from rhythmlab.report.style import BLACK, ORANGE, panel_grid, save_figure, say_empty
from rhythmlab.studies.phase_coding.panels.phase_panels import profile
from rhythmlab.studies.phase_coding.params import Frequencies

job = current_job()
table = job.table("error_rate_modulation")
statistics = rows_by_name(job.bundle("error_trials")["statistics"])
figure, panels = panel_grid(1, 2, 2.7)
for panel, name, freq_hz in zip(
    panels.flat, ("fast", "slow"), job.settings(Frequencies).key_hz()[::-1], strict=True
):
    if table.empty:
        say_empty(panel, "No paired site has error trials")
        continue
    for trials, color in (("correct", BLACK), ("with_errors", ORANGE)):
        depth = statistics[f"errors.{name}.{trials}.modulation_percent"]["value"]
        label = f"{trials.replace('_', ' ').capitalize()}: {depth:.1f}%"
        bins = table[(table["trials"] == trials) & (table["freq_hz"] == freq_hz)]
        profile(panel, bins, freq_hz, "Firing rate", color, label)
    p = statistics[f"errors.{name}.modulation_loss"]["p"]
    panel.set_title(f"{freq_hz:g} Hz, {format_p(p)}")
    panel.legend(loc="lower center")
save_figure(figure, job)
