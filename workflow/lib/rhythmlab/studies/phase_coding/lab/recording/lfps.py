"""The LFPs that are needed, and each one's stretches in a condition."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.io.recording import Signals
from rhythmlab.methods.filters import decimator
from rhythmlab.methods.joined_signal import JoinedSignal, Response
from rhythmlab.methods.stretches import union
from rhythmlab.preparation.channels import Derived, brain_candidates, pick_brain, pick_signals
from rhythmlab.preparation.pieces import Pieces
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.phase_coding.lab.params import Lfps
from rhythmlab.studies.phase_coding.recording.leakage import Bridges

Conditions: TypeAlias = Mapping[str, Array]
"""Each one's spans, in the file's samples."""
_HELD_VALUES = 1 << 25


def lfp_electrodes(recording: Signals, settings: Lfps) -> list[str]:
    """The channels of the brain, and any others that `pairs` names."""
    picks = brain_candidates(recording) or brain_candidates(recording, ["misc"])
    picks += [recording.channel_index(name, "params.pairs") for name in settings.pairs.values()]
    return [recording.channels[index] for index in sorted(set(picks))]


def named_lfps(recording: Signals, settings: Lfps) -> list[Derived]:
    names = settings.lfp_channels
    return pick_signals(recording, names, "params.lfp_channels") if names else []


def coupling_lfps(recording: Signals, settings: Lfps) -> list[Derived]:
    names = settings.coupling_channels
    return pick_brain(recording, names, "params.coupling_channels") if names else []


def joined_lfps(
    screened: Screened[Any],
    lfps: Sequence[Derived],
    conditions: Conditions,
    needs: tuple[float, float],
    amplifier: Response | None,
    bridges: Bridges | None = None,
) -> Iterator[tuple[Derived, str, JoinedSignal]]:
    """Each LFP in each condition, with voltages in µV. A few are in memory at a time.

    `needs` are the highest frequency in Hz, and the reach of the longest filter in seconds.
    """
    (top_hz, reach_s), signals = needs, screened.signals
    slow = decimator(signals.sfreq, top_hz if signals.sfreq >= 5 * top_hz else None)
    factor, spare = slow.factor, bridges.reach if bridges else 0
    margin = round(reach_s * signals.sfreq) + 3 * factor
    needed = union(np.concatenate(list(conditions.values())) + np.array([-margin, margin])).clip(
        0, signals.n_samples
    )
    length = -(-signals.n_samples // factor)
    at_once = max(1, _HELD_VALUES // length)
    for first in range(0, len(lfps), at_once):
        group = lfps[first : first + at_once]
        pieces, held = (
            Pieces(screened, group, slow.reach + spare, factor),
            np.zeros((len(group), length), np.float32),
        )
        gains = [
            1e6 if signals.units[signals.channels.index(own.label)] == "V" else 1 for own in group
        ]
        offsets = dict[int, float]()  # without them, single precision would be spent on a DC level
        for piece in pieces.over(needed):
            for row, trace in zip(piece.rows, piece.data, strict=True):
                if bridges:
                    trace = bridges.over(trace, piece.start - slow.reach - spare, group[row].parts)
                trace = trace[spare : len(trace) - spare] - offsets.setdefault(row, float(trace[0]))
                own, at = slow(trace) if factor > 1 else trace, piece.start // factor
                held[row, at : at + len(own)] = gains[row] * own
        for lfp, trace, runs in zip(group, held, pieces.runs, strict=True):
            for name, spans in conditions.items():
                runs_and_spans = -(-runs // factor), union(-(-spans // factor))
                yield (
                    lfp,
                    name,
                    JoinedSignal(
                        trace, signals.sfreq / factor, *runs_and_spans, reach_s, amplifier
                    ),
                )
