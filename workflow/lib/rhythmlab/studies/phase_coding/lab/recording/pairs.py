"""The units, and the LFPs that each is set against."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from rhythmlab.errors import InputError, listing, warn
from rhythmlab.preparation.channels import Derived
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.phase_coding.lab.params import Lfps
from rhythmlab.studies.phase_coding.lab.recording.lfps import lfp_electrodes, named_lfps
from rhythmlab.studies.phase_coding.recording.leakage import warn_of_leakage
from rhythmlab.studies.phase_coding.recording.pairing import Pairing
from rhythmlab.studies.phase_coding.recording.units import Unit, list_units


@dataclass(frozen=True)
class Pairs:
    units: list[Unit]
    by_lfp: dict[Derived, list[Unit]]


def pair_units(screened: Screened[Any], settings: Lfps) -> Pairs:
    recording, path = screened.recording, screened.recording.path
    units = list_units(recording, settings, needs_places=not settings.lfp_channels)
    if not units:
        if not settings.coupling_channels:
            raise InputError(
                f"{path}: has no spikes, and params.coupling_channels is null. Give one of them."
            )
        if settings.pairs or settings.lfp_channels:
            warn(f"{path}: has no spikes, so only the LFP is analysed.")
        return Pairs([], {})
    by_lfp = defaultdict(
        list, {lfp: units for lfp in named_lfps(recording, settings) if not screened.why_lost(lfp)}
    )
    if not settings.lfp_channels:
        spiking = dict.fromkeys(unit.electrode for unit in units)
        pairing = Pairing(
            recording,
            lfp_electrodes(recording, settings),
            spiking,
            settings,
            lambda name: name not in screened.faults,
        )
        pairing.require()
        near = {electrode: pairing.near(electrode) for electrode in spiking}
        for unit in units:
            if name := near[unit.electrode]:
                by_lfp[Derived(name, (name,))].append(unit)
    paired = {unit.name for own in by_lfp.values() for unit in own}
    if lone := [unit.name for unit in units if unit.name not in paired]:
        warn(
            f"{path}: no usable LFP to pair with {listing(lone, 6)}. Check params.pairs, "
            "params.distance_mm and read.position_unit."
        )
    leaking = [
        unit.name for lfp, own in by_lfp.items() for unit in own if unit.electrode in lfp.parts
    ]
    warn_of_leakage(path, list(dict.fromkeys(leaking)), settings)
    return Pairs(units, dict(by_lfp))
