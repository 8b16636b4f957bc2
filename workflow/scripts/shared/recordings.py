"""The sample sheet as a table, without its paths."""

import pandas as pd

from rhythmlab.io.results import TableSpec
from rhythmlab.io.tables.sheet import DESIGN_COLUMNS
from rhythmlab.job import current_job

job = current_job()
sheet = pd.DataFrame(job.details["rows"]).rename(columns={"data": "sheet_data"})
sheet = sheet.assign(**{column: "" for column in DESIGN_COLUMNS if column not in sheet})
columns = {"recording": "The recording's id"}
for column in (*DESIGN_COLUMNS, *sheet.columns):
    columns.setdefault(column, "As in the sample sheet")
job.save_table(TableSpec("recordings", "The sample sheet, without its paths.", columns), sheet)
