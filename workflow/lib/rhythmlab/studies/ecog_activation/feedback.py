"""The feedback runs, at the feature that drives the cursor."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, suggestion, warn
from rhythmlab.io.results import TableSpec, stack
from rhythmlab.job import Job
from rhythmlab.methods.activation import activation, activation_p
from rhythmlab.report.statistics import Statistic, mean_statistic, statistics_frame
from rhythmlab.studies.ecog_activation import pooling
from rhythmlab.studies.ecog_activation.params import (
    ACTIVE,
    CONDITIONS,
    FEEDBACK,
    IMAGERY,
    MOVEMENT,
    PASSIVE,
    Bands,
)
from rhythmlab.studies.ecog_activation.pooling import Pooled

_KEY = {**pooling.SUBJECT, **pooling.CUE}
_RUN = {
    **_KEY,
    "recording": "The run's id",
    "run": "Its place among these runs in the sheet, from 1",
}
SCREENING = TableSpec(
    "feedback_screening",
    "Activation in 2 Hz bins, from which the control feature is chosen.",
    {
        **_KEY,
        **pooling.CONDITION,
        **pooling.ELECTRODE,
        "low_hz": "The bin is this and the next hertz",
        "activation": "Signed r²",
    },
)
FEATURES = TableSpec(
    "feedback_features",
    "The control feature of each subject and cue.",
    {
        **_KEY,
        **pooling.ELECTRODE,
        "low_hz": "Its lowest frequency",
        "high_hz": "Its highest",
        "chosen_from": "`sheet`, or the condition whose screening gave it",
    },
)
TRIALS = TableSpec(
    "feedback_trials",
    "Power at the control feature on every target.",
    {
        **_RUN,
        "trial": "The target's position in the run, counted from 0",
        "target": "active or passive",
        "power": "Over its mean across the feedback runs",
        "discriminative_index": "Mean power of the last three active targets minus that of the "
        "last three passive ones, smoothed",
        "correct": "Whether the cursor hit it",
    },
)
RUNS = TableSpec(
    "feedback_runs",
    "Each feedback run at the control feature.",
    {
        **_RUN,
        "active_power": "Mean power on active targets",
        "passive_power": "On passive ones",
        "activation": "Signed r² between them",
        "p": "Two-sided t-test",
        "accuracy_percent": "Targets hit, of those with an outcome",
        "n_trials": "Targets",
    },
)
RELATIVE = TableSpec(
    "feedback_relative",
    "Activation at the control electrode against that of movement. Feedback is its last run.",
    {
        **_KEY,
        **pooling.ELECTRODE,
        **pooling.BAND,
        **pooling.CONDITION,
        "activation": "Signed r²",
        "relative": "Over movement's",
    },
)
_SCREENED_HZ = (4, 130)
_SMOOTHED_BINS = 5
_LAST_TRIALS = 3


def run(job: Job) -> None:
    bands, sheet = job.settings(Bands).bands, pooling.design(job)
    pooling.check_bands(job, bands)
    tables: dict[str, list[pd.DataFrame]] = {
        spec.name: [] for spec in (SCREENING, FEATURES, TRIALS, RUNS, RELATIVE)
    }
    with_feedback = sheet["subject"].isin(sheet["subject"][sheet["condition"] == FEEDBACK])
    for subject, runs in sheet[with_feedback].groupby("subject", sort=False):
        pooled = pooling.pool_subject(job, runs)
        for cue, _, _ in pooled[FEEDBACK].cues():
            names = (
                pooled[FEEDBACK]
                .epochs["recording"][pooled[FEEDBACK].epochs["trial_type"] == cue]
                .unique()
            )
            screening = _screen(pooled, cue)
            feature = _feature(
                screening, runs[runs["recording"].isin(names)], pooled[FEEDBACK].electrodes
            )
            trials = _trials(pooled[FEEDBACK], names, feature)
            found = screening, pd.DataFrame([feature]), trials, pd.DataFrame(_runs(trials))
            relative = pd.DataFrame(_relative(pooled, cue, names[-1], feature["electrode"], bands))
            for frames, frame in zip(tables.values(), (*found, relative), strict=True):
                frames.append(frame.assign(subject=subject, trial_type=cue))
    for spec in (SCREENING, FEATURES, TRIALS, RUNS, RELATIVE):
        job.save_table(spec, stack(tables[spec.name]))
    job.save_bundle(
        statistics=statistics_frame(
            _statistics(*map(stack, (tables[RUNS.name], tables[RELATIVE.name])))
        )
    )


def _screen(pooled: dict[str, Pooled], cue: str) -> pd.DataFrame:
    """From imagery if there is any, so that feedback does not choose its own feature."""
    source, task, rest = next(
        (pooled[name], task, rest)
        for name in (IMAGERY, MOVEMENT, FEEDBACK)
        if name in pooled
        for trial_type, task, rest in pooled[name].cues()
        if trial_type == cue
    )
    lows_hz = np.arange(_SCREENED_HZ[0], min(_SCREENED_HZ[1], source.power.shape[2] - 1), 2)
    binned = source.power[..., lows_hz].astype(float) + source.power[..., lows_hz + 1]
    grid = pd.MultiIndex.from_product([source.electrodes, lows_hz], names=["electrode", "low_hz"])
    values = activation(binned[task], binned[rest]).ravel()
    return grid.to_frame(index=False).assign(activation=values, condition=source.condition)


def _feature(screening: pd.DataFrame, runs: pd.DataFrame, electrodes: list[str]) -> dict[str, Any]:
    """The strongest 10 Hz, with the neighbouring bins that have at least half its activation."""
    names = runs["recording"].iloc[0]
    stated = {column: set(runs[column]) - {""} for column in ("control_electrode", "control_hz")}
    if any(len(values) > 1 for values in stated.values()):
        raise InputError(
            f"{names}: its subject's feedback runs name different control features. Keep one."
        )
    candidates = screening[screening["electrode"].isin(electrodes)].dropna()
    for name in stated["control_electrode"]:
        candidates = candidates[candidates["electrode"].str.casefold() == name.casefold()]
        if candidates.empty:
            raise InputError(
                f"{names}: the control_electrode '{name}' is not a good electrode. "
                f"{suggestion(name, electrodes)}"
            )
    smoothed = (
        candidates.groupby("electrode")["activation"]
        .rolling(_SMOOTHED_BINS, center=True, min_periods=1)
        .sum()
    )
    candidates = candidates.assign(activation=smoothed.droplevel(0))
    best = candidates.loc[candidates["activation"].abs().idxmax()]
    own = candidates[candidates["electrode"] == best["electrode"]]
    stretch = (own["activation"] / best["activation"] < 0.5).cumsum()
    inside = own["low_hz"][
        (stretch == stretch[best.name]) & (own["activation"] / best["activation"] >= 0.5)
    ]
    low_hz, high_hz, source = inside.min(), inside.max() + 1, best["condition"]
    for text in stated["control_hz"]:
        edges = re.fullmatch(r"(\d+)\s*[-– ]\s*(\d+)", text)
        if not edges or not 0 < int(edges[1]) <= int(edges[2]):
            raise InputError(f"{names}: control_hz is '{text}'. Write it as in 79-95.")
        low_hz, high_hz = int(edges[1]), int(edges[2])
    if all(stated.values()):
        source = "sheet"
    elif source == FEEDBACK:
        warn(f"{names}: the control feature is chosen from feedback itself, which flatters it.")
    return {
        "electrode": best["electrode"],
        "low_hz": low_hz,
        "high_hz": high_hz,
        "chosen_from": source,
    }


def _trials(pooled: Pooled, names: Array, feature: dict[str, Any]) -> pd.DataFrame:
    if feature["high_hz"] >= pooled.power.shape[2]:
        raise InputError(
            f"{names[0]}: control_hz is above the {pooled.power.shape[2] - 1} Hz that it holds."
        )
    power = pooled.in_band((feature["low_hz"], feature["high_hz"]))[
        :, pooled.electrodes.index(feature["electrode"])
    ]
    table = pooled.epochs.assign(
        power=power, target=np.where(pooled.epochs["is_rest"], PASSIVE, ACTIVE)
    )
    table = table[table["recording"].isin(names)]
    index = pd.concat(
        [
            discriminative_index(own["power"], ~own["is_rest"])
            for _, own in table.groupby("recording")
        ]
    )
    return table.assign(run=pd.factorize(table["recording"])[0] + 1, discriminative_index=index)


def discriminative_index(power: pd.Series, is_active: pd.Series) -> pd.Series:
    """NaN until there are three of each. The smoothing is Gaussian, with a σ of one trial."""
    active, passive = (
        power[which].rolling(_LAST_TRIALS).mean().reindex(power.index).ffill()
        for which in (is_active, ~is_active)
    )
    difference = (active - passive).dropna()
    return pd.Series(
        gaussian_filter1d(difference.to_numpy(), 1, mode="nearest"), difference.index
    ).reindex(power.index)


def _runs(trials: pd.DataFrame) -> Iterator[dict[str, Any]]:
    for (number, recording), own in trials.groupby(["run", "recording"]):
        active, passive = (own["power"][own["target"] == target] for target in (ACTIVE, PASSIVE))
        enough = min(len(active), len(passive)) >= pooling.FEWEST_EPOCHS
        value = activation(active.to_numpy(), passive.to_numpy()) if enough else np.array(np.nan)
        yield {
            "run": number,
            "recording": recording,
            "active_power": active.mean(),
            "passive_power": passive.mean(),
            "activation": float(value),
            "p": float(activation_p(value, len(own))),
            "accuracy_percent": 100 * own["correct"].mean(),
            "n_trials": len(own),
        }


def _relative(
    pooled: dict[str, Pooled],
    cue: str,
    last_run: str,
    electrode: str,
    bands: dict[str, tuple[float, float]],
) -> Iterator[dict[str, Any]]:
    for band, band_hz in bands.items():
        values = {}
        for source in (
            pooled[name]
            for name in CONDITIONS
            if name in pooled and electrode in pooled[name].electrodes
        ):
            power = source.in_band(band_hz)[:, source.electrodes.index(electrode)]
            for trial_type, task, rest in source.cues(
                last_run if source.condition == FEEDBACK else None
            ):
                if trial_type == cue:
                    values[source.condition] = float(activation(power[task], power[rest]))
        for condition, value in values.items():
            relative = value / (values.get(MOVEMENT) or np.nan)
            yield {
                "electrode": electrode,
                "band": band,
                "condition": condition,
                "activation": value,
                "relative": relative,
            }


def _statistics(runs: pd.DataFrame, relative: pd.DataFrame) -> Iterator[Statistic]:
    if runs.empty or relative.empty:
        return
    cases = runs.assign(size=runs["activation"].abs()).groupby(["subject", "trial_type"])
    several = cases.size() > 1
    gain = (cases["size"].last() - cases["size"].first())[several]
    yield mean_statistic(
        "feedback.activation_gain", "|Activation| at the feature, last run minus first", gain
    )
    yield mean_statistic(
        "feedback.last_accuracy_percent",
        "Targets hit in the last run",
        cases["accuracy_percent"].last(),
    )
    for band, own in (
        relative[relative["condition"] == FEEDBACK].dropna().groupby("band", sort=False)
    ):
        yield mean_statistic(
            f"feedback.{band}.relative",
            "The last run's activation over movement's",
            own["relative"],
        )
        description = "Cases in which that is above 1"
        yield Statistic(
            f"feedback.{band}.exceeds_percent",
            description,
            100 * (own["relative"] > 1).mean(),
            len(own),
        )
