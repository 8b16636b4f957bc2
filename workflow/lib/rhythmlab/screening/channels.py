"""Channels that are wrong throughout, judged against others of their kind."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import listing, warn
from rhythmlab.screening.artefacts import analysed_bands
from rhythmlab.screening.bridges import ALONE
from rhythmlab.screening.findings import FLAT, WHOLE, Finding
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.survey import FAST, MIDDLE, Survey

_FEWEST_PEERS = 3
_SUSPECT_SHARE = 0.6


def odd_channels(
    survey: Survey, peers: Array, rules: ScreeningRules, ratio: float
) -> Iterator[Finding]:
    """`peers` are the rows to compare."""
    for row, size, loud in _against_peers(survey, peers):
        loudest = loud[analysed_bands(survey, rules)].max(initial=0)
        if loudest > ratio:
            yield Finding(survey.names[row], WHOLE, 0, "noisy", loudest)
        elif size < 1 / (2 * ratio):
            yield Finding(survey.names[row], WHOLE, 0, FLAT, size)


def warn_of_suspects(
    path: Path, survey: Survey, peers: Array, rules: ScreeningRules, ratio: float
) -> None:
    """Channels that are kept, but come near the limit or pass it outside the analysed band."""
    is_analysed = analysed_bands(survey, rules)
    suspect_ratios = np.where(is_analysed, _SUSPECT_SHARE, 1) * ratio
    suspects = []
    for row, _, loud in _against_peers(survey, peers):
        is_kept = loud[is_analysed].max(initial=0) <= ratio
        if is_kept and (loud > suspect_ratios).any():
            band = loud.argmax()
            low_hz, high_hz = survey.edges_hz[band : band + 2]
            suspects.append(
                f"{survey.names[row]} ({loud.max():.0f} times at {low_hz:.0f}–{high_hz:.0f} Hz)"
            )
    if suspects:
        warn(
            f"{path}: some channels are larger than the rest in one band, and may be noisy: "
            f"{listing(suspects)}. They are kept. See its quality figure."
        )


def _against_peers(survey: Survey, peers: Array) -> Iterator[tuple[int, float, Array]]:
    """Each row, its amplitude below about 30 Hz over the median peer's, and that in each band."""
    usual = survey.usual
    peers = peers[np.isfinite(usual[peers, MIDDLE]) & (usual[peers, MIDDLE] > 0)]
    if len(peers) < _FEWEST_PEERS:
        return
    typical = np.median(usual[peers], axis=0)
    ratios = np.sqrt(
        np.divide(usual[peers], typical, out=np.ones_like(usual[peers]), where=typical > 0)
    )
    # One channel can have a far stronger rhythm than the rest, so most of a band must be high.
    loud = np.fmin(ratios, _broadband_ratios(survey, peers))
    yield from zip(peers, ratios[:, : MIDDLE + 1].max(axis=1), loud, strict=True)


def cancelled_pairs(
    survey: Survey, rules: ScreeningRules, bridge_ratio: float
) -> Iterator[Finding]:
    """Two electrodes whose difference is analysed, and is next to nothing."""
    for name, weights in rules.sums.items():
        is_pair = sorted(weights.values()) == [-1, 1] and set(weights) <= set(survey.names)
        if not is_pair or rules.roles[name] == "envelope":
            continue
        bands = slice(-2, None) if rules.roles[name] == "muscle" else slice(FAST.start)
        of_pair, *of_electrodes = (
            survey.usual[survey.names.index(signal), bands].sum() for signal in (name, *weights)
        )
        is_sound = of_pair >= (ALONE * bridge_ratio) ** 2 * min(of_electrodes)  # not if it is NaN
        if not is_sound and np.isfinite(of_electrodes).all():
            first, second = weights
            yield Finding(first, WHOLE, 0, f"bridged with {second}")
            yield Finding(second, WHOLE, 0, f"bridged with {first}")


def _broadband_ratios(survey: Survey, peers: Array) -> Array:
    """Peers × bands: the median over frequencies of the amplitude against the median peer's."""
    density = pd.DataFrame(survey.spectrum.density()[peers])
    ratios = (density / density.median()).T
    band = np.searchsorted(survey.edges_hz, survey.spectrum.freqs_hz, "right") - 1
    by_band = ratios.groupby(band).median()
    return np.asarray(by_band.reindex(range(len(survey.edges_hz) - 1)).T ** 0.5)


def warn_of_lone_channels(path: Path, survey: Survey, rules: ScreeningRules, ratio: float) -> None:
    """With under three channels none can be called the odd one, so these are only warnings."""
    brain = [row for row, name in enumerate(survey.names) if rules.roles[name] == "brain"]
    if len(brain) >= _FEWEST_PEERS:
        return
    freqs_hz = survey.spectrum.freqs_hz
    density = survey.spectrum.density()
    slow = (freqs_hz >= 2) & (freqs_hz <= 8)
    fast = (freqs_hz >= 35) & (freqs_hz <= 90)
    for row in brain if slow.any() and fast.any() else ():
        slow_over_fast = np.median(density[row, slow]) / (np.median(density[row, fast]) or np.nan)
        if 0.5 < slow_over_fast < 2:
            warn(
                f"{path}: {survey.names[row]} has a flat spectrum, as an amplifier's noise has and "
                "a brain's signal has not. Check for a noisy, loose or bridged electrode."
            )
    pairs = [list(weights) for weights in rules.sums.values()]
    pairs.append([survey.names[row] for row in brain])
    for names in pairs:
        if len(names) != 2 or not set(names) <= set(survey.names):
            continue
        rows = [survey.names.index(name) for name in names]
        first, second = np.median(density[rows][:, freqs_hz >= 2], axis=1)
        if (
            rules.roles[names[0]] != "envelope"
            and max(first, second) > ratio**2 * min(first, second) > 0
        ):
            loud, quiet = names if first > second else names[::-1]
            warn(f"{path}: {loud} is over {ratio:g} times as large as {quiet}, and may be noisy.")
