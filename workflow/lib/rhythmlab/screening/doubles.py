"""Triggers and spikes that were recorded twice."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis
from rhythmlab.errors import listing, warn
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.events import events_frame
from rhythmlab.io.tables.exclusions import DOUBLED_SPIKES, DOUBLED_TRIGGER
from rhythmlab.screening import repeats
from rhythmlab.screening.findings import ALL_CHANNELS
from rhythmlab.screening.settings import Screen


def find_doubles(recording: Continuous | Trials, settings: Screen) -> Analysis:
    """Which events and spikes count once, and a row for each in the table of exclusions."""
    events = recording.events if isinstance(recording, Continuous) else events_frame()
    spikes = pd.DataFrame() if recording.spikes is None else recording.spikes
    is_event = repeats.doubled_events(events, settings.bounce_s)
    is_spike = repeats.doubled_spikes(spikes) if len(spikes) else np.empty(0, dtype=bool)
    outcome = "They count once." if settings.detect else "With `screen: false` they count twice."
    if is_event.any():
        warn(
            f"{recording.path}: {is_event.sum()} doubled triggers repeat an equal event within "
            f"{settings.bounce_s:g} s (screen.bounce_s). {outcome}"
        )
    electrodes = spikes["electrode"][is_spike].unique().tolist() if is_spike.any() else []
    if electrodes:
        warn(
            f"{recording.path}: {is_spike.sum()} doubled spikes on {listing(electrodes)} follow "
            f"another within 0.5 ms. {outcome}"
        )
    if len(spikes) and (echoing := list(repeats.echoing_electrodes(spikes))):
        warn(
            f"{recording.path}: many spikes follow another by one lag on {listing(echoing)}, as if "
            "each were detected twice. They all count. Check the sorting."
        )
    rows = []
    if settings.detect:
        rows += [(ALL_CHANNELS, onset_s, DOUBLED_TRIGGER) for onset_s in events["onset"][is_event]]
        rows += [(name, np.nan, DOUBLED_SPIKES) for name in electrodes]
    table = pd.DataFrame(rows, columns=["channel", "onset_s", "reason"])
    return {
        "is_doubled_event": is_event & settings.detect,
        "is_doubled_spike": is_spike & settings.detect,
        "doubles": table.astype({"onset_s": float}),
    }
