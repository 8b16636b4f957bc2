"""One run's strongest electrode, at each step from the signal to its activation."""

import numpy as np

from rhythmlab.arrays import Analysis
from rhythmlab.methods.activation import activation
from rhythmlab.studies.ecog_activation.group.pooling import Pooled
from rhythmlab.studies.ecog_activation.params import Bands


def strongest_electrode(analysis: Analysis, pooled: Pooled, settings: Bands) -> Analysis:
    """Empty if the run has too few trials."""
    cues = list(pooled.cues())
    if not cues:
        return {}
    # The first cue of the run, so that the excerpt shows it.
    first_type = pooled.epochs["trial_type"].iloc[0]
    cue = next((cue for cue in cues if cue.trial_type == first_type), cues[0])
    band = settings.low_and_high()[-1]
    power = pooled.in_band(settings.bands[band])
    values = activation(power[cue.is_task], power[cue.is_rest])
    best = int(np.nanargmax(np.abs(values)))

    about = analysis["about"] | {
        "recording": pooled.epochs["recording"].iloc[0],
        "subject": pooled.subject,
        "cue": cue.trial_type,
        "band": band,
        "electrode": pooled.electrodes[best],
    }
    starts_s = pooled.epochs["start"] / about["sfreq"]
    epochs = pooled.epochs.assign(power=power[:, best], start_s=starts_s)
    spectra = [analysis["power"][mask, best].mean(axis=0) for mask in (cue.is_task, cue.is_rest)]
    return {
        "about": about,
        "trace": analysis["excerpt"][[0, best + 1]],  # the first row holds the times
        "epochs": epochs[cue.is_task | cue.is_rest],
        "spectra": np.array(spectra),
        "electrodes": pooled.electrodes,
        "activation": values,
    }
