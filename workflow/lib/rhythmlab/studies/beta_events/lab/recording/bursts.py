"""The second pass over a recording: every burst above its threshold."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.methods.stretches import in_spans, union
from rhythmlab.studies.beta_events.lab.params import Thresholds
from rhythmlab.studies.beta_events.lab.recording.segments import NO_SPANS, Block, Segments
from rhythmlab.studies.beta_events.lab.recording.thresholds import ChannelThresholds

SHAPES = ("freq_hz", "duration_s", "fspan_hz")
_LARGEST_SINGLE = 1e30


@dataclass(frozen=True)
class Bursts:
    """Of one channel, at one threshold."""

    events: pd.DataFrame
    """With each one's `sample` and features, in order."""
    above: Array
    """The spans above the threshold."""


def find_bursts(
    segments: Segments,
    thresholds: ChannelThresholds,
    settings: Thresholds,
    *,
    with_shapes: bool = True,
) -> list[list[Bursts]]:
    """For each channel and condition, those of all the searched time at its threshold."""
    detector = segments.detector
    n_channels, n_conditions = segments.shape
    is_shared = settings.threshold_scope != "condition"
    n_thresholds = 1 if is_shared else n_conditions
    events = defaultdict(list)
    above = defaultdict(list)
    for block in segments.blocks():
        power = detector.power(block.data)
        judged = power[:, detector.judged]
        is_searched = in_spans(segments.searched[block.channel], block.places())
        is_searched = np.pad(is_searched, ((0, 0), (block.pad, block.pad)))
        for number in range(n_thresholds):
            key = block.channel, number
            limits = np.minimum(thresholds.power[key] / block.gain, _LARGEST_SINGLE).astype(
                power.dtype
            )
            is_above = (judged > limits[:, None]).any(axis=1) & is_searched
            peaks = detector.peaks(power, limits, is_above)
            heights = judged[peaks].astype(float) * block.gain
            features = {
                "sample": block.firsts[peaks.row] + peaks.sample - block.pad,
                "power_fom": heights / thresholds.median[key][peaks.level],
            }
            if with_shapes:
                features |= detector.shapes(block.data, power, peaks, is_padded=block.pad > 0)
            events[key].append(features)
            above[key].append(_spans_of(is_above, block))

    by_channel = []
    for channel in range(n_channels):
        keys = [(channel, number) for number in range(n_thresholds)]
        found = [_joined(events[key], above[key], segments, settings) for key in keys]
        by_channel.append(found * n_conditions if is_shared else found)
    return by_channel


def _spans_of(is_above: Array, block: Block) -> Array:
    row, edges = np.nonzero(np.diff(is_above, axis=1, prepend=False, append=False))
    return np.asarray((block.firsts[row] + edges - block.pad).reshape(-1, 2))


def _joined(
    of_blocks: list[dict[str, Array]], spans: list[Array], segments: Segments, settings: Thresholds
) -> Bursts:
    """A run that crosses a cut between blocks becomes one again."""
    columns = {}
    for name in ("sample", "power_fom", *SHAPES):
        parts = [features[name] for features in of_blocks if name in features]
        columns[name] = pd.Series(np.concatenate([np.empty(0), *parts]))
    events = pd.DataFrame(columns).astype({"sample": int})
    events = events.sort_values(["sample", "freq_hz"], ignore_index=True)
    above = union(np.concatenate([NO_SPANS, *spans]))
    if segments.detector.is_envelope or settings.non_overlapping:
        run = np.searchsorted(above[:, 0], events["sample"], "right")
        events = events.loc[events["power_fom"].groupby(run).idxmax()]
    if segments.detector.is_envelope:
        events = events.assign(duration_s=np.diff(above).ravel() / segments.sfreq)
        is_long = (events["duration_s"] >= settings.min_duration_s - 1e-9).to_numpy()
        return Bursts(events[is_long], above[is_long])
    return Bursts(events, above)
