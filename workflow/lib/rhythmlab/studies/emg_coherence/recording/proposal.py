"""The params that suit a recording, where the paper's do not."""

from collections.abc import Iterator

from rhythmlab.io.recording import Signals
from rhythmlab.preparation.channels import muscle_channels, named_with
from rhythmlab.studies.steps import Proposal

_SLOWEST_FOR_THE_LOWPASS_HZ = 210


def propose(recording: Signals) -> Iterator[Proposal]:
    n_emg = len(named_with(recording, "emg"))
    n_lfp = len(named_with(recording, "lfp"))
    is_like_the_papers = n_emg in (1, 2) and n_lfp in (1, 2)
    if is_like_the_papers or not muscle_channels(recording):
        return
    why = "it does not have just the paper's two pairs of electrodes"
    yield Proposal("lfp_channels", "all", why)
    yield Proposal("emg_channels", "all", "each channel that is typed or named as EMG")
    if not n_lfp:
        yield Proposal("emg_highpass_hz", 10, "for surface EMG; 200 suits wire electrodes")
        yield Proposal("coherence_band_hz", [15, 30], "the beta band")
    if recording.sfreq < _SLOWEST_FOR_THE_LOWPASS_HZ:
        yield Proposal("lowpass_hz", None, f"it is sampled at {recording.sfreq:g} Hz")
