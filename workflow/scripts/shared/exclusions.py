"""List all that the screening left out, and look for samples that two recordings share."""

import pandas as pd

from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.screening.tables import (
    EXCLUSIONS,
    SCREENING,
    exclusion_rows,
    summary_row,
    warn_of_shared_samples,
)

job = current_job()
aside = pd.DataFrame(job.details["set_aside"].items(), columns=["recording", "reason"])
rows = [exclusion_rows(own).assign(recording=name) for name, own in job.screenings.items()]
table = stack([frame for frame in (aside, *rows) if len(frame)] or rows)
job.save_table(EXCLUSIONS, table.reindex(columns=list(EXCLUSIONS.columns)))
summaries = [summary_row(own) | {"recording": name} for name, own in job.screenings.items()]
job.save_table(SCREENING, pd.DataFrame(summaries))
warn_of_shared_samples(job.screenings)
job.save_bundle()
