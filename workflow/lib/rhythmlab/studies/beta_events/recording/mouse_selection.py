"""The paper's choice of trials in the mouse task, from stimuli and licks."""

from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, warn
from rhythmlab.methods.psychometric import fit_boltzmann
from rhythmlab.studies.beta_events.params import CATCH, Selection

_STRONG_DETECTION = 0.8
_MISSES_TO_DISENGAGE = 3


def score_session(events: pd.DataFrame, settings: Selection, source: Path) -> pd.DataFrame:
    """A row per stimulus, with its label and, if behaviour rules it out, the reason."""
    is_lick = events["trial_type"].str.casefold() == "lick"
    if "amplitude" not in events or not is_lick.any():
        raise InputError(
            f"{source}: `selection: matched` needs an events table with an `amplitude` for each "
            "stimulus and a row of trial_type `lick` for each lick. Add them, or set "
            "params.selection to `all` or `last`."
        )
    stimuli = events[~is_lick & events["amplitude"].notna()]
    if ignored := len(events) - len(stimuli) - int(is_lick.sum()):
        warn(f"{source}: {ignored} events are not licks and have no amplitude, and were ignored.")
    onset = stimuli["onset"].to_numpy()
    amplitude = stimuli["amplitude"].to_numpy()
    if (amplitude < 0).any() or not (amplitude > 0).any():
        raise InputError(f"{source}: amplitudes must be positive, with 0 for catch trials.")
    licks = np.sort(events["onset"][is_lick].to_numpy())
    before = np.searchsorted(licks, onset)
    licked = np.searchsorted(licks, onset + settings.response_s + 1e-9) > before
    licked_early = np.searchsorted(licks, onset - settings.no_lick_s - 1e-9) < before

    curve = fit_boltzmann(amplitude, licked)
    strong_from = curve.amplitude_at(_STRONG_DETECTION)
    if strong_from > amplitude.max():
        warn(f"{source}: detection never reaches 80%, so the largest stimuli count as strong.")
        strong_from = amplitude.max()
    is_catch = amplitude == 0
    reasons = {
        "impulsive stretch": impulsive(licked, is_catch),
        "disengaged stretch": disengaged(
            licked & ~is_catch, ~is_catch & (amplitude >= strong_from)
        ),
        CATCH: is_catch & ~licked_early,
        "maximal stimulus": amplitude == amplitude.max(),
        "lick before the stimulus": licked_early,
    }
    return pd.DataFrame(
        {
            "onset_s": onset,
            "label": licked.astype(float),
            "amplitude": amplitude,
            "fitted_detection": curve.probability(amplitude),
            "reason": np.select(list(reasons.values()), list(reasons), ""),
        }
    )


def impulsive(licked: Array, is_catch: Array) -> Array:
    """From one false alarm to the next, if the animal licked on every trial between them."""
    return _spans(np.flatnonzero(licked & is_catch), 2, broken_by=~licked)


def disengaged(hit: Array, is_strong: Array) -> Array:
    """Across three strong stimuli in a row, if nothing was detected from the first to the third."""
    return _spans(np.flatnonzero(is_strong), _MISSES_TO_DISENGAGE, broken_by=hit)


def match_amplitudes(
    amplitude: Array, hit: Array, maximum: float, n_bins: int, rng: np.random.Generator
) -> Array:
    """The most trials that give hits and misses the same histogram of amplitudes."""
    bins = np.minimum((amplitude / maximum * n_bins).astype(int), n_bins - 1)
    kept = np.zeros(len(amplitude), dtype=bool)
    for number in np.unique(bins):
        sides = [np.flatnonzero((bins == number) & (hit == side)) for side in (True, False)]
        for trials in sides:
            kept[rng.permutation(trials)[: min(map(len, sides))]] = True
    return kept


def _spans(markers: Array, length: int, broken_by: Array) -> Array:
    inside = np.zeros(len(broken_by), dtype=bool)
    for first, last in zip(markers, markers[length - 1 :], strict=False):
        if not broken_by[first : last + 1].any():
            inside[first : last + 1] = True
    return inside
