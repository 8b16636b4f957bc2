"""List what the screening left out of each recording, and what the preparation did to it."""

import pandas as pd

from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.preparation import tables as preparation
from rhythmlab.preparation.first_look import listed_findings
from rhythmlab.screening import tables as screened

job = current_job()
exclusions = []
summaries = []
preparations = []
for name, screening in job.screenings.items():
    rows = screened.exclusion_rows(screening, listed_findings(screening))
    exclusions.append(rows.assign(recording=name))
    summaries.append(screened.summary_row(screening) | {"recording": name})
    preparations.append(preparation.preparation_row(screening) | {"recording": name})

aside = pd.DataFrame(job.details["set_aside"].items(), columns=["recording", "reason"])
table = stack([rows for rows in (aside, *exclusions) if len(rows)] or exclusions)
job.save_table(screened.EXCLUSIONS, table.reindex(columns=list(screened.EXCLUSIONS.columns)))
job.save_table(screened.SCREENING, pd.DataFrame(summaries))
job.save_table(preparation.PREPARATION, pd.DataFrame(preparations))
job.save_table(preparation.COMPONENTS, preparation.ica_rows(job.screenings, "components"))
job.save_table(
    preparation.COMPONENT_WEIGHTS, preparation.ica_rows(job.screenings, "component_weights")
)
screened.warn_of_shared_samples(job.screenings)
job.save_bundle()
