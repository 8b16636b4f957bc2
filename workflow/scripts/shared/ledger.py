"""Gather each dataset's claims into claims.tsv."""

import pandas as pd

from rhythmlab.io.results import DATA_COLUMN, TableSpec, read_table, write_table
from rhythmlab.job import current_job
from rhythmlab.report.ledger import CLAIMS

job = current_job()
tables = [read_table(path) for path in job.inputs if path.suffix == ".tsv"]
claims = pd.concat([table for table in tables if len(table)] or tables)
first = {name: CLAIMS.columns[name] for name in ("dataset", "study")}
columns = {**first, **DATA_COLUMN, **CLAIMS.columns}
write_table(job.outputs[0], claims, TableSpec("claims", CLAIMS.description, columns))
