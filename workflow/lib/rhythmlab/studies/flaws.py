"""The flaws of real recordings, for any simulator to plant, and the check that they were found."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Array
from rhythmlab.io.formats.writers import write_tsv, write_voltages
from rhythmlab.io.tables.events import events_frame
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.spec import Flaw, Flaws

_N_EACH = 3
_JOIN_LABEL = "boundary"
_ANYWHERE = ("join", "bad_span", "movement", "muscle")
"""These are on all channels, and the other stretches on one."""
_MISSING = ("flat", "zeros", "nan")
_THROUGHOUT = ("noisy", "noisy_at_times", "bridge", "copy", "hum50", "hum60", "gain")
_NOT_IN_THE_SIGNAL = ("double_triggers", "double_spikes", "repeated")


@dataclass(frozen=True)
class Flawed:
    data: Array
    marks: pd.DataFrame
    """The joins and BAD spans, as the file would mark them."""
    truth: pd.DataFrame
    """A row per flaw, with `kind`, `channel`, `onset_s` and `duration_s`."""


def plant_flaws(
    data: Array,
    sfreq: float,
    channels: Mapping[str, int],
    flaws: Mapping[Flaw, float],
    centres_s: Array,
    rng: np.random.Generator,
) -> Flawed:
    """Add them to the rows `channels` of channels × samples, near some of the times `centres_s`."""
    names = list(channels)
    rows = list(channels.values())
    spreads = np.empty(0)
    if flaws:
        data = data.astype(np.result_type(data, np.float32))
        spreads = np.array([data[row].std() for row in rows])
    truth: list[tuple[str, str, float, float]] = []
    # Missing samples go in last, since the others would fill or spread them.
    for kind, size in sorted(flaws.items(), key=lambda flaw: flaw[0] in _MISSING):
        chosen = int(rng.integers(len(rows)))
        if kind in _THROUGHOUT:
            chosen_first = np.roll(rows, -chosen)
            _spoil_throughout(data, sfreq, kind, size, chosen_first, np.roll(spreads, -chosen), rng)
            truth.append((kind, names[chosen], math.nan, math.nan))
        elif kind not in _NOT_IN_THE_SIGNAL:
            hit = range(len(rows)) if kind in _ANYWHERE else [chosen]
            for centre_s in rng.choice(centres_s, min(_N_EACH, len(centres_s)), replace=False):
                start = round((centre_s + rng.uniform(-0.3, -0.1)) * sfreq)
                for index in hit:
                    gain = 1 if index == chosen else rng.uniform(0.3, 1) * rng.choice([-1, 1])
                    duration_s = _spoil_stretch(
                        data[rows[index], start:], sfreq, kind, size, gain * spreads[index], rng
                    )
                truth.append((kind, names[chosen], start / sfreq, duration_s))
    table = pd.DataFrame(truth, columns=["kind", "channel", "onset_s", "duration_s"])
    table = table.astype({"onset_s": float, "duration_s": float})
    marked = table[table["kind"].isin(["join", "bad_span"])]
    labels = marked["kind"].map({"join": _JOIN_LABEL, "bad_span": "BAD_planted"})
    return Flawed(data, events_frame(marked["onset_s"], marked["duration_s"], labels), table)


def with_doubled_triggers(events: pd.DataFrame, flaws: Mapping[Flaw, float]) -> pd.DataFrame:
    if "double_triggers" not in flaws:
        return events
    again = events.assign(onset=events["onset"] + flaws["double_triggers"])
    return pd.concat([events, again]).sort_values("onset", kind="stable", ignore_index=True)


def write_with_flaws(
    path: Path,
    data_uv: Array,
    sfreq: float,
    channels: Sequence[str],
    flawed_channels: Sequence[str],
    events: pd.DataFrame,
    planted: Flaws,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """The signals, and events.tsv beside them. Returns the flaws, which lie near the events."""
    rows = {name: channels.index(name) for name in flawed_channels}
    flawed = plant_flaws(data_uv, sfreq, rows, planted.flaws, events["onset"].to_numpy() + 2, rng)
    write_voltages(path, flawed.data, sfreq, channels, flawed.marks)
    write_tsv(path.with_name("events.tsv"), with_doubled_triggers(events, planted.flaws))
    return flawed.truth


def flaws_found(
    truth: Analyses, exclusions: pd.DataFrame, screening: pd.DataFrame, trial_s: float = 0
) -> Iterator[Statistic]:
    """The share of the planted flaws that the screening found.

    `trial_s` is the length of stored trials, whose flaws were planted with them end to end.
    """
    start_s = exclusions["onset_s"] + trial_s * exclusions["trial"].fillna(0)
    exclusions = exclusions.assign(start_s=start_s, stop_s=start_s + exclusions["duration_s"])
    is_found = []
    for recording, summary in screening.set_index("recording").iterrows():
        of_recording = exclusions[exclusions["recording"] == recording]
        asked = truth[recording]["planted"]["flaws"]
        for what in ("triggers", "spikes"):
            if f"double_{what}" in asked:
                is_found.append(summary[f"n_doubled_{what}"] > 0)
        for flaw in truth[recording]["flaws"].query("kind != 'gain'").itertuples():
            if "hum" in flaw.kind:
                is_found.append(bool(summary["hum_removed_hz"]))
            else:
                is_found.append(_is_excluded(flaw, of_recording))
    if is_found:
        found_percent = 100 * float(np.mean(is_found))
        yield Statistic("planted.flaws_found_percent", "", found_percent, len(is_found))


def _is_excluded(flaw: Any, exclusions: pd.DataFrame) -> bool:
    """Whether any of a recording's exclusions meets the flaw, in its channel and in time."""

    def covers_channel(name: str) -> bool:
        """No name stands for all channels, and a derivation's holds those that it is made of."""
        return not name or flaw.channel in re.split(" − | after ", name)

    is_on_channel = exclusions["channel"].map(covers_channel).astype(bool)
    if flaw.kind in _ANYWHERE:
        is_on_channel |= exclusions["start_s"].notna()
    # A whole channel has NaN for its times, and so is neither before nor after anything.
    is_after = exclusions["start_s"] > flaw.onset_s + flaw.duration_s + 0.01
    is_before = exclusions["stop_s"] < flaw.onset_s - 0.01
    is_of_signal = ~exclusions["reason"].str.startswith("doubled")
    return bool((is_on_channel & ~is_after & ~is_before & is_of_signal).any())


def _spoil_stretch(
    signal: Array, sfreq: float, kind: str, size: float, spread: float, rng: np.random.Generator
) -> float:
    """`signal` is a channel from the flaw's start onwards. Returns the flaw's length in seconds."""
    if kind in ("join", "jump"):
        signal += size * spread * rng.choice([-1, 1])
        return 0
    duration_s = size if kind in _MISSING else {"muscle": 0.2, "saturation": 0.1}.get(kind, 1)
    stretch = signal[: max(1, round(duration_s * sfreq))]
    times_s = np.arange(len(stretch)) / sfreq
    if kind in _MISSING:
        stretch[:] = {"nan": np.nan, "flat": stretch[0], "zeros": 0}[kind]
    elif kind == "saturation":
        stretch[:] = size * abs(spread)
    elif kind == "pop":
        stretch += size * spread * np.exp(-times_s / 0.2) * (1 - times_s)
    elif kind == "muscle":
        stretch += size * spread * rng.standard_normal(len(stretch))
    else:  # a jolt that sweeps from 2 to 8 Hz
        sweep = np.cos(2 * np.pi * (2 + 3 * times_s) * times_s)
        stretch += size * spread * np.hanning(len(stretch)) * sweep
    return duration_s


def _spoil_throughout(
    data: Array,
    sfreq: float,
    kind: str,
    size: float,
    rows: Array,
    spreads: Array,
    rng: np.random.Generator,
) -> None:
    """The first of `rows` is the channel that is hit, and the second its partner."""
    n_samples = data.shape[1]
    if kind == "gain":
        data *= size ** rng.uniform(-1, 1)
    elif kind == "copy":
        data[rows[0]] = data[rows[1]]
    elif kind == "bridge":  # what is left of their difference is the amplifiers' own noise
        noise = size * spreads[0] * rng.standard_normal((2, n_samples))
        data[rows[:2]] = data[rows[:2]].mean(axis=0) + noise
    elif kind.startswith("noisy"):
        share = 0.15 if kind == "noisy_at_times" else 1
        is_noisy_block = rng.permutation(100) < 100 * share
        is_noisy = np.repeat(is_noisy_block, math.ceil(n_samples / 100))[:n_samples]
        size_by_sample = np.where(is_noisy, size, 0)
        data[rows[0]] += size_by_sample * spreads[0] * rng.standard_normal(n_samples)
    else:
        times_s = np.arange(n_samples) / sfreq
        mains_hz = int(kind.removeprefix("hum")) + 0.02
        turns = mains_hz * times_s + 0.3 * np.sin(2 * np.pi * times_s / 60)  # it wanders by 0.03 Hz
        orders = [order for order in (1, 2, 3, 5, 7) if order * mains_hz < 0.45 * sfreq]
        hum = sum(np.sin(2 * np.pi * order * turns) / order for order in orders)
        for row, spread in zip(rows, spreads, strict=True):
            data[row] += size * spread * rng.uniform(0.3, 1.7) * hum
