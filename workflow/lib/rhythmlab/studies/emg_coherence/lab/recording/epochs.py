"""Each condition's epochs, and which signals can be used on each."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, warn
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.epochs import epochs_in_spans
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.preparation.spans import spans_in_samples
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.studies.emg_coherence.lab.params import Estimation
from rhythmlab.studies.emg_coherence.recording.chain import SignalChain
from rhythmlab.studies.emg_coherence.recording.epochs import FEWEST_EPOCHS


@dataclass(frozen=True)
class Epochs:
    condition: str
    starts: Array
    """In the chain's samples."""
    length: int
    has_cortex: Array
    """Cortical signals × epochs: whether each is usable."""
    has_muscle: Array

    def n_by_pair(self) -> Array:
        """Cortical signals × muscles: the epochs that both have."""
        return np.asarray(self.has_cortex.astype(int) @ self.has_muscle.T)

    def with_any_pair(self) -> "Epochs":
        used = self.has_cortex.any(axis=0) & self.has_muscle.any(axis=0)
        has_cortex = self.has_cortex[:, used]
        has_muscle = self.has_muscle[:, used]
        return Epochs(self.condition, self.starts[used], self.length, has_cortex, has_muscle)


def condition_epochs(
    prepared: Prepared[Any], chain: SignalChain, settings: Estimation, row: Row
) -> list[Epochs]:
    path = prepared.signals.path
    length = round(settings.epoch_s * chain.sfreq)
    if settings.coherence_band_hz[1] > chain.top_hz or length <= settings.n_tapers + 1:
        raise InputError(
            f"{path}: its rate is too low for params.coherence_band_hz, or for params.n_tapers. "
            "Lower them."
        )
    conditions = []
    for condition, spans in spans_in_samples(prepared.recording, settings, row).items():
        starts = epochs_in_spans(chain.kept.index(spans), length)
        has_cortex, has_muscle = np.split(chain.usable(starts, length), [len(chain.cortex)])
        epochs = Epochs(condition, starts, length, has_cortex, has_muscle)
        if (most := epochs.n_by_pair().max()) >= FEWEST_EPOCHS:
            conditions.append(epochs)
        else:
            warn(f"{path}: {condition} is left out, with {most} usable epochs.")
    if not conditions:
        raise InputError(
            f"{path}: has too few usable epochs. Look at its quality figure, and for spans shorter "
            f"than params.epoch_s. {SET_ASIDE}"
        )
    return conditions


def quality_row(prepared: Prepared[Any], chain: SignalChain, epochs: Epochs) -> dict[str, Any]:
    counts = epochs.n_by_pair()
    has_any = [has_epoch.any() for has_epoch in (*epochs.has_cortex, *epochs.has_muscle)]
    lost = [
        f"{signal.name} ({prepared.why_lost(signal) or 'no usable epoch'})"
        for signal, is_there in zip(chain.signals, has_any, strict=True)
        if not is_there
    ]
    return {
        "condition": epochs.condition,
        "sfreq_hz": chain.sfreq,
        "n_pairs": int((counts >= FEWEST_EPOCHS).sum()),
        "n_epochs_found": len(epochs.starts),
        "median_n_epochs": float(np.median(counts[counts > 0])),
        "least_n_epochs": int(counts[counts > 0].min()),
        "channels_lost": ", ".join(lost),
    }
