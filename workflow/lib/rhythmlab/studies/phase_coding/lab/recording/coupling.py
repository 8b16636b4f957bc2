"""Each LFP's comodulogram, in each condition."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.errors import listing, warn
from rhythmlab.io.recording import Signals
from rhythmlab.io.results import stack, tidy
from rhythmlab.methods.comodulogram import amplitude_widths_hz, comodulogram, reach_s
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.studies.phase_coding.lab.params import Measuring
from rhythmlab.studies.phase_coding.lab.recording.influence import influential_for_coupling
from rhythmlab.studies.phase_coding.lab.recording.lfps import Conditions, Measured, joined_lfps
from rhythmlab.studies.phase_coding.lab.recording.pairs import Pairs
from rhythmlab.studies.phase_coding.recording.amplifier import amplifier_response

_ALPHA = 0.05


def measure_coupling(
    recording: str,
    prepared: Prepared[Any],
    lfps: Sequence[Derived],
    pairs: Pairs,
    conditions: Conditions,
    settings: Measuring,
) -> Measured:
    """The tables `comodulogram` and `coupling_peaks`.

    Spikes are not bridged here, since a bridge takes fast power away at their phase.
    """
    measured = Measured()
    usable = [lfp for lfp in lfps if not prepared.why_lost(lfp)]
    if not usable:
        return measured
    phase_hz = np.array(settings.phase_hz)
    amplitude_hz = np.array(settings.amplitude_hz)
    top_hz = amplitude_hz[-1] + amplitude_widths_hz(phase_hz[-1])[1]
    spiking = {unit.electrode for unit in pairs.units}
    parts = joined_lfps(
        prepared,
        usable,
        conditions,
        top_hz=top_hz,
        reach_s=max(reach_s(freq_hz, settings.cycles) for freq_hz in settings.phase_hz),
        amplifier=amplifier_response(settings),
    )
    grids = []
    peaks = []
    for part in parts:
        measures = comodulogram(
            part.signal, phase_hz, amplitude_hz, settings.cycles, settings.n_shifts
        )
        grid = tidy({"phase_hz": phase_hz, "amplitude_hz": amplitude_hz}, **measures)
        grids.append(grid.assign(condition=part.condition, electrode=part.lfp.name))
        peaks.append(_peak(grids[-1]).assign(has_spikes=bool(spiking & set(part.lfp.parts))))
        measured.influential += influential_for_coupling(recording, part, peaks[-1], settings)
    measured.tables = {"comodulogram": stack(grids), "coupling_peaks": stack(peaks)}
    _warn_of_gaps(prepared.signals, measured.tables["comodulogram"], top_hz)
    _warn_of_waveforms(prepared.signals, measured.tables["coupling_peaks"])
    return measured


def _peak(grid: pd.DataFrame) -> pd.DataFrame:
    """The cell furthest above chance, among any significant ones. No row, if none was measured."""
    cells = grid.dropna(subset="p")
    cells = cells.assign(
        is_found=cells["p"] <= _ALPHA, excess=cells["modulation_index"] - cells["chance_index"]
    )
    found = cells[cells["is_found"]]
    # A real LFP has some sharpness too, which shows in the weak cells around a true peak.
    strong = found[found["excess"] >= found["excess"].max() / 2]
    peak = cells.sort_values(["is_found", "excess"], ascending=False).head(1)
    verdicts = {
        "none": ~peak["is_found"],
        "harmonics": peak["is_harmonic"] | (strong["is_harmonic"].mean() > 0.5),
        "unclear": peak["may_be_harmonic"],
    }
    return peak.assign(
        n_significant=len(found),
        n_harmonic=found["is_harmonic"].sum(),
        verdict=np.select(list(verdicts.values()), list(verdicts), "coupled"),
    )


def _warn_of_gaps(signals: Signals, table: pd.DataFrame, top_hz: float) -> None:
    nyquist_hz = signals.sfreq / 2
    if top_hz > nyquist_hz:
        warn(
            f"{signals.path}: at {signals.sfreq:g} Hz, the comodulogram lacks the bands that pass "
            f"{nyquist_hz:g} Hz."
        )
    n_cells = table.groupby(["condition", "electrode", "phase_hz"], sort=False)["p"].count()
    empty = n_cells[n_cells == 0].reset_index()
    if len(empty):
        phases = listing((f"{freq_hz:g}" for freq_hz in empty["phase_hz"].unique()), 15)
        warn(
            f"{signals.path}: the comodulogram of {listing(empty['electrode'].unique(), 6)} lacks "
            f"phases of {phases} Hz. Each needs 20 cycles clear of gaps and trials' ends, and a "
            "fast band above it."
        )


def _warn_of_waveforms(signals: Signals, peaks: pd.DataFrame) -> None:
    sharp = peaks["electrode"][peaks["verdict"] == "harmonics"].unique()
    if len(sharp):
        warn(
            f"{signals.path}: the coupling on {listing(sharp, 6)} looks like the harmonics of a "
            "sharp waveform or of spikes, and not like a fast rhythm. Look at the raw signal."
        )
    leaky = peaks["electrode"][peaks["has_spikes"] & (peaks["verdict"] == "coupled")].unique()
    if len(leaky):
        warn(
            f"{signals.path}: {listing(leaky, 6)} has spikes of its own. If they lock to the slow "
            "rhythm, their waveforms add to its coupling."
        )
