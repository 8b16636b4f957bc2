"""The electrodes that are mapped."""

import numpy as np

from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Signals
from rhythmlab.preparation.channels import as_signals, channels_of_kind, pick_channel
from rhythmlab.preparation.names import is_scalp_cap
from rhythmlab.preparation.references import without_further_leads
from rhythmlab.preparation.request import Request
from rhythmlab.preparation.settings import OVER_THE_WHOLE_ARRAY, Prepare
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.studies.ecog_activation.params import Bands, Channels, Monitor
from rhythmlab.studies.ecog_activation.recording.monitor import find_monitor

_KINDS = ("ecog", "eeg", "seeg", "dbs", "misc")
"""The first of these that a file has is mapped."""
_INTRACRANIAL = ("ecog", "seeg", "dbs")


def request_electrodes(
    recording: Signals, channels: Channels, monitor: Monitor, bands: Bands, prepare: Prepare
) -> Request:
    """The rise in gamma that a task brings is spared. As in the paper, the average is theirs."""
    if channels.electrodes:
        named = (pick_channel(recording, name, "params.electrodes") for name in channels.electrodes)
        electrodes = list(dict.fromkeys(named))
    else:
        electrodes = _usual_electrodes(
            recording, find_monitor(recording, monitor).channels, prepare
        )
    recording.check_same_unit(electrodes)
    array = electrodes
    takes_all = prepare.reference in OVER_THE_WHOLE_ARRAY and not channels.electrodes
    if takes_all and is_scalp_cap(electrodes):
        array = without_further_leads(recording, electrodes, prepare)
    edges_hz = np.array(list(bands.bands.values()))
    rules = ScreeningRules(band_hz=(edges_hz.min(), edges_hz.max()), has_task_gamma=True)
    return Request({"brain": as_signals(electrodes)}, rules, array)


def _usual_electrodes(recording: Signals, monitor: list[str], prepare: Prepare) -> list[str]:
    def of_kind(*kinds: str) -> list[str]:
        return [name for name in channels_of_kind(recording, kinds) if name not in monitor]

    inside = of_kind(*_INTRACRANIAL)
    if inside and prepare.reference == "bipolar":
        return inside
    electrodes = next((of_kind(kind) for kind in _KINDS if of_kind(kind)), [])
    if not electrodes:
        raise InputError(
            f"{recording.path}: has no ECoG or EEG channel. Name them in params.electrodes."
        )
    if depth := [name for name in inside if name not in electrodes]:
        warn(
            f"{recording.path}: its depth contacts ({listing(depth, 4)}) stay out of the common "
            "average, and are not mapped. Set prepare.reference to `bipolar`, or list them in "
            "params.electrodes."
        )
    return electrodes
