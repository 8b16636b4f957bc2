"""What this mode asks of a recording: any number of cortical channels, and of muscles."""

from rhythmlab.errors import InputError, listing
from rhythmlab.io.recording import Signals
from rhythmlab.preparation.channels import muscle_channels, pick_brain, pick_signals
from rhythmlab.preparation.request import Request
from rhythmlab.studies.emg_coherence.lab.params import Pairs
from rhythmlab.studies.emg_coherence.recording.request import muscle_role, screening_rules


def request_pairs(recording: Signals, settings: Pairs) -> Request:
    listed = muscle_channels(recording) if settings.emg_channels == "all" else settings.emg_channels
    muscles = pick_signals(recording, listed, "params.emg_channels")
    taken = {part for muscle in muscles for part in muscle.parts}
    cortex = pick_brain(recording, settings.lfp_channels, "params.lfp_channels", taken)
    if both := sorted(taken & {part for signal in cortex for part in signal.parts}):
        raise InputError(
            f"{recording.path}: {listing(both)} is in both lfp_channels and emg_channels. Keep one."
        )
    return Request(
        {"brain": cortex, muscle_role(settings): muscles}, screening_rules(recording, settings)
    )
