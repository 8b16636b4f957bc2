"""What the paper asks of a recording: one EMG and one LFP, each of one or two electrodes."""

from collections.abc import Sequence

from rhythmlab.errors import InputError, listing
from rhythmlab.io.recording import Signals
from rhythmlab.preparation.channels import Derived, named_with
from rhythmlab.preparation.request import Request
from rhythmlab.screening.rules import Role, ScreeningRules
from rhythmlab.studies.emg_coherence.params import Chain, Filters
from rhythmlab.studies.emg_coherence.recording.chain import check_filters


def request_pair(recording: Signals, settings: Chain) -> Request:
    emg = pick_side(recording, settings.emg, "emg")
    lfp = pick_side(recording, settings.lfp, "lfp")
    if len({*emg.parts, *lfp.parts}) < len(emg.parts + lfp.parts):
        raise InputError(f"{recording.path}: params.emg and params.lfp name a channel twice.")
    check_filters(recording, settings)
    return Request(
        {muscle_role(settings): [emg], "brain": [lfp]},
        screening_rules(recording, settings),
        one_pair_each=True,
    )


def muscle_role(settings: Filters) -> Role:
    """The screening spares a muscle's bursts, and an envelope's silences too."""
    return "envelope" if settings.emg_is_envelope else "muscle"


def screening_rules(recording: Signals, settings: Filters) -> ScreeningRules:
    return ScreeningRules(band_hz=(1, settings.lowpass_hz or recording.sfreq / 2))


def pick_side(recording: Signals, names: Sequence[str] | None, side: str) -> Derived:
    """The `emg` or the `lfp`: the channels that are named for it, or have it in their names."""
    if names is None:
        names = named_with(recording, side)
    if len(names) not in (1, 2):
        raise InputError(
            f"{recording.path}: cannot tell which channels are the {side.upper()} (it has: "
            f"{listing(recording.channels)}). Name one, or two to subtract, in params.{side}."
        )
    picks = [recording.channel_index(name, f"params.{side}") for name in names]
    channels = tuple(recording.channels[pick] for pick in picks)
    if bad := set(channels) & recording.bad_channels:
        raise InputError(
            f"{recording.path}: marks {listing(sorted(bad))} as bad. Change params.{side}."
        )
    recording.check_same_unit(channels)
    return Derived("-".join(channels), channels)
