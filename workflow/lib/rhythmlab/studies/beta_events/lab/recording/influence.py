"""Whether a few trials or stretches carry a channel's rate of bursts, or their power.

Bursts are loud in their band by nature. So a stretch counts as loud by what lies above the band,
which muscle and jolts reach and a burst does not.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.methods.filters import butterworth
from rhythmlab.methods.influence import is_loud, mean_length
from rhythmlab.methods.stretches import in_spans, overlap_with
from rhythmlab.screening.influence import Units, check_influence
from rhythmlab.studies.beta_events.lab.recording.segments import Block, Segments

_STRETCH_S = 2.0
_ABOVE_BAND = 1.5
"""Times the band's top."""
_LEAST_SHARE = 0.15
"""The smallest change that matters, as a share of the estimate."""
_FEWEST_EVENTS = 10


class PowerAboveBand:
    """Each channel's mean square above the band, in each trial or stretch."""

    def __init__(self, segments: Segments, band_hz: tuple[float, float]) -> None:
        self._segments = segments
        self._low_hz = _ABOVE_BAND * band_hz[1]
        self._edges = _unit_edges(segments)
        self._squares = np.zeros((len(segments.counted), len(self._edges) - 1))
        self._counts = np.zeros_like(self._squares)

    def add(self, block: Block) -> None:
        if self._low_hz >= 0.45 * self._segments.sfreq:
            return
        fast = butterworth(block.data, self._segments.sfreq, self._low_hz, "highpass", 4)[
            :, block.core
        ]
        places = block.places()
        is_searched = in_spans(self._segments.searched[block.channel], places)
        units = places[is_searched] // self._edges[1]
        n_units = len(self._edges) - 1
        squares = np.bincount(units, fast[is_searched] ** 2, n_units)
        self._squares[block.channel] += block.gain * squares
        self._counts[block.channel] += np.bincount(units, minlength=n_units)

    def means(self) -> Array:
        """Channels × units. All are 0 if the recording holds nothing above the band."""
        return np.asarray(self._squares / self._counts.clip(1))


def influential_stretches(
    recording: str,
    channels: Sequence[str],
    segments: Segments,
    events: pd.DataFrame,
    power_above_band: Array,
) -> Iterator[dict[str, Any]]:
    """`events` give their channel and condition by number."""
    edges = _unit_edges(segments)
    n_units = len(edges) - 1
    if segments.trial_samples:
        units = Units(recording, "trial {}", list(range(n_units)))
    else:
        units = Units.in_time(
            recording, f"{_STRETCH_S:g} s", np.round(edges[:-1] / segments.sfreq, 1)
        )
    for (channel, condition), bursts in events.groupby(["channel", "condition"]):
        if len(bursts) < _FEWEST_EVENTS:
            continue
        spans = segments.counted[channel][condition]
        seconds = overlap_with(spans, edges[:-1], edges[1:]) / segments.sfreq
        is_used = seconds > 0
        unit = bursts["sample"].to_numpy() // edges[1]
        counts = np.bincount(unit, minlength=n_units)
        powers = np.bincount(unit, bursts["power_fom"], n_units)
        loud = is_loud(power_above_band[channel, is_used])
        where = f"{channels[channel]} in {segments.conditions[condition]}"
        ratios = {"events_per_s": (counts, seconds), "power_fom": (powers, counts)}
        for measure, (above, below) in ratios.items():
            terms = np.column_stack([above, below])[is_used]
            least_change = _LEAST_SHARE * above.sum() / below.sum()
            name = f"{measure} of {where}"
            yield from check_influence(
                name, units.where(is_used), terms, mean_length, least_change, loud
            )


def _unit_edges(segments: Segments) -> Array:
    """The samples at which the trials or stretches begin, and the end of the last."""
    if segments.trial_samples:
        length = segments.trial_samples + 1
    else:
        length = round(_STRETCH_S * segments.sfreq)
    end = max(spans.max(initial=0) for spans in segments.searched)
    return length * np.arange(end // length + 2)
