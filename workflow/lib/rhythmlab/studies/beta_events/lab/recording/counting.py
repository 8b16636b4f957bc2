"""Count a recording's bursts: in each condition, beside those of noise, and around events.

The tables here give channels and conditions by their numbers, until `with_names`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Array
from rhythmlab.io.results import stack
from rhythmlab.methods.stretches import in_spans, overlap_with
from rhythmlab.studies.beta_events.lab.params import Around, Thresholds
from rhythmlab.studies.beta_events.lab.recording.bursts import SHAPES, Bursts, find_bursts
from rhythmlab.studies.beta_events.lab.recording.segments import Segments
from rhythmlab.studies.beta_events.lab.recording.thresholds import ChannelThresholds, set_thresholds

_KEY = ["channel", "condition"]
_BESIDE_CHANCE = ["events_per_s", "time_in_bursts_percent"]


@dataclass(frozen=True)
class Counted:
    thresholds: ChannelThresholds
    bursts: list[list[Bursts]]
    """By channel and condition."""
    events: pd.DataFrame
    rates: pd.DataFrame
    """A row for each channel and condition."""

    def busiest_channel(self) -> int:
        """The one with the most bursts. If none has any, one that was analysed."""
        by_channel = self.rates.groupby("channel")
        return int((by_channel["n_events"].sum() + by_channel["analysed_s"].any()).argmax())


def count_bursts(
    segments: Segments,
    noise: Segments | None,
    recording: str,
    levels: Analyses,
    settings: Thresholds,
) -> Counted:
    """The rates stand beside those of the `noise`, whose thresholds are set in the same way."""
    is_envelope = segments.detector.is_envelope
    thresholds = set_thresholds(recording, levels, "quantiles", settings, is_envelope)
    bursts = find_bursts(segments, thresholds, settings)
    events, rates = _tables(segments, bursts, thresholds)

    by_chance = pd.DataFrame(np.nan, rates.index, _BESIDE_CHANCE)
    if noise:
        noise_thresholds = set_thresholds(
            recording, levels, "noise_quantiles", settings, is_envelope
        )
        noise_bursts = find_bursts(noise, noise_thresholds, settings, with_shapes=False)
        _, noise_rates = _tables(noise, noise_bursts, noise_thresholds)
        by_chance = noise_rates[_BESIDE_CHANCE]
    rates["beyond_chance_per_s"] = rates["events_per_s"] - by_chance["events_per_s"]
    return Counted(thresholds, bursts, events, rates.join(by_chance.add_prefix("chance_")))


def _tables(
    segments: Segments, bursts: list[list[Bursts]], thresholds: ChannelThresholds
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row per event, and one per channel and condition."""
    seconds = np.where(thresholds.basis_s > 0, segments.seconds(), 0)
    events = []
    rates = []
    for channel, condition in np.ndindex(segments.shape):
        found = bursts[channel][condition]
        spans = segments.counted[channel][condition]
        inside = found.events[in_spans(spans, found.events["sample"].to_numpy())]
        events.append(inside.assign(channel=channel, condition=condition))
        analysed_s = seconds[channel, condition]
        above_s = overlap_with(found.above, *spans.T).sum() / segments.sfreq
        rates.append(
            {
                "channel": channel,
                "condition": condition,
                "analysed_s": analysed_s,
                "n_events": len(inside),
                "events_per_s": len(inside) / analysed_s if analysed_s else np.nan,
                "time_in_bursts_percent": 100 * above_s / analysed_s if analysed_s else np.nan,
            }
        )
    table = stack(events)
    means = table.groupby(_KEY)[["power_fom", *SHAPES]].mean()
    return table, pd.DataFrame(rates).join(means, on=_KEY)


def rates_around(
    segments: Segments, bursts: list[list[Bursts]], onsets_s: Mapping[str, Array], settings: Around
) -> pd.DataFrame:
    """Events and usable time in each bin, summed over the onsets."""
    first_s, last_s = settings.around_s
    bin_s = settings.around_bin_s
    edges_s = np.arange(first_s, last_s + bin_s - 1e-9, bin_s)
    tables = []
    for trial_type, times_s in onsets_s.items():
        edges = np.rint((times_s[:, None] + edges_s) * segments.sfreq)  # onsets × edges
        for channel, searched in enumerate(segments.searched):
            peaks = bursts[channel][0].events["sample"]  # all conditions share the threshold
            n_seen = overlap_with(searched, edges[:, :-1], edges[:, 1:]).sum(axis=0)
            columns = {
                "time_s": np.round(edges_s[:-1] + bin_s / 2, 9),
                "analysed_s": n_seen / segments.sfreq,
                "n_events": np.diff(np.searchsorted(peaks, edges), axis=1).sum(axis=0),
                "channel": channel,
                "trial_type": trial_type,
                "n_onsets": len(times_s),
            }
            tables.append(pd.DataFrame(columns))
    return stack(tables) if tables else pd.DataFrame({"channel": np.empty(0, int)})


def with_names(
    table: pd.DataFrame, channels: Sequence[str], conditions: Sequence[str]
) -> pd.DataFrame:
    named = table.assign(channel=table["channel"].map(dict(enumerate(channels))))
    if "condition" in table:
        named["condition"] = table["condition"].map(dict(enumerate(conditions)))
    return named


def with_times(events: pd.DataFrame, segments: Segments, conditions: Sequence[str]) -> pd.DataFrame:
    """Named events with their `time_s` and, in trials, their `trial` and its `label`."""
    if not segments.trial_samples:
        return events.assign(time_s=events["sample"] / segments.sfreq, trial=np.nan, label=np.nan)
    trial, sample = np.divmod(events["sample"], segments.trial_samples + 1)
    labels = events["condition"].map(dict(zip(conditions, (1.0, 0.0), strict=True)))
    times_s = np.round(segments.start_s + sample / segments.sfreq, 9)
    return events.assign(time_s=times_s, trial=trial, label=labels)
