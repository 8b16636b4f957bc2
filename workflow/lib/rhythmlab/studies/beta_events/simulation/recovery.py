"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Iterator

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.beta_events.group.features import TRIAL_KEY

_CLEAR_FOM = 25
_CLEAR_OF_EDGE_S = 0.1
_CLEAR_OF_OTHERS_S = 0.25
_MATCH_S = 0.05


def against_truth(
    truth: Analyses, selection: pd.DataFrame, events: pd.DataFrame
) -> Iterator[Statistic]:
    planted = next(iter(truth.values()))["planted"]
    timing_effect = 0 if planted["task"] == "human_attention" else planted["timing_effect"]
    for name, value in (
        ("rate_effect", planted["rate_effect"]),
        ("timing_effect", timing_effect),
        ("any_effect", planted["rate_effect"] + timing_effect),
    ):
        yield Statistic(f"planted.{name}", "", value, len(truth))

    bursts = _of_all_recordings(truth, "bursts")
    states = _of_all_recordings(truth, "trials")
    analysed = bursts.merge(selection[selection["kept"]][TRIAL_KEY])
    yield from burst_recovery(analysed, events)
    lapses = states[states["state"] != "engaged"].merge(selection)
    caught_percent = 100 * (lapses["reason"] == lapses["state"] + " stretch").mean()
    yield Statistic("planted.lapses_caught_percent", "", caught_percent, len(lapses))


def _of_all_recordings(truth: Analyses, table: str) -> pd.DataFrame:
    frames = [planted[table].assign(recording=name) for name, planted in truth.items()]
    return pd.concat(frames, ignore_index=True)


def burst_recovery(bursts: pd.DataFrame, events: pd.DataFrame) -> Iterator[Statistic]:
    """Judged on clear bursts: strong ones, away from the window's edges and from each other."""
    bursts = bursts.sort_values([*TRIAL_KEY, "time_s"], ignore_index=True)
    times = bursts.groupby(TRIAL_KEY)["time_s"]
    crowded = (times.diff() < _CLEAR_OF_OTHERS_S) | (-times.diff(-1) < _CLEAR_OF_OTHERS_S)
    inside = bursts["time_s"].between(-1 + _CLEAR_OF_EDGE_S, -_CLEAR_OF_EDGE_S)
    clear = bursts[~crowded & inside & (bursts["power_fom"] > _CLEAR_FOM)]

    # Each clear burst is matched with the strongest event near it.
    pairs = clear.reset_index().merge(events, on=TRIAL_KEY, suffixes=("", "_found"))
    near = pairs[(pairs["time_s_found"] - pairs["time_s"]).abs() <= _MATCH_S]
    matched = near.sort_values("power_fom_found").groupby("index").last()
    found_percent = 100 * len(matched) / len(clear) if len(clear) else float("nan")
    error_hz = (matched["freq_hz_found"] - matched["freq_hz"]).abs().median()
    yield Statistic("planted.bursts_found_percent", "", found_percent, len(clear))
    yield Statistic("planted.frequency_error_hz", "", error_hz, len(matched))
