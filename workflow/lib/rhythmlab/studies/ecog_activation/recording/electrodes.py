"""Each mapped signal's size, its place, and why it is left out if it is."""

import pandas as pd

from rhythmlab.io.recording import Signals
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.positions import electrode_rows
from rhythmlab.studies.ecog_activation.recording.run import Run


def describe_signals(run: Run, amplitude: pd.Series) -> pd.DataFrame:
    """`amplitude` is by electrode. A bipolar pair has that of the larger of its two."""
    ratio = amplitude / amplitude.reindex(run.good).median()
    return pd.DataFrame(
        {
            "electrode": signal.name,
            "amplitude_ratio": ratio.reindex(list(signal.parts)).max(),
            "reason": _why_lost(run, signal),
        }
        for signal in run.prepared.brain
    )


def place_signals(recording: Signals, signals: list[Derived]) -> pd.DataFrame:
    """A bipolar pair lies midway between its electrodes."""
    electrodes = list(dict.fromkeys(part for signal in signals for part in signal.parts))
    placed = electrode_rows(recording, electrodes).reindex(columns=["x", "y", "z", "stimulation"])
    stimulation = placed.pop("stimulation").astype(object).fillna("").astype(str).str.casefold()
    rows = []
    for signal in signals:
        parts = list(signal.parts)
        middle = placed.loc[parts].mean(skipna=False).to_dict()
        rows.append(middle | {"stimulation": stimulation[parts].max(), "electrode": signal.name})
    return pd.DataFrame(rows)


def _why_lost(run: Run, signal: Derived) -> str:
    if len(signal.parts) == 1:
        return run.prepared.why_lost(signal)
    faults = run.prepared.faults
    return "; ".join(f"{part} {faults[part]}" for part in signal.parts if part in faults)
