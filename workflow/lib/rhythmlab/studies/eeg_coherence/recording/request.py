"""What the protocol asks of a recording: the electrodes of its montage, and the EOG."""

from collections.abc import Collection, Sequence

from rhythmlab.errors import InputError, listing
from rhythmlab.io.recording import Continuous, Signals, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.channels import Derived, as_signals, eye_channels
from rhythmlab.preparation.names import electrode_key, match_electrodes
from rhythmlab.preparation.request import Request
from rhythmlab.preparation.settings import Prepare
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.studies.eeg_coherence.params import Channels, Epoching, Montage
from rhythmlab.studies.eeg_coherence.recording.epoch_grid import lay_epochs
from rhythmlab.studies.eeg_coherence.recording.montage import electrodes_of, load_montage


def request_montage(
    recording: Continuous | Trials, row: Row, montage: Montage, settings: Epoching, prepare: Prepare
) -> Request:
    """Blinks that the EOG explains are spared, since the protocol corrects them."""
    _, pairs = load_montage(montage)
    electrodes = find_electrodes(recording, electrodes_of(pairs), settings, prepare)
    eog = eog_channels(recording, settings, taken=[signal.label for signal in electrodes])
    return Request(
        {"brain": electrodes, "eye": as_signals(eog)},
        screening_rules(recording, row, settings),
        subtracts_electrodes=True,
    )


def screening_rules(recording: Continuous | Trials, row: Row, settings: Epoching) -> ScreeningRules:
    interval_s = lay_epochs(recording, settings, row).interval_s
    return ScreeningRules(band_hz=settings.passband_hz(), interval_s=interval_s)


def find_electrodes(
    recording: Signals, electrodes: Sequence[str], settings: Channels, prepare: Prepare
) -> list[Derived]:
    """Those that the file has, each under the montage's name for it."""
    # The reference electrode is 0 V, whichever channel the user has given as its label.
    reference = electrode_key(prepare.reference_electrode or "")
    stated = {
        name: label
        for name, label in settings.electrode_labels.items()
        if electrode_key(name) != reference
    }
    matches = match_electrodes(recording, electrodes, stated)
    if all(electrode_key(name) == reference for name in matches):
        raise InputError(
            f"{recording.path}: has none of the electrodes {listing(electrodes, 4)} (it has: "
            f"{listing(recording.channels, 6)}). It must hold referential channels, not bipolar "
            "ones; name them in params.electrode_labels."
        )
    found = [Derived(name, (recording.channels[match.index],)) for name, match in matches.items()]
    recording.check_same_unit(signal.label for signal in found)
    return found


def eog_channels(recording: Signals, settings: Channels, taken: Collection[str] = ()) -> list[str]:
    """Those that are stated, or else typed or named as EOG. Any that are `taken` stay EEG."""
    if settings.eog is None:
        labels = eye_channels(recording)
    else:
        picks = [recording.channel_index(label, "params.eog") for label in settings.eog]
        labels = [recording.channels[pick] for pick in picks]
    return [label for label in dict.fromkeys(labels) if label not in taken]
