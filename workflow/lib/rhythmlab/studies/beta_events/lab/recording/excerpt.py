"""A few seconds of one channel, with its power and its bursts, for the figure."""

import numpy as np
import pandas as pd

from rhythmlab.io.results import stack
from rhythmlab.methods.stretches import in_spans
from rhythmlab.studies.beta_events.lab.recording.bursts import Bursts
from rhythmlab.studies.beta_events.lab.recording.levels import Floors
from rhythmlab.studies.beta_events.lab.recording.material import Material

_EXCERPT_S = 8


def excerpt(
    material: Material, floors: Floors, bursts: list[list[Bursts]], channel: int
) -> pd.DataFrame:
    """A row per sample, with power at each level as a multiple of its threshold."""
    length, condition = (
        round(_EXCERPT_S * material.sfreq),
        int(material.seconds()[channel].argmax()),
    )
    spans = material.counted[channel][condition]
    start, frames = spans[np.diff(spans).clip(max=length).argmax(), 0], []
    for block in material.blocks():
        places = block.places()
        if (
            block.channel == channel
            and (is_shown := (places >= start) & (places < start + length)).any()
        ):
            power = material.detector.power(block.data)[:, material.detector.judged, block.core]
            over = power.swapaxes(0, 1)[:, is_shown].T * (
                block.gain / floors.threshold[channel, condition]
            )
            signal = block.data[:, block.core][is_shown] * block.gain**0.5
            frames.append(
                pd.DataFrame(over)
                .add_prefix("level")
                .assign(sample=places[is_shown], signal=signal)
            )
        if frames and (block.channel == channel and places.max() >= start + length - 1):
            break
    shown, own = stack(frames), bursts[channel][condition]
    peaks_hz = own.events.groupby("sample")["freq_hz"].first()
    return shown.assign(
        time_s=shown["sample"] / material.sfreq,
        is_above=in_spans(own.above, shown["sample"].to_numpy()),
        peak_hz=shown["sample"].map(peaks_hz),
    )
