"""The best criterion on the number of events, and the timing of a single one."""

from rhythmlab.job import current_job
from rhythmlab.report.statistics import rows_by_name
from rhythmlab.report.style import BLACK, GREY, panel_grid, save_figure, stop_with_empty_figure
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.panels.conditions import by_condition, paired_means
from rhythmlab.studies.beta_events.params import Conditions

_MOST_SHOWN = 6

job = current_job()
table = job.table("event_numbers")
names = labels.condition_names(job.settings(Conditions))
if table.empty:
    stop_with_empty_figure("No recording has trials of both conditions", job)
statistics = rows_by_name(job.bundle("event_number")["statistics"])
shown = table[table["n_events"] <= _MOST_SHOWN]

figure, ((shares, best), (single, effects)) = panel_grid(2, 2, 4.4)
by_condition(shares, shown, "n_events", "share", names, marker="o")
shares.set(xlabel="Events in a trial", ylabel="Probability", ylim=(0, None))
shares.legend()

is_best = shown["is_best"] & (shown["separation"] > 0)
percent = 100 * is_best.groupby(shown["n_events"]).mean()[1:]  # "0 or more" is no criterion
best.bar(percent.index, percent, color=GREY)
best.set(
    xlabel="Criterion (events or more)",
    ylabel="Subjects for whom it is best (%)",
    xticks=percent.index,
)

paired_means(single, job.table("single_event_timing"), "single_time_s", names, statistics)

effect_sizes = [row["value"] for name, row in statistics.items() if name.startswith("trials_with_")]
effects.bar(range(len(effect_sizes)), effect_sizes, color=GREY)
effects.axhline(0, color=BLACK, linewidth=0.6)
effects.set(
    xlabel="Events in a trial",
    ylabel=f"Cohen's d, {names[1]} less {names[0]}",
    xticks=range(len(effect_sizes)),
)
save_figure(figure, job)
