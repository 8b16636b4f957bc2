"""Gather the claims of a sweep's variants."""

import pandas as pd

from rhythmlab.io.results import TableSpec, read_table
from rhythmlab.job import current_job
from rhythmlab.report.ledger import CLAIMS

job = current_job()
variants = job.details["variants"]
frames = []
for number, variant in enumerate(variants, start=1):
    (path,) = {path for path in job.inputs if str(path) == variant["claims"]}
    settings = {f"params.{key}": value for key, value in variant["settings"].items()}
    about = {"variant": number, "is_main": variant["is_main"], **settings}
    frames.append(read_table(path).assign(**about))
kept = ("id", "claim", "value", "ci_low", "ci_high", "obtained", "verdict")
columns = {
    "variant": "Its number in the grid",
    "is_main": "Whether these are the dataset's own settings",
    **dict.fromkeys(settings, "The setting's value"),
    **{name: CLAIMS.columns[name] for name in kept},
}
spec = TableSpec("sweep", "Each claim under each combination of the swept settings.", columns)
job.save_table(spec, pd.concat(frames))
