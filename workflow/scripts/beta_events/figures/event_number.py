"""The best criterion on the number of events, and the timing of a single one."""

from rhythmlab.job import current_job
from rhythmlab.report.statistics import rows_by_name
from rhythmlab.report.style import BLACK, GREY, panel_grid, save_figure, stop_with_empty_figure
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.panels.conditions import by_condition, paired_means
from rhythmlab.studies.beta_events.params import Conditions

_MOST_SHOWN = 6

job = current_job()
table, names = job.table("event_numbers"), labels.condition_names(job.settings(Conditions))
if table.empty:
    stop_with_empty_figure("No recording has trials of both conditions", job)
statistics, shown = (
    rows_by_name(job.bundle("event_number")["statistics"]),
    table[table["n_events"] <= _MOST_SHOWN],
)

figure, ((shares, best), (single, effects)) = panel_grid(2, 2, 4.4)
by_condition(shares, shown, "n_events", "share", names, marker="o")
shares.set(xlabel="Events in a trial", ylabel="Probability", ylim=(0, None))
shares.legend()

percent = 100 * (shown["is_best"] & (shown["separation"] > 0)).groupby(shown["n_events"]).mean()[1:]
best.bar(percent.index, percent, color=GREY)
best.set(
    xlabel="Criterion (events or more)",
    ylabel="Subjects for whom it is best (%)",
    xticks=percent.index,
)

paired_means(single, job.table("single_event_timing"), "single_time_s", names, statistics)

sizes = [own["value"] for name, own in statistics.items() if name.startswith("trials_with_")]
effects.bar(range(len(sizes)), sizes, color=GREY)
effects.axhline(0, color=BLACK, linewidth=0.6)
effects.set(
    xlabel="Events in a trial",
    ylabel=f"Cohen's d, {names[1]} less {names[0]}",
    xticks=range(len(sizes)),
)
save_figure(figure, job)
