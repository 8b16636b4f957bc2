"""Each LFP's stretches in a condition, at the lowest rate that will do."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.methods.filters import decimator
from rhythmlab.methods.joined_signal import JoinedSignal, Response
from rhythmlab.methods.stretches import union
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.pieces import Pieces, Subsampling
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.studies.phase_coding.recording.leakage import Bridges
from rhythmlab.studies.phase_coding.recording.lfp import lfp_unit

Conditions: TypeAlias = Mapping[str, Array]
"""Each one's spans, in the file's samples."""
_HELD_VALUES = 1 << 25


class InCondition(NamedTuple):
    lfp: Derived
    condition: str
    signal: JoinedSignal


@dataclass
class Measured:
    """What an analysis of the LFPs gives."""

    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    influential: list[dict[str, Any]] = field(default_factory=list)
    """Its rows of influence.tsv."""


def joined_lfps(
    prepared: Prepared[Any],
    lfps: Sequence[Derived],
    conditions: Conditions,
    *,
    top_hz: float,
    reach_s: float,
    amplifier: Response | None,
    bridges: Bridges | None = None,
) -> Iterator[InCondition]:
    """Each LFP in each condition, with voltages in µV. A few are in memory at a time.

    `top_hz` is the highest frequency that is needed, and `reach_s` that of the longest filter.
    """
    file_sfreq = prepared.signals.sfreq
    n_samples = prepared.signals.n_samples
    decimate = decimator(file_sfreq, top_hz if file_sfreq >= 5 * top_hz else None)
    kept = Subsampling(decimate.factor)
    margin = round(reach_s * file_sfreq) + 3 * kept.factor
    widened = np.concatenate(list(conditions.values())) + np.array([-margin, margin])
    needed = union(widened).clip(0, n_samples)
    for_bridges = bridges.reach if bridges else 0
    length = int(kept.index(n_samples))

    def read(pieces: Pieces, group: Sequence[Derived]) -> Array:
        traces = np.zeros((len(group), length), np.float32)
        gains = [lfp_unit(prepared, lfp)[1] for lfp in group]
        offsets: dict[int, float] = {}  # or single precision would be spent on a DC level
        for piece in pieces.over(needed):
            first = piece.start // kept.factor
            for row, trace in zip(piece.rows, piece.data, strict=True):
                if bridges:
                    start = piece.start - decimate.reach - for_bridges
                    trace = bridges.over(trace, start, group[row].parts)
                offset = offsets.setdefault(row, float(trace[0]))
                trace = trace[for_bridges : len(trace) - for_bridges] - offset
                if kept.factor > 1:
                    trace = decimate(trace)
                traces[row, first : first + len(trace)] = gains[row] * trace
        return traces

    sfreq = file_sfreq / kept.factor
    at_once = max(1, _HELD_VALUES // length)
    for number in range(0, len(lfps), at_once):
        group = lfps[number : number + at_once]
        pieces = Pieces(prepared, group, decimate.reach + for_bridges, kept)
        for lfp, trace, runs in zip(group, read(pieces, group), pieces.runs, strict=True):
            for condition, spans in conditions.items():
                wanted = union(kept.index(spans))
                signal = JoinedSignal(trace, sfreq, kept.index(runs), wanted, reach_s, amplifier)
                yield InCondition(lfp, condition, signal)
