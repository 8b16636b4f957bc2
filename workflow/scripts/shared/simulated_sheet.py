"""A sample sheet of the simulated files, to use as a model or with `recordings:`."""

import pandas as pd

from rhythmlab.io.formats.writers import write_tsv
from rhythmlab.job import current_job

job = current_job()
write_tsv(job.outputs[0], pd.DataFrame(job.details["rows"]))
