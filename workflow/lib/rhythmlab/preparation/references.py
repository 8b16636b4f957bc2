"""What each reference is: the channels that it is taken from, and their weights.

All of this follows from a file's header. `rereferencing` applies it to the samples.
"""

import re
from collections.abc import Callable, Sequence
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
    off_the_scalp,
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
_AUXILIARY = re.compile(
    r"(eeg[\s_:-]*)?(exg|erg|gsr|aux|misc|resp|plet|pulse|spo2|sao2|temp(?![a-z])|photic|chin|leg"
    r"|snore|flow|airflow|thor|abd|acc(el|[\s_]?[xyz]))",
    re.IGNORECASE,
)
"""How the further leads of EEG systems are named."""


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
        reference = _PLANNERS[wanted](recording, request)
    else:
        reference = _listed(recording, request, wanted)
    recording.check_same_unit([*request.channels("brain"), *reference.members])
    _warn_of_unlike_references(recording, reference)
    return reference


def _average(recording: Signals, request: Request) -> Reference:
    members = _array(recording, request)
    kinds = sorted({recording.kind_of(name) for name in members})
    if len(kinds) > 1 and not request.array:
        warn(
            f"{recording.path}: its average is over channels of several kinds ({listing(kinds)}). "
            "To choose among them, list the channels of the average in prepare.reference."
        )
    return Reference("average", members, request.channels("brain"), FEWEST_IN_AN_AVERAGE)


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
    fewest = min(FEWEST_IN_AN_AVERAGE, len(members))
    return Reference("listed", members, request.channels("brain"), fewest)


def _laplacian(recording: Signals, request: Request) -> Reference:
    channels = _array(recording, request)
    points_m = scalp_points_m(recording, channels)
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
            f"{recording.path}: {listing(unplaced, 6)} have no place on the scalp, and so no "
            "Laplacian. They are left out."
        )
    return Reference(
        "laplacian",
        members=list(points_m),
        referred=[name for name in analysed if name in points_m],
        fewest=_FEWEST_FOR_A_LAPLACIAN,
        points_m=[point.tolist() for point in points_m.values()],
    )


def _bipolar(recording: Signals, request: Request) -> Reference:
    channels = _array(recording, request)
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
        warn(f"{recording.path}: {listing(lone)} have no neighbour, and are in no bipolar pair.")
    return Reference("bipolar", members, pairs=pairs)


_PLANNERS: dict[str, Callable[[Signals, Request], Reference]] = {
    "average": _average,
    "laplacian": _laplacian,
    "bipolar": _bipolar,
}


def _array(recording: Signals, request: Request) -> list[str]:
    """The cap, grid or shafts that the analysed channels belong to."""
    if request.array:
        return list(request.array)
    kinds = {recording.kind_of(name) for name in request.channels("brain")}
    others = {*request.channels("muscle", "envelope", "eye"), *eye_channels(recording)}
    channels = [name for name in channels_of_kind(recording, kinds) if name not in others]
    return without_further_leads(recording, channels)


def without_further_leads(recording: Signals, channels: Sequence[str]) -> list[str]:
    """The electrodes among these. A format with no types lists its other leads with them."""
    strangers = [name for name in channels if _AUXILIARY.match(name)]
    electrodes = [name for name in channels if name not in strangers]
    if is_scalp_cap(electrodes):
        strangers += [name for name in off_the_scalp(electrodes) if not _is_reference(name)]
    if strangers:
        warn(
            f"{recording.path}: {listing(strangers, 6)} are not named like its other electrodes, "
            "and stay out of the reference. To choose the channels of an average yourself, list "
            "them in prepare.reference."
        )
    return [name for name in channels if name not in strangers]


def _is_reference(label: str) -> bool:
    return bool(re.fullmatch(r"v?ref", channel_key(label)[0]))


def _warn_of_unlike_references(recording: Signals, reference: Reference) -> None:
    """A mean over `C3-A2` and `C4-A1`, or over bipolar channels, is not free of the reference."""
    suffixes = {channel_key(name)[1]: name for name in reference.members}
    suffixes.pop("", None)
    if len(suffixes) > 1 and is_scalp_cap(reference.members):
        warn(
            f"{recording.path}: channels such as {listing(suffixes.values(), 3)} seem to have been "
            "recorded against different electrodes, and prepare.reference needs them to share one."
        )
