"""The recordings' bursts as tables, and their means over subjects."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.design.cells import by_subject, with_cells
from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec, stacked
from rhythmlab.preparation.channels import with_one_spelling
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.compared import long_measures

_KEY = {"recording": "The recording's id", "channel": "The channel or derivation"}
_CONDITION = {"condition": "The label of the span or trial; else the sheet's condition, or `all`"}
ITEMS = {"channel": _KEY["channel"]}
MEASURES = {
    "events_per_s": "analysed_s",
    "beyond_chance_per_s": "analysed_s",
    "time_in_bursts_percent": "analysed_s",
    "power_fom": "n_events",
    "duration_s": "n_events",
    "fspan_hz": "n_events",
}
"""Those that are compared, each with its weight among a subject's recordings."""
EVENTS = TableSpec(
    "events",
    "Every burst, on every channel.",
    {
        **_KEY,
        **_CONDITION,
        "trial": "The trial's position in the recording, counted from 0; n/a if continuous",
        "label": "1 for a trial of the first of `conditions`, 0 for the second",
        "time_s": "Time of its peak, in seconds from the first sample, or in trials from the "
        "stimulus",
        "freq_hz": "Frequency at the peak",
        "power_fom": "Power at the peak, in factors of the median",
        "duration_s": "Full width at half maximum; for the envelope, the time above the threshold",
        "fspan_hz": "Full width at half maximum, in frequency; n/a for the envelope",
    },
)
RATES = TableSpec(
    "event_rates",
    "Bursts on each channel in each condition, beside those of noise with the same spectrum.",
    {
        **_KEY,
        **_CONDITION,
        "events_per_s": "The rate of bursts",
        "chance_events_per_s": "The same in Gaussian noise with this channel's and condition's "
        "spectrum",
        "beyond_chance_per_s": "The rate of bursts, less that in noise with the same spectrum",
        "time_in_bursts_percent": "The share of the time above the threshold",
        "chance_time_in_bursts_percent": "The same in that noise",
        "power_fom": "Mean power at the bursts' peaks, in factors of the median",
        "duration_s": "Their mean duration",
        "fspan_hz": "Their mean frequency span",
        "freq_hz": "Their mean frequency",
        "n_events": "Their number",
        "analysed_s": "The time that they were counted in",
        "threshold": "What the threshold is relative to",
        "threshold_power": "Its value in `unit` squared: the mean over the band, or the "
        "envelope's square",
        "unit": "The signal's",
        "threshold_basis_s": "The time that it was taken over",
        "reason": "Why the values are missing",
        **{
            f"own_{name}": f"`{name}` with this condition's own threshold, or with any "
            "`baseline`. Subjects are compared on this"
            for name in (*MEASURES, "n_events")
        },
    },
)
AROUND = TableSpec(
    "rates_around_events",
    "The rate of bursts around the onsets of the trial types in `around`.",
    {
        **_KEY,
        "trial_type": "The event",
        "time_s": "The middle of the bin, in seconds from its onset",
        "events_per_s": "The rate of bursts that peak in the bin",
        "n_events": "Their number, over all onsets",
        "analysed_s": "The usable time in the bin, over all onsets",
        "n_onsets": "The event's onsets",
    },
)
QUALITY = TableSpec(
    "quality",
    "The channels and the time that were analysed, in each recording and condition.",
    {
        "recording": _KEY["recording"],
        **_CONDITION,
        "n_channels": "Channels analysed",
        "n_channels_lost": "Channels left out",
        "offered_s": "The condition's time in the recording",
        "median_analysed_s": "What the median channel has of it, away from gaps and artefacts",
        "least_analysed_s": "The least that a channel has",
    },
)
_LITTLE_S = 10
_UNLIKE_SFREQ_RATIO = 1.15


def gathered(analyses: Analyses, name: str) -> pd.DataFrame:
    """That table of every recording, with each channel spelt in one way."""
    channels = stacked(analyses, "places")["channel"]
    spelling = dict(zip(channels, with_one_spelling(channels), strict=True))
    table = stacked(analyses, name)
    return table.assign(channel=table["channel"].map(spelling))


def with_reasons(rates: pd.DataFrame) -> pd.DataFrame:
    """Give a `reason` to the rows that have no analysed time, and no reason for it yet."""
    is_unexplained = (rates["reason"] == "") & (rates["analysed_s"] == 0)
    has_threshold = rates["threshold_basis_s"] > 0
    reason = np.where(has_threshold, "no usable time", "no usable time for its threshold")
    return rates.assign(reason=rates["reason"].mask(is_unexplained, reason))


def quality_table(rates: pd.DataFrame) -> pd.DataFrame:
    """The rows of `QUALITY`, with a warning where a channel has little time."""
    seconds = rates["analysed_s"].where(rates["analysed_s"] > 0)
    channels = rates.assign(seconds=seconds, is_lost=seconds.isna())
    by_condition = channels.groupby(["recording", "condition"], sort=False)
    table = by_condition.agg(
        n_channels=("seconds", "count"),
        n_channels_lost=("is_lost", "sum"),
        offered_s=("offered_s", "first"),
        median_analysed_s=("seconds", "median"),
        least_analysed_s=("seconds", "min"),
    ).reset_index()
    has_enough = table["least_analysed_s"] >= _LITTLE_S  # false too if no channel has any time
    short = table[~has_enough]
    if len(short):
        names = short["recording"] + " in " + short["condition"]
        warn(
            f"{listing(names, 4)}: some channels have under {_LITTLE_S} s to count bursts in, "
            "so their rates are rough."
        )
    return table


def seconds_lost(quality: pd.DataFrame) -> pd.DataFrame:
    """What the screening cost the median channel."""
    lost_s = quality["offered_s"] - quality["median_analysed_s"].fillna(0)
    return quality.assign(part=quality["condition"], n_found=quality["offered_s"], n_lost=lost_s)


def rate_statistics(rates: pd.DataFrame, sheet: pd.DataFrame) -> Iterator[Statistic]:
    """Each measure in each group and condition: its mean over channels, and then over subjects."""
    table = with_cells(rates, sheet)
    for name, weight in MEASURES.items():
        by_channel = by_subject(table, ["channel"], name, weight)
        means = by_channel.groupby(["cell", "subject"], sort=False).mean()
        for cell, of_subjects in means.dropna().groupby("cell", sort=False):
            description = f"{RATES.columns[name]}, as the mean over channels; n counts subjects"
            yield mean_statistic(f"{cell}.{name}", description, of_subjects, origin="added")


def measures_of(rates: pd.DataFrame) -> pd.DataFrame:
    """Conditions are compared at the threshold that they share, and subjects at each one's own."""
    at_condition_threshold = {name: rates[f"own_{name}"] for name in (*MEASURES, "n_events")}
    shared = long_measures(rates, ITEMS, MEASURES)
    between = long_measures(rates.assign(**at_condition_threshold), ITEMS, MEASURES)
    return shared.assign(value_between=between["value"], weight_between=between["weight"])


def warn_of_unlike_rates(analyses: Analyses) -> None:
    """A finer time axis splits a sloping ridge into more maxima."""
    recordings = [analysis["about"] for analysis in analyses.values()]
    sfreqs = [about["sfreq"] for about in recordings if about["counts_maxima"]]
    if sfreqs and max(sfreqs) > _UNLIKE_SFREQ_RATIO * min(sfreqs):
        warn(
            f"the recordings were analysed at {min(sfreqs):g} to {max(sfreqs):g} Hz, and twice the "
            "rate gives about 5% more events. If the groups differ in it, set "
            "params.non_overlapping, or compare time_in_bursts_percent."
        )
