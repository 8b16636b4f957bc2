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
_LITTLE_S, _UNLIKE_RATES = 10, 1.15


def gathered(analyses: Analyses, name: str) -> pd.DataFrame:
    """That table of every recording, with each channel spelt in one way."""
    every = stacked(analyses, "places")["channel"]
    spelling, table = (
        dict(zip(every, with_one_spelling(every), strict=True)),
        stacked(analyses, name),
    )
    return table.assign(channel=table["channel"].map(spelling))


def with_reasons(rates: pd.DataFrame) -> pd.DataFrame:
    why = np.where(
        rates["threshold_basis_s"] > 0, "no usable time", "no usable time for its threshold"
    )
    return rates.assign(
        reason=rates["reason"].mask((rates["reason"] == "") & (rates["analysed_s"] == 0), why)
    )


def quality_table(rates: pd.DataFrame) -> pd.DataFrame:
    seconds = rates["analysed_s"].where(rates["analysed_s"] > 0)
    by_part = rates.assign(seconds=seconds, is_lost=seconds.isna()).groupby(
        ["recording", "condition"], sort=False
    )
    table = by_part.agg(
        n_channels=("seconds", "count"),
        n_channels_lost=("is_lost", "sum"),
        offered_s=("offered_s", "first"),
        median_analysed_s=("seconds", "median"),
        least_analysed_s=("seconds", "min"),
    ).reset_index()
    if len(thin := table[~(table["least_analysed_s"] >= _LITTLE_S)]):
        warn(
            f"{listing(thin['recording'] + ' in ' + thin['condition'], 4)}: some channels have "
            f"under "
            f"{_LITTLE_S} s to count bursts in, so their rates are rough."
        )
    return table


def rate_statistics(rates: pd.DataFrame, sheet: pd.DataFrame) -> Iterator[Statistic]:
    table = with_cells(rates, sheet)
    for name, weight in MEASURES.items():
        means = (
            by_subject(table, ["channel"], name, weight)
            .groupby(["cell", "subject"], sort=False)
            .mean()
        )
        for cell, own in means.dropna().groupby("cell", sort=False):
            description = f"{RATES.columns[name]}, as the mean over channels; n counts subjects"
            yield mean_statistic(f"{cell}.{name}", description, own, origin="added")


def measures_of(rates: pd.DataFrame) -> pd.DataFrame:
    """Conditions are compared at the threshold that they share, and subjects at each one's own."""
    own = rates.assign(**{name: rates[f"own_{name}"] for name in (*MEASURES, "n_events")})
    shared, between = (long_measures(table, ITEMS, MEASURES) for table in (rates, own))
    return shared.assign(value_between=between["value"], weight_between=between["weight"])


def warn_of_unlike_rates(analyses: Analyses) -> None:
    """A finer time axis splits a sloping ridge into more maxima."""
    rates_hz = sorted(
        {own["about"]["sfreq"] for own in analyses.values() if own["about"]["counts_maxima"]}
    )
    if rates_hz and rates_hz[-1] > _UNLIKE_RATES * rates_hz[0]:
        warn(
            f"the recordings were analysed at {rates_hz[0]:g} to {rates_hz[-1]:g} Hz, and twice "
            f"the "
            "rate gives about 5% more events. If the groups differ in it, set "
            "params.non_overlapping, "
            "or compare time_in_bursts_percent."
        )
