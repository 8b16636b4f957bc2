"""Band power around the cue."""

from rhythmlab.job import current_job
from rhythmlab.report.plots import line_with_band, mean_with_sem
from rhythmlab.report.style import GREY, PALETTE, panel_grid, save_figure, stop_with_empty_figure
from rhythmlab.studies.ecog_activation.params import CONDITIONS, FEEDBACK, Bands, Epochs

_MOST_CUES = 4

job = current_job()
table = job.table("time_courses")
table = table[table["condition"] != FEEDBACK]
activation = job.table("activation")
activation = activation[activation["condition"] != FEEDBACK]
if table.empty or activation.empty:
    stop_with_empty_figure("No movement or imagery run", job)
# One electrode serves both conditions, so that their curves can be compared.
keys = ["subject", "trial_type", "band"]
means = activation.groupby([*keys, "electrode"], as_index=False)["activation"].mean().dropna()
strongest = means["activation"].abs().groupby([means[key] for key in keys]).idxmax()
table = table.merge(means.loc[strongest])

bands = job.settings(Bands).bands
cues = sorted(table["trial_type"].unique())[:_MOST_CUES]
figure, panels = panel_grid(
    len(bands), len(cues), 0.7 + 1.7 * len(bands), sharex=True, sharey="row"
)
is_one_subject = table["subject"].nunique() == 1
for row, (band, (low_hz, high_hz)) in zip(panels, bands.items(), strict=True):
    for panel, cue in zip(row, cues, strict=True):
        courses = table[(table["band"] == band) & (table["trial_type"] == cue)]
        panel.axvspan(*job.settings(Epochs).window_s, color="0.94", linewidth=0, zorder=0)
        panel.axhline(0, color=GREY, linewidth=0.5)
        panel.axvline(0, color=GREY, linewidth=0.7, linestyle="--")
        for condition, lines in courses.groupby("condition", sort=False):
            color = PALETTE[CONDITIONS.index(condition)]
            if is_one_subject:
                change_db, sem_db = lines["change_db"], lines["sem_db"]
                low_db, high_db = change_db - sem_db, change_db + sem_db
                line_with_band(
                    panel, lines["time_s"], change_db, low_db, high_db, color, label=condition
                )
            else:
                mean_with_sem(panel, lines, "time_s", "change_db", color, label=condition)
        where = f" at {courses['electrode'].iloc[0]}" if is_one_subject and len(courses) else ""
        panel.set(
            title=f"{cue}, {low_hz:g}–{high_hz:g} Hz{where}",
            xlim=(table["time_s"].min(), table["time_s"].max()),
        )
    row[0].set_ylabel("Power against rest (dB)")
for panel in panels[-1]:
    panel.set_xlabel("Time from the cue (s)")
figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
save_figure(figure, job)
