"""The units, and the LFPs that each is set against."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from rhythmlab.errors import InputError, listing, warn
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.studies.phase_coding.lab.params import Lfps
from rhythmlab.studies.phase_coding.lab.recording.request import lfp_electrodes, named_lfps
from rhythmlab.studies.phase_coding.recording.leakage import (
    warn_of_leakage,
    warn_of_spikes_in_reference,
)
from rhythmlab.studies.phase_coding.recording.pairing import Pairing
from rhythmlab.studies.phase_coding.recording.units import Unit, list_units


@dataclass(frozen=True)
class Pairs:
    units: list[Unit]
    by_lfp: dict[Derived, list[Unit]]


def pair_units(prepared: Prepared[Any], settings: Lfps) -> Pairs:
    recording = prepared.recording
    units = list_units(recording, settings, needs_places=not settings.lfp_channels)
    if not units:
        if not settings.coupling_channels:
            raise InputError(
                f"{recording.path}: has no spikes, and params.coupling_channels is null. Give one "
                "of them."
            )
        if settings.pairs or settings.lfp_channels:
            warn(f"{recording.path}: has no spikes, so only the LFP is analysed.")
        return Pairs([], {})

    if settings.lfp_channels:
        named = prepared.under_reference(named_lfps(recording, settings))
        by_lfp = {lfp: units for lfp in named if not prepared.why_lost(lfp)}
    else:
        by_lfp = _by_electrode(prepared, units, settings)
    pairs = [(unit, lfp) for lfp, paired in by_lfp.items() for unit in paired]
    paired_names = {unit.name for unit, _ in pairs}
    if lone := [unit.name for unit in units if unit.name not in paired_names]:
        warn(
            f"{recording.path}: no usable LFP to pair with {listing(lone, 6)}. Check params.pairs, "
            "params.distance_mm and read.position_unit."
        )
    leaking = dict.fromkeys(unit.name for unit, lfp in pairs if unit.electrode in lfp.parts)
    warn_of_leakage(recording.path, list(leaking), settings)
    warn_of_spikes_in_reference(prepared, units)
    return Pairs(units, by_lfp)


def _by_electrode(
    prepared: Prepared[Any], units: list[Unit], settings: Lfps
) -> dict[Derived, list[Unit]]:
    """Each unit with the LFP of its electrode's partner."""

    def is_usable(electrode: str) -> bool:
        return not prepared.why_lost(prepared.signal_at(electrode))

    spiking = dict.fromkeys(unit.electrode for unit in units)
    electrodes = lfp_electrodes(prepared.recording, settings)
    pairing = Pairing(prepared.recording, electrodes, spiking, settings, is_usable)
    pairing.require()
    partners = {electrode: pairing.near(electrode) for electrode in spiking}
    by_lfp = defaultdict(list)
    for unit in units:
        if partner := partners[unit.electrode]:
            by_lfp[prepared.signal_at(partner)].append(unit)
    return dict(by_lfp)
