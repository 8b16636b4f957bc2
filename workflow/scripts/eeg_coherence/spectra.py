"""Each recording's coherence bin by bin, and its quality."""

import pandas as pd

from rhythmlab.io.results import stacked
from rhythmlab.job import current_job
from rhythmlab.studies.eeg_coherence.group.spectra import QUALITY, SPECTRA, coherence_by_bin

job = current_job()
spectra = [
    coherence_by_bin(analysis).assign(recording=name) for name, analysis in job.analyses.items()
]
job.save_table(SPECTRA, pd.concat(spectra).dropna(subset="coherence"))
job.save_table(QUALITY, stacked(job.analyses, "quality"))
