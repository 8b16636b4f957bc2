"""The second pass: every burst above its threshold, and the time that bursts take up."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Array
from rhythmlab.io.results import stack
from rhythmlab.methods.stretches import in_spans, overlap_with, union
from rhythmlab.studies.beta_events.lab.params import Around, Thresholds
from rhythmlab.studies.beta_events.lab.recording.detectors import EnvelopePeaks
from rhythmlab.studies.beta_events.lab.recording.levels import Floors, floors_for
from rhythmlab.studies.beta_events.lab.recording.material import Material

_SHAPES = ("freq_hz", "duration_s", "fspan_hz")


@dataclass(frozen=True)
class Bursts:
    """Of one channel, at one threshold."""

    events: pd.DataFrame
    """With each one's `sample` and features, in order."""
    above: Array
    """The spans above the threshold."""


def bursts_and_chance(
    material: Material,
    noise: Material | None,
    recording: str,
    levels: Analyses,
    settings: Thresholds,
) -> tuple[Floors, list[list[Bursts]], pd.DataFrame, pd.DataFrame]:
    """The thresholds, the bursts, and the two tables of `count_bursts` with the noise's rates."""
    is_envelope = isinstance(material.detector, EnvelopePeaks)
    floors = floors_for(recording, levels, "quantiles", settings, is_envelope)
    bursts = find_bursts(material, floors, settings)
    events, rates = count_bursts(material, bursts, floors)
    by_chance = pd.DataFrame(np.nan, rates.index, ["events_per_s", "time_in_bursts_percent"])
    if noise:
        of_noise = floors_for(recording, levels, "noise_quantiles", settings, is_envelope)
        found = find_bursts(noise, of_noise, settings, with_shapes=False)
        by_chance = count_bursts(noise, found, of_noise)[1][by_chance.columns]
    rates["beyond_chance_per_s"] = rates["events_per_s"] - by_chance["events_per_s"]
    return floors, bursts, events, rates.join(by_chance.add_prefix("chance_"))


def find_bursts(
    material: Material, floors: Floors, settings: Thresholds, *, with_shapes: bool = True
) -> list[list[Bursts]]:
    """For each channel and condition, those of all the searched time at its threshold."""
    detector, n_conditions = material.detector, len(material.conditions)
    n_sets = n_conditions if settings.threshold_scope == "condition" else 1
    peaks, spans = defaultdict(list), defaultdict(list)
    for block in material.blocks():
        power = detector.power(block.data)
        is_searched = np.pad(
            in_spans(material.searched[block.channel], block.places()), ((0, 0), (block.pad,) * 2)
        )
        for key in product([block.channel], range(n_sets)):
            own = np.minimum(floors.threshold[key] / block.gain, 1e30).astype(power.dtype)
            is_above = (power[:, detector.judged] > own[:, None]).any(axis=1) & is_searched
            row, level, sample = found = detector.peaks(power, own, is_above)
            heights = power[:, detector.judged][row, level, sample].astype(float) * block.gain
            peaks[key].append(
                {
                    "sample": block.firsts[row] + sample - block.pad,
                    "power_fom": heights / floors.median[key][level],
                }
                | (detector.shapes(block.data, power, found, block.pad > 0) if with_shapes else {})
            )
            at, edges = np.nonzero(np.diff(is_above, axis=1, prepend=False, append=False))
            spans[key].append((block.firsts[at] + edges - block.pad).reshape(-1, 2))
    joined = [
        [
            _joined(peaks[channel, number], spans[channel, number], material, settings)
            for number in range(n_sets)
        ]
        for channel in range(len(material.counted))
    ]
    return [own * (n_conditions // n_sets) for own in joined]


def _joined(
    peaks: list[dict[str, Array]], spans: list[Array], material: Material, settings: Thresholds
) -> Bursts:
    """A run that crosses a cut between blocks becomes one again."""
    columns = {
        name: np.concatenate([np.empty(0), *(own[name] for own in peaks if name in own)])
        for name in ("sample", "power_fom", *_SHAPES)
    }
    events = pd.DataFrame({name: pd.Series(own) for name, own in columns.items()}).astype(
        {"sample": int}
    )
    events = events.sort_values(["sample", "freq_hz"], ignore_index=True)
    above, is_envelope = (
        union(np.concatenate([np.empty((0, 2), int), *spans])),
        isinstance(material.detector, EnvelopePeaks),
    )
    if is_envelope or settings.non_overlapping:
        region = np.searchsorted(above[:, 0], events["sample"], "right")
        events = events.loc[events["power_fom"].groupby(region).idxmax()]
    if is_envelope:
        events = events.assign(duration_s=np.diff(above).ravel() / material.sfreq)
        is_long = (events["duration_s"] >= settings.min_duration_s - 1e-9).to_numpy()
        events, above = events[is_long], above[is_long]
    return Bursts(events, above)


def count_bursts(
    material: Material, bursts: list[list[Bursts]], floors: Floors
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row per event, and one per channel and condition. Both give those two by their numbers."""
    events, rates, seconds = [], [], material.seconds() * (floors.basis_s > 0)
    for channel, condition in np.ndindex(seconds.shape):
        own, spans = bursts[channel][condition], material.counted[channel][condition]
        key, time_s = {"channel": channel, "condition": condition}, seconds[channel, condition]
        events.append(own.events[in_spans(spans, own.events["sample"].to_numpy())].assign(**key))
        above_s = overlap_with(own.above, *spans.T).sum() / material.sfreq
        rates.append(
            key
            | {
                "analysed_s": time_s,
                "n_events": len(events[-1]),
                "events_per_s": len(events[-1]) / (time_s or np.nan),
            }
            | {"time_in_bursts_percent": 100 * above_s / (time_s or np.nan)}
        )
    table = stack(events)
    means = table.groupby(["channel", "condition"])[["power_fom", *_SHAPES]].mean()
    return table, pd.DataFrame(rates).join(means, on=["channel", "condition"])


def with_times(events: pd.DataFrame, material: Material, conditions: Sequence[str]) -> pd.DataFrame:
    """Their `time_s` and, in trials, their `trial` and its `label`."""
    if not material.trial_samples:
        return events.assign(time_s=events["sample"] / material.sfreq, trial=np.nan, label=np.nan)
    trial, sample = np.divmod(events["sample"], material.trial_samples + 1)
    labels = events["condition"].map(dict(zip(conditions, (1.0, 0.0), strict=True)))
    return events.assign(
        time_s=np.round(material.start_s + sample / material.sfreq, 9), trial=trial, label=labels
    )


def rates_around(
    material: Material, bursts: list[list[Bursts]], onsets_s: Mapping[str, Array], settings: Around
) -> pd.DataFrame:
    """Events and usable time in each bin, summed over the onsets."""
    edges_s = np.arange(
        settings.around_s[0],
        settings.around_s[1] + settings.around_bin_s - 1e-9,
        settings.around_bin_s,
    )
    rows = []
    for (name, own_s), (channel, searched) in product(
        onsets_s.items(), enumerate(material.searched)
    ):
        edges = np.rint((own_s[:, None] + edges_s) * material.sfreq)
        counts = np.diff(np.searchsorted(bursts[channel][0].events["sample"], edges), axis=1)
        seen_s = overlap_with(searched, edges[:, :-1], edges[:, 1:]).sum(axis=0) / material.sfreq
        sums = {
            "time_s": np.round(edges_s[:-1] + settings.around_bin_s / 2, 9),
            "analysed_s": seen_s,
            "n_events": counts.sum(axis=0),
        }
        rows.append(
            pd.DataFrame(sums).assign(channel=channel, trial_type=name, n_onsets=len(own_s))
        )
    return stack(rows) if rows else pd.DataFrame({"channel": np.empty(0, int)})
