"""How much of each condition the LFPs could be used for."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.errors import InputError
from rhythmlab.methods.stretches import overlap_with, union
from rhythmlab.preparation.channels import Derived
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.phase_coding.lab.recording.lfps import Conditions


def usable_time(
    screened: Screened[Any], lfps: Sequence[Derived], conditions: Conditions
) -> pd.DataFrame:
    kept, sfreq = [lfp for lfp in lfps if not screened.why_lost(lfp)], screened.signals.sfreq
    if not kept:
        raise InputError(
            f"{screened.signals.path}: has no usable LFP to analyse. Look at its quality figure "
            f"and at the pairing. {SET_ASIDE}"
        )
    lost = {f"{lfp.name} ({screened.why_lost(lfp)})": None for lfp in lfps if lfp not in kept}
    runs = [screened.usable_runs(lfp.involved) for lfp in kept]
    return pd.DataFrame(
        {
            "condition": name,
            "duration_s": np.diff(union(spans)).sum() / sfreq,
            "usable_s": np.median([overlap_with(own, *union(spans).T).sum() for own in runs])
            / sfreq,
            "channels_lost": ", ".join(lost),
        }
        for name, spans in conditions.items()
    )
