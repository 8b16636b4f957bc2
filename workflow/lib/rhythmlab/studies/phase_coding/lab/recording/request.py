"""The LFPs that the settings ask for."""

from rhythmlab.io.recording import Signals
from rhythmlab.preparation.channels import (
    Derived,
    as_signals,
    brain_channels,
    pick_brain,
    pick_signals,
)
from rhythmlab.preparation.request import Request
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.studies.phase_coding.lab.params import Frequencies, Lfps


def request_lfps(recording: Signals, settings: Lfps, freqs: Frequencies) -> Request:
    """Bursts of gamma are spared."""
    lfps = named_lfps(recording, settings) + coupling_lfps(recording, settings)
    pairs_by_electrode = recording.spikes is not None and not settings.lfp_channels
    if pairs_by_electrode or not lfps:
        lfps += as_signals(lfp_electrodes(recording, settings))
    low_hz = min(freqs.fmin_hz, freqs.phase_hz[0])
    high_hz = freqs.fmax_hz
    if settings.coupling_channels:
        high_hz = max(high_hz, freqs.amplitude_hz[-1])
    rules = ScreeningRules(band_hz=(low_hz, min(high_hz, recording.sfreq / 2)), has_task_gamma=True)
    return Request({"brain": list(dict.fromkeys(lfps))}, rules)


def lfp_electrodes(recording: Signals, settings: Lfps) -> list[str]:
    """The channels of the brain, and any others that `pairs` names, in the file's order."""
    named = [recording.channel_index(name, "params.pairs") for name in settings.pairs.values()]
    chosen = {*brain_channels(recording), *(recording.channels[index] for index in named)}
    return [name for name in recording.channels if name in chosen]


def named_lfps(recording: Signals, settings: Lfps) -> list[Derived]:
    names = settings.lfp_channels
    return pick_signals(recording, names, "params.lfp_channels") if names else []


def coupling_lfps(recording: Signals, settings: Lfps) -> list[Derived]:
    names = settings.coupling_channels
    return pick_brain(recording, names, "params.coupling_channels") if names else []
