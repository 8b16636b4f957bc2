"""Gather the claims of a sweep's variants."""

from pathlib import Path

import pandas as pd

from rhythmlab.io.results import TableSpec, read_table
from rhythmlab.job import current_job
from rhythmlab.report.ledger import CLAIMS
from rhythmlab.report.statistics import in_words


def _outcomes(claims_path: Path) -> pd.DataFrame:
    """No paper has claims on a lab's own experiment, so its statistics stand in for them."""
    claims = read_table(claims_path)
    if len(claims):
        return claims
    statistics = read_table(claims_path.with_name("statistics.tsv"))
    return statistics.assign(
        id=statistics["name"],
        claim=statistics["description"],
        obtained=[in_words(row, "{}", 3) for row in statistics.to_dict("records")],
        verdict="",
    )


job = current_job()
variants = job.details["variants"]
frames = []
for number, variant in enumerate(variants, start=1):
    (path,) = {path for path in job.inputs if str(path) == variant["claims"]}
    settings = {f"params.{key}": value for key, value in variant["settings"].items()}
    about = {"variant": number, "is_main": variant["is_main"], **settings}
    frames.append(_outcomes(path).assign(**about))
kept = ("id", "claim", "value", "ci_low", "ci_high", "obtained", "verdict")
columns = {
    "variant": "Its number in the grid",
    "is_main": "Whether these are the dataset's own settings",
    **dict.fromkeys(settings, "The setting's value"),
    **{name: CLAIMS.columns[name] for name in kept},
}
spec = TableSpec(
    "sweep",
    "Each claim, or else each statistic, under each combination of the swept settings.",
    columns,
)
job.save_table(spec, pd.concat(frames))
