"""What each reference is: the channels that it is taken from, and their weights.

All of this follows from a file's header. `rereferencing` applies it to the samples.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self, get_args

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Signals
from rhythmlab.methods.laplacian import laplacian_weights
from rhythmlab.preparation.bipolar import bipolar_pairs
from rhythmlab.preparation.channels import (
    Derived,
    channels_of_kind,
    eye_channels,
    find_channel,
    further_leads,
    is_auxiliary,
    pick_channel,
)
from rhythmlab.preparation.names import channel_key, is_scalp_cap
from rhythmlab.preparation.positions import scalp_points_m
from rhythmlab.preparation.request import Request
from rhythmlab.preparation.settings import NamedReference, Prepare

FEWEST_IN_AN_AVERAGE = 3
_FEWEST_FOR_A_LAPLACIAN = 8
_FULL_CAP = 19
_HEAD_RADII_M = (0.03, 0.15)


@dataclass(frozen=True)
class Reference:
    kind: str = "recorded"
    """One of the named references, or `listed`."""
    members: Sequence[str] = ()
    """The channels that it is taken from. They are all screened."""
    referred: Sequence[str] = ()
    """The channels that `weights` applies to."""
    fewest: int = 0
    """The usable members that it needs."""
    pairs: Sequence[Derived] = ()
    """For `bipolar`, each member less the next."""
    points_m: Sequence[Sequence[float]] = field(default=(), repr=False)
    """For `laplacian`, where each member lies."""
    positions: str = ""
    """Whether those are `measured`, or the `standard` ones of the electrodes' names."""

    @property
    def replaces_channels(self) -> bool:
        """Whether `weights` gives the whole of each new signal, and not a term to add to it."""
        return self.kind == "laplacian"

    def weights(self, is_usable: Array) -> Array:
        """`referred` × the usable members; or one row, if it is the same for all `referred`."""
        if self.kind in ("average", "listed"):
            return np.full((1, is_usable.sum()), -1 / is_usable.sum())
        if self.kind != "laplacian":
            raise NotImplementedError(f"the reference `{self.kind}` has no weights")
        points_m = np.array(self.points_m)
        radius_m = float(np.linalg.norm(points_m, axis=1).mean())
        of_members = np.zeros((len(points_m), is_usable.sum()))
        of_members[is_usable] = laplacian_weights(points_m[is_usable], radius_m)
        return of_members[[self.members.index(name) for name in self.referred]]

    def pairs_at(self, channel: str) -> list[Derived]:
        """The pairs that may stand for one electrode: it less the next, then it less the last."""
        onward = [pair for pair in self.pairs if pair.parts[0] == channel]
        backward = [pair.reversed() for pair in self.pairs if pair.parts[1] == channel]
        return onward + backward

    def unit(self, recorded_unit: str) -> str:
        return f"{recorded_unit}/m²" if self.kind == "laplacian" else recorded_unit

    def stored(self) -> dict[str, Any]:
        return vars(self) | {"pairs": [(pair.name, pair.parts) for pair in self.pairs]}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> Self:
        pairs = [Derived(name, tuple(parts)) for name, parts in stored["pairs"]]
        return replace(cls(**stored), pairs=pairs)


def plan_reference(recording: Signals, request: Request, settings: Prepare) -> Reference:
    wanted = settings.reference
    if wanted == "recorded" or (wanted == "bipolar" and request.subtracts_electrodes):
        return Reference()
    if wanted != "laplacian" and all(len(signal.parts) == 2 for signal in request.signals["brain"]):
        if wanted != "bipolar":
            warn(
                f"{recording.path}: prepare.reference changes nothing, since every analysed signal "
                "is already the difference of two channels."
            )
        return Reference()
    if {recording.kind_of(name) for name in request.channels("brain")} & {"mag", "grad"}:
        warn(
            f"{recording.path}: MEG has no reference, so prepare.reference only mixes its sensors. "
            "Set it to `recorded`."
        )
    if isinstance(wanted, str):
        reference = _PLANNERS[wanted](recording, request, settings)
    else:
        reference = _listed(recording, request, wanted)
    if reference.referred:
        recording.check_same_unit([*reference.referred, *reference.members])
    for pair in reference.pairs:
        recording.check_same_unit(pair.parts)
    _warn_of_unlike_references(recording, reference)
    return reference


def _average(recording: Signals, request: Request, settings: Prepare) -> Reference:
    members = _array(recording, request, settings)
    analysed = request.channels("brain")
    _warn_of_unreached(recording, [name for name in analysed if name not in members])
    referred = [name for name in analysed if name in members]
    return Reference("average", members, referred, FEWEST_IN_AN_AVERAGE)


def _listed(recording: Signals, request: Request, names: Sequence[str]) -> Reference:
    if len(names) == 1 and not find_channel(recording, names[0]):
        raise InputError(
            f"{recording.path}: prepare.reference is '{names[0]}', which is neither one of "
            f"{listing(get_args(NamedReference))}, nor a channel (it has: "
            f"{listing(recording.channels)}). If the file was recorded against that electrode, "
            "name it in prepare.reference_electrode too."
        )
    members = list(dict.fromkeys(pick_channel(recording, n, "prepare.reference") for n in names))
    if shared := set(members) & set(request.channels("muscle", "envelope")):
        raise InputError(
            f"{recording.path}: prepare.reference has {listing(sorted(shared))}, which is analysed "
            "as a muscle, and would fake coherence with it. Take it out."
        )
    analysed = request.channels("brain")
    kinds = set(map(recording.kind_of, members))
    # Mastoids are often typed `misc`, so the kinds count only where they tell channels apart.
    referred = [name for name in analysed if recording.kind_of(name) in kinds] or analysed
    _warn_of_unreached(recording, [name for name in analysed if name not in referred])
    return Reference("listed", members, referred, min(FEWEST_IN_AN_AVERAGE, len(members)))


def _laplacian(recording: Signals, request: Request, settings: Prepare) -> Reference:
    channels = _array(recording, request, settings)
    points_m, are_measured = scalp_points_m(recording, channels)
    is_scalp = all(recording.kind_of(name) in ("eeg", "misc") for name in channels)
    if len(points_m) < _FEWEST_FOR_A_LAPLACIAN or not is_scalp:
        raise InputError(
            f"{recording.path}: the Laplacian needs {_FEWEST_FOR_A_LAPLACIAN} or more scalp "
            f"electrodes with 10-20 names or positions (it has: {listing(channels, 6)}). Name an "
            "electrodes table in the sheet, or set prepare.reference to `average` or `bipolar`."
        )
    radius_m = np.linalg.norm(list(points_m.values()), axis=1).mean()
    if not _HEAD_RADII_M[0] < radius_m < _HEAD_RADII_M[1]:
        raise InputError(
            f"{recording.path}: its electrodes lie on a sphere of radius {1000 * radius_m:.3g} mm, "
            "which is no head's. Check read.position_unit."
        )
    if len(points_m) < _FULL_CAP:
        warn(
            f"{recording.path}: a Laplacian from only {len(points_m)} electrodes is rough, above "
            "all at the cap's edge."
        )
    analysed = request.channels("brain")
    if unplaced := [name for name in analysed if name not in points_m]:
        warn(
            f"{recording.path}: what has no place on the scalp has no Laplacian, and is left out "
            f"({listing(unplaced, 6)})."
        )
    return Reference(
        "laplacian",
        members=list(points_m),
        referred=[name for name in analysed if name in points_m],
        fewest=_FEWEST_FOR_A_LAPLACIAN,
        points_m=[point.tolist() for point in points_m.values()],
        positions="measured" if are_measured else "standard",
    )


def _bipolar(recording: Signals, request: Request, _: Prepare) -> Reference:
    channels = _alike(recording, request, _kinds(recording, request))
    channels = [name for name in channels if request.array or not is_auxiliary(name)]
    analysed = [signal.parts[0] for signal in request.signals["brain"] if len(signal.parts) == 1]
    pairs = [pair for pair in bipolar_pairs(recording, channels) if set(pair.parts) & set(analysed)]
    if not pairs:
        raise InputError(
            f"{recording.path}: gives no bipolar pair for {listing(analysed, 6)}. Those need "
            "contacts that are numbered along each strip or shaft, as in LA1, LA2, or neighbours "
            "of the 10-20 system from front to back, as in F3, C3."
        )
    members = list(dict.fromkeys(part for pair in pairs for part in pair.parts))
    if lone := [name for name in analysed if name not in members]:
        warn(f"{recording.path}: no neighbour, and so no bipolar pair, for {listing(lone)}.")
    return Reference("bipolar", members, pairs=pairs)


_PLANNERS: dict[str, Callable[[Signals, Request, Prepare], Reference]] = {
    "average": _average,
    "laplacian": _laplacian,
    "bipolar": _bipolar,
}


def _alike(recording: Signals, request: Request, kinds: Collection[str]) -> list[str]:
    """The cap, grid or shafts of these kinds, unless the study has named its own."""
    if request.array:
        return list(request.array)
    others = {*request.channels("muscle", "envelope", "eye"), *eye_channels(recording)}
    return [name for name in channels_of_kind(recording, kinds) if name not in others]


def _array(recording: Signals, request: Request, settings: Prepare) -> list[str]:
    """The electrodes that an average or a Laplacian mixes. They are of one kind."""
    if request.array:
        return list(request.array)
    of_each_kind = [_alike(recording, request, [kind]) for kind in _kinds(recording, request)]
    return without_further_leads(recording, max(of_each_kind, key=len), settings)


def _kinds(recording: Signals, request: Request) -> list[str]:
    return list(dict.fromkeys(map(recording.kind_of, request.channels("brain"))))


def without_further_leads(
    recording: Signals, channels: Sequence[str], settings: Prepare
) -> list[str]:
    """The electrodes among these. The one that the file was recorded against is one of them."""
    recorded_against = find_channel(recording, settings.reference_electrode or "")
    leads = [name for name in further_leads(channels) if name != recorded_against]
    if leads:
        warn(
            f"{recording.path}: the reference leaves out what is not named like its other "
            f"electrodes ({listing(leads, 6)}). To choose the channels of an average yourself, "
            "list them in prepare.reference."
        )
    return [name for name in channels if name not in leads]


def _warn_of_unreached(recording: Signals, unreached: Sequence[str]) -> None:
    if unreached:
        warn(
            f"{recording.path}: the new reference is from electrodes of another kind than "
            f"{listing(unreached, 6)}, and would add a signal that they share. So they stay as "
            "recorded. To give them a reference of their own, analyse them as another dataset, "
            "or set prepare.reference to `bipolar`."
        )


def _warn_of_unlike_references(recording: Signals, reference: Reference) -> None:
    """A mean over `C3-A2` and `C4-A1`, or over bipolar channels, is not free of the reference."""
    suffixes = {channel_key(name)[1]: name for name in reference.members}
    suffixes.pop("", None)
    if len(suffixes) > 1 and is_scalp_cap(reference.members):
        warn(
            f"{recording.path}: channels such as {listing(suffixes.values(), 3)} seem to have been "
            "recorded against different electrodes, and prepare.reference needs them to share one."
        )
