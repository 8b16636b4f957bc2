"""Whether the protocol does what it says: its montage, correction, intervals and filter."""

from rhythmlab.job import current_job
from rhythmlab.studies.eeg_coherence.group import protocol

job = current_job()
coherence = job.table("coherence")
subjects = job.table("recordings")[["recording", "subject"]]
job.save_statistics(
    [
        *protocol.mean_coherence(coherence),
        protocol.montage_effect(coherence, job.table("pairs")),
        *protocol.remaining_eog(job.table("quality").merge(subjects)),
        protocol.agreement_of_halves(job.bundle("collect")["halves"].merge(subjects)),
        *protocol.filter_edges(),
    ]
)
