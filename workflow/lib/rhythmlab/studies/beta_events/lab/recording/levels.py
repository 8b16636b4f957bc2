"""The first pass: how power is distributed on each channel, and the thresholds that follow."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Analysis, Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.methods.noise import RunningSpectrum
from rhythmlab.methods.quantiles import RunningQuantiles, pooled_quantile
from rhythmlab.methods.stretches import in_spans, runs
from rhythmlab.preparation.channels import channel_key
from rhythmlab.preparation.spans import WHOLE_RECORDING
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.studies.beta_events.lab.params import Thresholds
from rhythmlab.studies.beta_events.lab.recording.material import Material

_SAMPLED_HZ = 60
"""Power changes so slowly that its distribution needs no more samples a second than this."""
_FLANKS_HZ = ((2, 7), (35, 45))
_GAIN_STEP, _SHARED_GAIN_STEP = 1.5, 1.15
"""On one channel, and on the median channel. 15% already doubles the rate of one file over the
other."""


def measure_levels(material: Material) -> Analysis:
    """Channels × conditions: the `quantiles` of power at each level, and the `density` spectrum."""
    shape, detector = (len(material.counted), len(material.conditions)), material.detector
    n_levels = detector.judged.stop - detector.judged.start
    powers = {key: RunningQuantiles(n_levels) for key in np.ndindex(shape)}
    spectra = {key: RunningSpectrum(material.sfreq) for key in powers}
    stride = 1 if material.trial_samples else max(1, int(material.sfreq / _SAMPLED_HZ))
    for block in material.blocks():
        power = detector.power(block.data)[:, detector.judged, block.core].swapaxes(0, 1)
        places, offset = block.places(), -block.firsts[0] % stride
        for condition, spans in enumerate(material.counted[block.channel]):
            key, counts = (block.channel, condition), in_spans(spans, places)
            if (sampled := counts[:, offset::stride]).any():
                powers[key].add(power[..., offset::stride][:, sampled], block.gain)
            for row in np.flatnonzero(counts.any(axis=1)):
                for start, stop in runs(counts[row]):
                    spectra[key].add(block.data[row, block.core][start:stop], block.gain)
    return {
        "quantiles": np.array([own.log2_quantiles() for own in powers.values()]).reshape(
            *shape, n_levels, -1
        ),
        "density": np.array([own.density() for own in spectra.values()]).reshape(*shape, -1),
        "freqs_hz": spectra[0, 0].freqs_hz,
    }


@dataclass(frozen=True)
class Floors:
    """Channels × conditions × levels; NaN where nothing gives a threshold."""

    threshold: Array
    median: Array
    basis_s: Array
    """Channels × conditions: the time that they were taken over."""


def floors_for(
    recording: str, levels: Analyses, kind: str, settings: Thresholds, is_envelope: bool
) -> Floors:
    """`levels` are those of all the subject's recordings, and `kind` is the item with quantiles."""
    own, sets = levels[recording]["about"], defaultdict(list)
    for name, other in levels.items():
        about, quantiles, seconds = other["about"], other[kind], other["seconds"]
        for channel, condition in np.argwhere(np.isfinite(quantiles[..., 0, 0])).tolist():
            cell = _Cell(
                name, about["sheet_condition"].casefold(), about["conditions"][condition].casefold()
            )
            sets[channel_key(about["channels"][channel])].append(
                (cell, quantiles[channel, condition], seconds[channel, condition])
            )

    cells = {cell[1:] for each in sets.values() for cell, *_ in each}
    if settings.baseline and cells == {("", WHOLE_RECORDING)}:
        warn(f"{recording}: has no conditions, so all of it serves as its params.baseline.")
        settings = settings.model_copy(update={"baseline": None})
    shape = levels[recording][kind].shape[:3]
    floors = Floors(np.full(shape, np.nan), np.full(shape, np.nan), np.zeros(shape[:2]))
    for channel, condition in np.ndindex(shape[:2]):
        if condition and settings.threshold_scope != "condition":
            for shared in vars(floors).values():
                shared[channel, condition] = shared[channel, 0]
            continue
        here = _Cell(
            recording, own["sheet_condition"].casefold(), own["conditions"][condition].casefold()
        )
        if chosen := [
            each
            for each in sets[channel_key(own["channels"][channel])]
            if _counts_for(each[0], here, settings)
        ]:
            quantiles, seconds = (np.array([each[item] for each in chosen]) for item in (1, 2))
            floors.median[channel, condition] = median = pooled_quantile(quantiles, seconds, 0.5)
            floors.threshold[channel, condition] = (
                pooled_quantile(quantiles, seconds, settings.percentile / 100)
                if is_envelope
                else settings.threshold * median
            )
            floors.basis_s[channel, condition] = seconds.sum()
    if not floors.basis_s.any():
        raise InputError(
            f"{listing(levels)}: none has the condition '{settings.baseline}', which "
            f"params.baseline names. Correct that, or the sheet's `subject`. {SET_ASIDE}"
        )
    return floors


def has_several_conditions(levels: Analyses) -> bool:
    """Whether a threshold over these recordings mixes conditions."""
    abouts = [own["about"] for own in levels.values()]
    return (
        len(
            {
                (own["sheet_condition"].casefold(), name.casefold())
                for own in abouts
                for name in own["conditions"]
            }
        )
        > 1
    )


class _Cell(NamedTuple):
    recording: str
    sheet_condition: str
    span: str


def _counts_for(other: _Cell, here: _Cell, settings: Thresholds) -> bool:
    if settings.baseline:
        return settings.baseline.casefold() in other[1:]
    if settings.threshold_scope == "condition":
        return other[1:] == here[1:]
    return settings.threshold_scope == "subject" or other.recording == here.recording


def relative_to(settings: Thresholds, is_envelope: bool) -> str:
    what = (
        f"percentile {settings.percentile:g} of the envelope"
        if is_envelope
        else f"{settings.threshold:g} × the median power"
    )
    over = {
        "subject": "all the subject's conditions",
        "recording": "this recording",
        "condition": "this condition",
    }
    return f"{what} over " + (
        f"the subject's {settings.baseline}"
        if settings.baseline
        else over[settings.threshold_scope]
    )


def check_alike(recording: str, levels: Analyses) -> None:
    """One threshold for two files takes their gains to be equal."""
    flanks = {name: _flank_levels(own) for name, own in levels.items()}
    for name, other in levels.items():
        if name == recording:
            return
        both = flanks[recording].index.intersection(flanks[name].index)
        units = [
            dict(zip(map(channel_key, own["channels"]), own["units"], strict=True))
            for own in (levels[recording]["about"], other["about"])
        ]
        if both.empty or any(
            units[0][key] != units[1][key] for key in units[0].keys() & units[1].keys()
        ):
            raise InputError(
                f"{name} and {recording}: are one subject's, but differ in their channels' names "
                "or units, and so cannot share a threshold. Make them match, or set "
                "params.threshold_scope to `recording`."
            )
        ratios = np.sqrt(flanks[recording].loc[both] / flanks[name].loc[both])
        is_stepped = (ratios > _GAIN_STEP).all(axis=1) | (ratios < 1 / _GAIN_STEP).all(axis=1)
        usual = ratios.median()
        is_stepped |= (usual > _SHARED_GAIN_STEP).all() or (usual < 1 / _SHARED_GAIN_STEP).all()
        if is_stepped.any():
            names = {_key(own): own for own in other["about"]["channels"]}
            warn(
                f"{recording}: is {ratios[is_stepped].median(axis=None):.2g} times as large as "
                f"{name} both below and above the band, on "
                f"{listing(both[is_stepped].map(names), 4)}. "
                "If that is a change of gain or of contact, their shared threshold turns it into a "
                "difference in bursts. `threshold_scope: recording` is free of it."
            )


def _key(channel: str) -> str:
    return "-".join(channel_key(channel))


def _flank_levels(levels: Analysis) -> pd.DataFrame:
    freqs_hz, seconds = levels["freqs_hz"], levels["seconds"]
    mean = np.einsum("ck,ckf->cf", seconds, levels["density"]) / seconds.sum(
        axis=1, keepdims=True
    ).clip(1e-9)
    flanks = [
        np.median(mean[:, (freqs_hz >= low) & (freqs_hz <= high)], axis=1)
        for low, high in _FLANKS_HZ
        if low < freqs_hz[-1]
    ]
    table = pd.DataFrame(np.transpose(flanks), [_key(name) for name in levels["about"]["channels"]])
    return table[seconds.any(axis=1) & ~table.index.duplicated()]
