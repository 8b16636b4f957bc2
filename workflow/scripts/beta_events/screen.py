"""Screen the analysed channel, after ICA if that is asked for. Beta bursts are spared."""

import pandas as pd

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screen import screen
from rhythmlab.screening.screened import Screened
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.beta_events.params import BetaBand, Source
from rhythmlab.studies.beta_events.recording.channel import (
    choose_channel,
    components_to_remove,
    ica_weights,
    watch_channel,
    watch_for_ica,
)
from rhythmlab.studies.beta_events.recording.header_check import WANTED

job = current_job()
settings = job.settings(Screen)
recording = open_recording(job.row, job.settings(Read), WANTED)
source = job.settings(Source)
name = recording.channels[choose_channel(recording, job.row.get("channel") or source.channel)]

weights, components = None, pd.DataFrame()
if (removed := components_to_remove(source, job.row)) or source.ica:
    as_recorded = screen(
        recording,
        watch_for_ica(recording, name),
        settings.model_copy(update={"also_detect": True}),
        [row for row in job.details["listed"] if "after ICA" not in row[0]],
    )
    weights, components = ica_weights(Screened(recording, as_recorded), name, removed)

watch = watch_channel(name, job.settings(BetaBand).band, weights)
job.save_bundle(
    **screen(recording, watch, settings, job.details["listed"]), components=components, channel=name
)
