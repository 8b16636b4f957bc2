"""The params that suit a recording, where the protocol's do not."""

from collections.abc import Iterator

from rhythmlab.errors import Problems
from rhythmlab.io.recording import Continuous, Trials, trial_samples
from rhythmlab.preparation.channels import brain_channels
from rhythmlab.preparation.names import match_electrodes
from rhythmlab.studies.eeg_coherence.params import Montage, Spectrum
from rhythmlab.studies.eeg_coherence.recording.epoch_grid import longest_epoch_s
from rhythmlab.studies.eeg_coherence.recording.montage import electrodes_of, load_montage
from rhythmlab.studies.steps import Proposal

_DENSE_CAP = 32
_ELECTRODES_OF_A_PAIR = 4


def propose(recording: Continuous | Trials) -> Iterator[Proposal]:
    _, pairs = load_montage(Montage())
    matched = Problems().attempt(match_electrodes, recording, electrodes_of(pairs), {}) or {}
    n_channels = len(brain_channels(recording))
    if n_channels > _DENSE_CAP or len(matched) < _ELECTRODES_OF_A_PAIR <= n_channels:
        why = f"it has {n_channels}; take this out for the protocol's bipolar pairs"
        yield Proposal("channels", "all", why)
    trial_s = trial_samples(recording) / recording.sfreq
    if 0 < trial_s < Spectrum().epoch_s:
        yield Proposal("epoch_s", longest_epoch_s(trial_s), "the length of its trials")
