"""Four ways for events to double a trial's mean power, drawn as Gaussian blobs. No data is used."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.results import TableSpec
from rhythmlab.job import current_job

SCHEMATIC = TableSpec(
    "schematic",
    "The made-up trials of Figure 3. They use none of the dataset's recordings.",
    {
        "case": "The feature that is doubled",
        "n_events": "Events in the trial",
        "power_fom": "Their peak power",
        "duration_s": "Their full width at half maximum in time",
        "fspan_hz": "Their full width at half maximum in frequency",
        "mean_power_fom": "Mean power over the picture",
    },
)
_BASELINE = {"n_events": 1, "power_fom": 8.0, "duration_s": 0.12, "fspan_hz": 5.0}


def _gaussian(from_centre: Array, full_width: float) -> Array:
    """With a peak of 1, and that full width at half maximum."""
    return np.asarray(0.5 ** ((2 * from_centre / full_width) ** 2))


job = current_job()
times_s = np.linspace(-1, 0, 201)
freqs_hz = np.linspace(10, 34, 97)
rows = []
pictures = []
for case in ("none", *_BASELINE):
    event = dict(_BASELINE)
    if case != "none":
        event[case] *= 2
    centres_s = np.linspace(-1, 0, int(event["n_events"]) + 2)[1:-1, None]
    in_time = _gaussian(times_s - centres_s, event["duration_s"]).sum(axis=0)
    in_frequency = _gaussian(freqs_hz - 22, event["fspan_hz"])
    pictures.append(event["power_fom"] * np.outer(in_frequency, in_time))
    rows.append({"case": case, **event, "mean_power_fom": pictures[-1].mean()})
job.save_table(SCHEMATIC, pd.DataFrame(rows), simulated=True)
job.save_bundle(times_s=times_s, freqs_hz=freqs_hz, power_fom=np.array(pictures))
