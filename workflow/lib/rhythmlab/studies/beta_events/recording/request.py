"""What the study asks of a recording: its channel, with the bursts in it spared."""

from collections.abc import Sequence
from typing import Any

from rhythmlab.errors import InputError, listing
from rhythmlab.io.recording import Signals
from rhythmlab.io.tables.sheet import Row
from rhythmlab.io.timed_tables import ExtraColumns
from rhythmlab.preparation.channels import Derived, pick_signals
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.preparation.request import Request
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.studies.beta_events.params import Channel

EXTRA_COLUMNS = ExtraColumns(numbers=["amplitude"], flags=["perceived"])


def request_bursts(
    signals: Sequence[Derived], band_hz: tuple[float, float], *, one_pair_each: bool = False
) -> Request:
    rules = ScreeningRules(band_hz=(1, 2 * band_hz[1]), bursts_hz=band_hz)
    return Request({"brain": signals}, rules, one_pair_each=one_pair_each)


def choose_channel(recording: Signals, row: Row, settings: Channel) -> Derived:
    """The sheet's cell overrules the setting. A file with one channel needs neither."""
    name = row.get("channel") or settings.channel
    if name is None:
        channels = [label for label in recording.channels if recording.kind_of(label) != "stim"]
        if len(channels) != 1:
            raise InputError(
                f"{recording.path}: has several channels ({listing(recording.channels)}). Name the "
                "one to analyse in params.channel."
            )
        name = channels[0]
    (signal,) = pick_signals(recording, [name], "`channel`")
    if marked := [part for part in signal.parts if part in recording.bad_channels]:
        raise InputError(
            f"{recording.path}: marks the channel {listing(marked)} as bad. Choose "
            "another, in params.channel or in a `channel` column of the sheet."
        )
    return Derived("-".join(signal.parts), signal.parts)


def analysed_signal(prepared: Prepared[Any]) -> Derived:
    """The chosen channel, under the chosen reference."""
    (signal,) = prepared.requested["brain"]
    if len(signal.parts) == 1:
        signal = prepared.signal_at(signal.parts[0])
    prepared.require([signal])
    return signal
