"""What will be done to one recording, given a study's request and the user's settings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.channels import differences, find_channel, marked_in_sheet
from rhythmlab.preparation.components import channels_to_decompose, components_to_remove
from rhythmlab.preparation.names import is_mastoid
from rhythmlab.preparation.reference_electrode import check_is_silent, stored_as_zeros
from rhythmlab.preparation.references import Reference, plan_reference
from rhythmlab.preparation.request import Request
from rhythmlab.preparation.settings import Prepare
from rhythmlab.screening.rules import Role, ScreeningRules


@dataclass(frozen=True)
class Plan:
    request: Request
    reference: Reference
    reference_electrode: str
    """The channel that counts as 0 V, if there is one."""
    rules: ScreeningRules
    """The request's, with every channel that is to be screened."""
    decomposed: Sequence[str]
    """The channels of the ICA; none if that is off."""
    removed_components: Sequence[int]

    def stored(self) -> dict[str, Any]:
        """What `Prepared` needs of it, as plain values."""
        requested = {
            role: [(signal.name, signal.parts) for signal in signals]
            for role, signals in self.request.signals.items()
        }
        return {
            "requested": requested,
            "reference": self.reference.stored(),
            "reference_electrode": self.reference_electrode,
            "one_pair_each": self.request.one_pair_each,
        }


def plan_preparation(
    recording: Continuous | Trials,
    request: Request,
    settings: Prepare,
    row: Row,
    *,
    reads_samples: bool = True,
) -> Plan:
    """The recording is from `with_reference_electrode`.

    Only the search for that electrode `reads_samples`. The rest follows from the header.
    """
    reference = plan_reference(recording, request, settings)
    marked_bad = marked_in_sheet(recording, row, _aliases(request))
    electrode = ""
    if settings.reference_electrode:
        electrode = find_channel(recording, settings.reference_electrode)
        if electrode not in (*request.channels("brain"), *reference.members):
            electrode = ""  # it takes no part
        elif reads_samples:
            check_is_silent(recording, electrode)
    elif reads_samples and reference.members:
        electrode = stored_as_zeros(
            recording, reference.members, marked_bad | recording.bad_channels
        )

    roles = _roles(request, reference)
    roles.pop(electrode, None)
    judged = [signal for signals in request.signals.values() for signal in signals]
    sums = {} if request.screens_electrodes else differences(judged)
    mastoids = frozenset(filter(is_mastoid, reference.members))
    rules = replace(request.rules, roles=roles, sums=sums, listed_bad=marked_bad, linked=mastoids)

    removed = components_to_remove(settings, row)
    decomposed = channels_to_decompose(recording, request) if settings.ica or removed else []
    decomposed = [name for name in decomposed if name != electrode]
    return Plan(request, reference, electrode, rules, decomposed, removed)


def _aliases(request: Request) -> dict[str, str]:
    """The names that the study gives to channels, which the sheet may use too."""
    return {
        signal.name: signal.parts[0]
        for signals in request.signals.values()
        for signal in signals
        if len(signal.parts) == 1
    }


def _roles(request: Request, reference: Reference) -> dict[str, Role]:
    roles: dict[str, Role] = {}
    for role, signals in request.signals.items():
        for signal in signals:
            if request.screens_electrodes:
                roles |= dict.fromkeys(signal.parts, role)
                continue
            for part in signal.parts:
                roles.setdefault(part, role if role == "envelope" else "part")
            roles[signal.label] = role
    # A fault on a channel of the reference would reach every signal that is taken against it.
    for member in reference.members:
        if roles.get(member, "part") == "part":
            roles[member] = "brain"
    return roles
