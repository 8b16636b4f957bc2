"""Each unit's locking to its LFPs, in each condition."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.results import stack, tidy
from rhythmlab.methods.circular import bin_centres
from rhythmlab.methods.firing_stability import firing_stability
from rhythmlab.methods.joined_signal import JoinedSignal
from rhythmlab.methods.spike_locking import N_PHASE_BINS, spike_locking, triggered_average
from rhythmlab.methods.stretches import common_spans, in_spans, overlap_with, union
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.studies.phase_coding.lab.params import Lfps, Measuring
from rhythmlab.studies.phase_coding.lab.recording.influence import influential_for_locking
from rhythmlab.studies.phase_coding.lab.recording.lfps import Conditions, Measured, joined_lfps
from rhythmlab.studies.phase_coding.lab.recording.pairs import Pairs
from rhythmlab.studies.phase_coding.recording.amplifier import amplifier_response
from rhythmlab.studies.phase_coding.recording.leakage import Bridges
from rhythmlab.studies.phase_coding.recording.lfp import lfp_unit
from rhythmlab.studies.phase_coding.recording.units import warn_of_unsteady

_N_LAGS = 301
_LEAKING_HZ = 100
_LEAKING_PPC = 0.001
_PAIR = ["condition", "unit", "lfp_electrode"]


def locking_freqs_hz(prepared: Prepared[Any], settings: Measuring) -> Array:
    """Those whose kernel stays clear of its own mirror image."""
    signals = prepared.signals
    grid_hz = np.array(settings.grid_hz())
    top_hz = signals.sfreq / 2 / (1 + 1 / settings.cycles)
    if grid_hz[0] > top_hz:
        raise InputError(
            f"{signals.path}: at {signals.sfreq:g} Hz it cannot hold params.fmin_hz. Lower that."
        )
    if grid_hz[-1] > top_hz:
        warn(
            f"{signals.path}: at {signals.sfreq:g} Hz, locking is measured only up to "
            f"{top_hz:.0f} Hz."
        )
    return np.asarray(grid_hz[grid_hz <= top_hz])


def measure_locking(
    recording: str,
    prepared: Prepared[Any],
    pairs: Pairs,
    conditions: Conditions,
    lfps: Lfps,
    settings: Measuring,
) -> Measured:
    """The tables `locking`, `units`, `phase_histograms` and `spike_averages`."""
    measured = Measured()
    if not pairs.units:
        return measured
    freqs_hz = locking_freqs_hz(prepared, settings)
    parts = joined_lfps(
        prepared,
        list(pairs.by_lfp),
        conditions,
        top_hz=freqs_hz[-1] * (1 + 2 / settings.cycles),
        reach_s=max(settings.cycles / freqs_hz[0] / 2, 1.1 * settings.average_s),
        amplifier=amplifier_response(settings),
        bridges=Bridges(pairs.units, prepared.recording, lfps),
    )
    by_name = defaultdict(list)
    for part in parts:
        trains_s = {
            unit.name: part.signal.place(unit.times_s[in_spans(unit.observed_s, unit.times_s)])
            for unit in pairs.by_lfp[part.lfp]
        }
        tables = _against(part.signal, trains_s, freqs_hz, settings)
        measured.influential += influential_for_locking(
            recording, part, trains_s, _quoted(tables), settings
        )
        for name, table in tables.items():
            by_name[name].append(
                table.assign(condition=part.condition, lfp_electrode=part.lfp.name)
            )
    measured.tables = {name: stack(tables) for name, tables in by_name.items()}

    units = pd.DataFrame(_firing(prepared, pairs, conditions))
    warn_of_unsteady(prepared.signals.path, units["unit"], units["stability"])
    if not pairs.by_lfp:
        measured.tables["units"] = units.assign(reason="no usable LFP")
        return measured
    units = units.merge(measured.tables.pop("peaks"), "left", _PAIR)
    reasons = {
        "no usable LFP": units["lfp_electrode"] == "",
        "too few spikes (min_spikes)": units["plv"].isna(),
    }
    units["reason"] = np.select(list(reasons.values()), list(reasons), "")
    _warn_of_gaps(prepared, units, measured.tables["locking"], settings)
    measured.tables["units"] = units
    return measured


def _against(
    signal: JoinedSignal, by_unit_s: Mapping[str, Array], freqs_hz: Array, settings: Measuring
) -> dict[str, pd.DataFrame]:
    """The tables of these spike trains against one LFP in one condition."""
    names = np.array(list(by_unit_s))
    trains_s = list(by_unit_s.values())
    found = spike_locking(
        signal, trains_s, freqs_hz, settings.cycles, settings.n_shifts, settings.min_spikes
    )
    counts = found.pop("counts")
    is_measured = np.isfinite(found["plv"]).any(axis=1)
    locking = tidy({"unit": names, "freq_hz": freqs_hz}, **found)
    # Among the frequencies with the lowest p, the one with the most consistent phase.
    order = locking.dropna(subset="plv").sort_values(["p", "ppc"], ascending=[True, False])
    peaks = order.drop_duplicates("unit").sort_index()
    lags_s = np.linspace(-settings.average_s, settings.average_s, _N_LAGS)
    averages = [
        triggered_average(signal, trains_s[row], lags_s) for row in np.flatnonzero(is_measured)
    ]
    return {
        "locking": locking,
        "peaks": peaks.drop(columns="n_spikes"),
        "phase_histograms": tidy(
            {"unit": names[is_measured], "phase_rad": bin_centres(N_PHASE_BINS)},
            freq_hz=peaks[["freq_hz"]].to_numpy(),
            n_spikes=counts.reshape(-1, N_PHASE_BINS)[peaks.index],
        ),
        "spike_averages": tidy(
            {"unit": names[is_measured], "lag_s": lags_s},
            lfp=np.reshape([mean for mean, _ in averages], (-1, _N_LAGS)),
            n_spikes=np.array([n for _, n in averages], int)[:, None],
        ),
    }


def _quoted(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Each unit's peak, and its highest PLV, which an artefact can raise where p stays high."""
    by_plv = tables["locking"].dropna(subset="plv").sort_values("plv", ascending=False)
    both = pd.concat([tables["peaks"], by_plv.drop_duplicates("unit")])
    return both[["unit", "freq_hz"]].drop_duplicates()


def _firing(
    prepared: Prepared[Any], pairs: Pairs, conditions: Conditions
) -> Iterator[dict[str, Any]]:
    """A row for each condition, unit and LFP. Rates leave out the faults of all channels."""
    runs = prepared.usable_runs([])
    lfps_of = defaultdict(list)
    for lfp, units in pairs.by_lfp.items():
        for unit in units:
            lfps_of[unit.name].append(lfp)
    for condition, spans in conditions.items():
        usable_s = common_spans(union(spans), runs) / prepared.signals.sfreq
        for unit in pairs.units:
            seen_s = common_spans(usable_s, unit.observed_s)
            total_s = np.diff(seen_s).sum() or np.nan
            times_s = unit.times_s[in_spans(seen_s, unit.times_s)]
            progress = overlap_with(seen_s, np.zeros_like(times_s), times_s) / total_s
            row = {
                "condition": condition,
                "unit": unit.name,
                "electrode": unit.electrode,
                "n_spikes": len(times_s),
                "rate_hz": len(times_s) / total_s,
                "stability": firing_stability(progress) if len(times_s) else "",
            }
            for lfp in lfps_of[unit.name]:
                yield row | {
                    "lfp_electrode": lfp.name,
                    "is_own_electrode": unit.electrode in lfp.parts,
                    "lfp_unit": lfp_unit(prepared, lfp)[0],
                }
            if not lfps_of[unit.name]:
                yield row | {"lfp_electrode": "", "is_own_electrode": False, "lfp_unit": ""}


def _warn_of_gaps(
    prepared: Prepared[Any], units: pd.DataFrame, locking: pd.DataFrame, settings: Measuring
) -> None:
    path = prepared.signals.path
    few = units[units["reason"].str.startswith("too few")]
    if len(few):
        names = listing((few["unit"] + " (" + few["condition"] + ")").unique(), 6)
        warn(
            f"{path}: under {settings.min_spikes} usable spikes (params.min_spikes), so no "
            f"locking, for {names}."
        )
    counts = locking.groupby("freq_hz")["n_spikes"].sum()
    is_cut = counts < counts.max() / 2
    if is_cut.any():
        warn(
            f"{path}: up to {counts.index[is_cut].max():.3g} Hz, most spikes are too near a gap "
            "or a trial's end for the kernel, and do not count. Fewer params.cycles would keep "
            "more."
        )
    highest = locking[locking["freq_hz"] == max(locking["freq_hz"].max(), _LEAKING_HZ)]
    sharp = highest[(highest["p"] <= 0.05) & (highest["ppc_blocks"] > _LEAKING_PPC)]
    if len(sharp):
        warn(
            f"{path}: locking reaches the top of the spectrum for "
            f"{listing(sharp['unit'].unique(), 6)}, as if the spikes' own waveform were in the "
            "LFP. Look at spike_averages.png."
        )
    steady = locking[locking["is_periodic"]]
    if len(steady):
        warn(
            f"{path}: {listing(steady['unit'].unique(), 6)} stay locked near "
            f"{steady['freq_hz'].median():.3g} Hz however they are shifted. The rhythm is too "
            "regular there, or the recording too short, for p to show locking."
        )
