"""Each LFP's comodulogram, in each condition."""

from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.errors import listing, warn
from rhythmlab.io.results import stack, tidy
from rhythmlab.methods.comodulogram import amplitude_widths_hz, comodulogram, reach_s
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.phase_coding.lab.params import Lfps, Measuring
from rhythmlab.studies.phase_coding.lab.recording.lfps import Conditions, coupling_lfps, joined_lfps
from rhythmlab.studies.phase_coding.lab.recording.pairs import Pairs
from rhythmlab.studies.phase_coding.recording.amplifier import amplifier_response

_ALPHA = 0.05
_KEY = ["condition", "electrode"]


def measure_coupling(
    screened: Screened[Any], pairs: Pairs, conditions: Conditions, lfps: Lfps, settings: Measuring
) -> dict[str, pd.DataFrame]:
    """The frames `comodulogram` and `coupling_peaks`. Spikes are not bridged here, since a bridge
    takes fast power away at their phase."""
    chosen = [lfp for lfp in coupling_lfps(screened.recording, lfps) if not screened.why_lost(lfp)]
    if not chosen:
        return {}
    axes = {
        "phase_hz": np.array(settings.phase_hz),
        "amplitude_hz": np.array(settings.amplitude_hz),
    }
    top_hz = settings.amplitude_hz[-1] + amplitude_widths_hz(settings.phase_hz[-1])[1]
    needs = top_hz, max(reach_s(freq_hz, settings.cycles) for freq_hz in settings.phase_hz)
    table = stack(
        [
            tidy(
                axes,
                **comodulogram(
                    signal,
                    axes["phase_hz"],
                    axes["amplitude_hz"],
                    settings.cycles,
                    settings.n_shifts,
                ),
            ).assign(condition=condition, electrode=lfp.name)
            for lfp, condition, signal in joined_lfps(
                screened, chosen, conditions, needs, amplifier_response(settings)
            )
        ]
    )
    spiking = {unit.electrode for unit in pairs.units}
    peaks = _peaks(table).assign(
        has_spikes=lambda own: own["electrode"].isin(
            [lfp.name for lfp in chosen if spiking & set(lfp.parts)]
        )
    )
    _warn(screened, table, peaks, top_hz)
    return {"comodulogram": table, "coupling_peaks": peaks}


def _peaks(table: pd.DataFrame) -> pd.DataFrame:
    """The cell furthest above chance, among the significant ones if there are any."""
    cells = table.dropna(subset="p")
    is_found, excess = cells["p"] <= _ALPHA, cells["modulation_index"] - cells["chance_index"]
    each = [cells[name] for name in _KEY]
    # A real LFP has some sharpness too, which shows in the weak cells around a true peak.
    is_strong = is_found & (excess >= excess.where(is_found).groupby(each).transform("max") / 2)
    cells = cells.assign(
        is_found=is_found,
        excess=excess,
        n_significant=is_found.groupby(each).transform("sum"),
        n_harmonic=(is_found & cells["is_harmonic"]).groupby(each).transform("sum"),
        share=cells["is_harmonic"].astype(float).where(is_strong).groupby(each).transform("mean"),
    )
    peaks = (
        cells.sort_values(["is_found", "excess"], ascending=False)
        .drop_duplicates(_KEY)
        .sort_index()
    )
    verdicts = {
        "none": ~peaks["is_found"],
        "harmonics": peaks["is_harmonic"] | (peaks["share"] > 0.5),
        "unclear": peaks["may_be_harmonic"],
    }
    return peaks.assign(verdict=np.select(list(verdicts.values()), list(verdicts), "coupled"))


def _warn(screened: Screened[Any], table: pd.DataFrame, peaks: pd.DataFrame, top_hz: float) -> None:
    path, sfreq = screened.signals.path, screened.signals.sfreq
    if top_hz > sfreq / 2:
        warn(
            f"{path}: at {sfreq:g} Hz, the comodulogram lacks the bands that pass {sfreq / 2:g} Hz."
        )
    has_row = table.groupby([*_KEY, "phase_hz"], sort=False)["p"].count() > 0
    if len(short := has_row[~has_row].reset_index()):
        warn(
            f"{path}: the comodulogram of {listing(short['electrode'].unique(), 6)} lacks phases "
            f"of {listing((f'{f:g}' for f in short['phase_hz'].unique()), 15)} Hz. Each needs 20 "
            "cycles clear of gaps and trials' ends, and a fast band above it."
        )
    if len(sharp := peaks["electrode"][peaks["verdict"] == "harmonics"].unique()):
        warn(
            f"{path}: the coupling on {listing(sharp, 6)} looks like the harmonics of a sharp "
            "waveform or of spikes, and not like a fast rhythm. Look at the raw signal."
        )
    if len(
        leaky := peaks["electrode"][peaks["has_spikes"] & (peaks["verdict"] == "coupled")].unique()
    ):
        warn(
            f"{path}: {listing(leaky, 6)} has spikes of its own. If they lock to the slow rhythm, "
            "their waveforms add to its coupling."
        )
