"""A page for each recording of a dataset: its quality figure, warnings and exclusions."""

from rhythmlab.io.atomic import write_text
from rhythmlab.job import current_job
from rhythmlab.report.pages import Stored, template

_MOST_ROWS = 100

job = current_job()
(folder,) = job.outputs
stored = Stored(folder.parent)
recordings = stored.recordings(job.details["main_measures"])
tables = {
    name: dict(list(stored.table(name).groupby("recording")))
    for name in (job.details["quality_table"], "preparation", "exclusions")
}
about = {name: stored.about(name) for name in tables}
for number, recording in enumerate(recordings):
    name = recording["name"]
    shown = []
    for table, of_recording in tables.items():
        if name in of_recording:
            rows = of_recording[name].drop(columns="recording")
            rows = rows.loc[:, (rows.notna() & (rows != "")).any()]
            shown.append(
                about[table]
                | {"name": table, "n_rows": len(rows), "rows": rows[:_MOST_ROWS].to_dict("records")}
            )
    page = template("recording").render(
        dataset=job.dataset,
        data=job.data_kind,
        recording=recording,
        neighbours=[recordings[(number + step) % len(recordings)]["name"] for step in (-1, 1)],
        warnings=stored.warnings[name],
        size=stored.picture_size(f"quality/{name}"),
        tables=shown,
    )
    write_text(folder / f"{name}.html", page)
