"""One run's strongest electrode, at each step from the signal to its activation."""

import numpy as np

from rhythmlab.arrays import Analysis
from rhythmlab.methods.activation import activation
from rhythmlab.studies.ecog_activation.group.pooling import Pooled
from rhythmlab.studies.ecog_activation.params import Bands


def strongest_electrode(analysis: Analysis, pooled: Pooled, settings: Bands) -> Analysis:
    """Empty if the run has too few trials."""
    band, cues = settings.low_and_high()[-1], list(pooled.cues())
    if not cues:
        return {}
    # The first cue of the run, so that the excerpt shows it.
    cue, task, rest = next(
        (c for c in cues if c[0] == pooled.epochs["trial_type"].iloc[0]), cues[0]
    )
    power = pooled.in_band(settings.bands[band])
    values = activation(power[task], power[rest])
    best, about = int(np.nanargmax(np.abs(values))), analysis["about"]
    return {
        "about": about
        | {
            "recording": pooled.epochs["recording"].iloc[0],
            "subject": pooled.subject,
            "cue": cue,
            "band": band,
            "electrode": pooled.electrodes[best],
        },
        "trace": analysis["excerpt"][[0, best + 1]],
        "epochs": pooled.epochs.assign(
            power=power[:, best], start_s=pooled.epochs["start"] / about["sfreq"]
        )[task | rest],
        "spectra": np.array(
            [analysis["power"][which, best].mean(axis=0) for which in (task, rest)]
        ),
        "electrodes": pooled.electrodes,
        "activation": values,
    }
