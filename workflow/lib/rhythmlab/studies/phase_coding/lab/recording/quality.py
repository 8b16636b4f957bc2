"""How much of each condition the LFPs could be used for."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.errors import InputError
from rhythmlab.methods.stretches import overlap_with, union
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.studies.phase_coding.lab.recording.lfps import Conditions


def usable_time(
    prepared: Prepared[Any], lfps: Sequence[Derived], conditions: Conditions
) -> pd.DataFrame:
    """A row of quality.tsv for each condition."""
    kept = [lfp for lfp in lfps if not prepared.why_lost(lfp)]
    if not kept:
        raise InputError(
            f"{prepared.signals.path}: has no usable LFP to analyse. Look at its quality figure "
            f"and at the pairing. {SET_ASIDE}"
        )
    lost = dict.fromkeys(
        f"{lfp.name} ({prepared.why_lost(lfp)})" for lfp in lfps if lfp not in kept
    )
    runs_of_each = [prepared.usable_runs(lfp.involved) for lfp in kept]
    rows = []
    for condition, spans in conditions.items():
        starts, stops = union(spans).T
        n_usable = [overlap_with(runs, starts, stops).sum() for runs in runs_of_each]
        rows.append(
            {
                "condition": condition,
                "duration_s": (stops - starts).sum() / prepared.signals.sfreq,
                "usable_s": np.median(n_usable) / prepared.signals.sfreq,
                "channels_lost": ", ".join(lost),
            }
        )
    return pd.DataFrame(rows)
