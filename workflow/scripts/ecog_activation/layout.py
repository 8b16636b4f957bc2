"""List the subjects, their trials and their electrodes, and place those for drawing."""

from rhythmlab.arrays import Array
from rhythmlab.io.results import stack, stacked
from rhythmlab.job import current_job
from rhythmlab.studies.ecog_activation.group import layout, pooling
from rhythmlab.studies.ecog_activation.group.placing import (
    freesurfer_of,
    place_electrodes,
    views_of,
)
from rhythmlab.studies.ecog_activation.params import Shown

job = current_job()
sheet = pooling.design(job.table("recordings"))
shown = list(job.settings(Shown).map_subjects or sheet["subject"].unique()[: layout.MOST_SHOWN])
tables = []
drawn_on: dict[str, str] = {}
views: dict[str, Array] = {}
for subject, runs in sheet.groupby("subject", sort=False)["recording"]:
    analyses = [job.analyses[run] for run in runs]
    table, drawn_on[subject] = place_electrodes(subject, analyses)
    tables.append(table)
    if subject in shown:
        views |= views_of(subject, table, drawn_on[subject], freesurfer_of(analyses))

electrodes = stack(tables)
job.save_table(layout.ELECTRODES, electrodes)
job.save_table(layout.TRIALS, stacked(job.analyses, "trials"))
job.save_table(*layout.subjects_table(sheet, electrodes, drawn_on))
job.save_bundle(electrodes=electrodes, drawn_on={name: drawn_on[name] for name in shown}, **views)
