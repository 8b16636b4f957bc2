"""Average the bins into bands, and gather the recordings into tables."""

from rhythmlab.io.results import stack, stacked, with_sheet
from rhythmlab.job import current_job
from rhythmlab.studies.eeg_coherence.group.subjects import pooled_by_subject, shortened_rows
from rhythmlab.studies.eeg_coherence.lab.group import tables
from rhythmlab.studies.eeg_coherence.params import Bands

job = current_job()
bands = job.settings(Bands).bands
sheet = job.table("recordings")

analyses, places = tables.with_the_same_pairs(job.analyses)
coherence = stack(
    [
        tables.pairs_in_bands(analysis, bands).assign(recording=name)
        for name, analysis in analyses.items()
    ]
)
means = tables.channel_means(coherence)
job.save_table(tables.COHERENCE, coherence)
job.save_table(*with_sheet(tables.CHANNEL_MEANS, means, sheet))
job.save_table(tables.QUALITY, stacked(job.analyses, "quality"))
job.save_statistics(
    tables.mean_statistics(means, sheet),
    places=places,
    pooled=pooled_by_subject(analyses, sheet, bands),
    **shortened_rows(analyses),
)
