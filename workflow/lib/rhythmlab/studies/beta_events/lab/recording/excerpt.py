"""A few seconds of one channel, with its power and its bursts, for the figure."""

import numpy as np
import pandas as pd

from rhythmlab.io.results import stack
from rhythmlab.methods.stretches import in_spans
from rhythmlab.studies.beta_events.lab.recording.counting import Counted
from rhythmlab.studies.beta_events.lab.recording.segments import Segments

_EXCERPT_S = 8


def excerpt(segments: Segments, counted: Counted, channel: int) -> pd.DataFrame:
    """A row per sample, with power at each level as a multiple of its threshold."""
    detector = segments.detector
    length = round(_EXCERPT_S * segments.sfreq)
    condition = int(segments.seconds()[channel].argmax())
    spans = segments.counted[channel][condition]
    start = spans[np.diff(spans).clip(max=length).argmax(), 0]
    stop = start + length
    threshold = counted.thresholds.power[channel, condition]

    parts = []
    for block in segments.blocks():
        if block.channel != channel:
            continue
        places = block.places()
        is_shown = (places >= start) & (places < stop)
        if is_shown.any():
            power = detector.power(block.data)[:, detector.judged, block.core]
            over_threshold = power.swapaxes(0, 1)[:, is_shown].T * (block.gain / threshold)
            signal = block.data[:, block.core][is_shown] * block.gain**0.5
            levels = pd.DataFrame(over_threshold).add_prefix("level")
            parts.append(levels.assign(sample=places[is_shown], signal=signal))
        if parts and places.max() >= stop - 1:
            break
    shown = stack(parts)
    bursts = counted.bursts[channel][condition]
    peaks_hz = bursts.events.groupby("sample")["freq_hz"].first()
    return shown.assign(
        time_s=shown["sample"] / segments.sfreq,
        is_above=in_spans(bursts.above, shown["sample"].to_numpy()),
        peak_hz=shown["sample"].map(peaks_hz),
    )
