"""Each unit's locking to its LFPs, in each condition."""

from collections.abc import Iterator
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
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.phase_coding.lab.params import Lfps, Measuring
from rhythmlab.studies.phase_coding.lab.recording.lfps import Conditions, joined_lfps
from rhythmlab.studies.phase_coding.lab.recording.pairs import Pairs
from rhythmlab.studies.phase_coding.recording.amplifier import amplifier_response
from rhythmlab.studies.phase_coding.recording.leakage import Bridges
from rhythmlab.studies.phase_coding.recording.units import Unit, warn_of_unsteady

_N_LAGS = 301
_LEAKING_HZ, _LEAKING_PPC = 100, 0.001
_PAIR = ["condition", "unit", "lfp_electrode"]


def locking_freqs_hz(screened: Screened[Any], settings: Measuring) -> Array:
    """Those whose kernel stays clear of its own mirror image."""
    signals, grid_hz = screened.signals, np.array(settings.grid_hz())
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
    screened: Screened[Any], pairs: Pairs, conditions: Conditions, lfps: Lfps, settings: Measuring
) -> dict[str, pd.DataFrame]:
    """The frames `locking`, `units`, `phase_histograms` and `spike_averages`."""
    if not pairs.units:
        return {}
    path, freqs_hz = screened.signals.path, locking_freqs_hz(screened, settings)
    needs = (
        freqs_hz[-1] * (1 + 2 / settings.cycles),
        max(settings.cycles / freqs_hz[0] / 2, 1.1 * settings.average_s),
    )
    bridges = Bridges(pairs.units, screened.recording, lfps)
    parts = [
        {
            name: own.assign(condition=condition, lfp_electrode=lfp.name)
            for name, own in _against(signal, pairs.by_lfp[lfp], freqs_hz, settings).items()
        }
        for lfp, condition, signal in joined_lfps(
            screened, list(pairs.by_lfp), conditions, needs, amplifier_response(settings), bridges
        )
    ]
    found = {name: stack([own[name] for own in parts]) for name in (parts[0] if parts else ())}
    units = pd.DataFrame(_firing(screened, pairs, conditions))
    warn_of_unsteady(path, units["unit"], units["stability"])
    if not found:
        return {"units": units.assign(reason="no usable LFP")}
    units = units.merge(found.pop("peaks"), "left", _PAIR)
    reasons = {
        "no usable LFP": units["lfp_electrode"] == "",
        "too few spikes (min_spikes)": units["plv"].isna(),
    }
    units["reason"] = np.select(list(reasons.values()), list(reasons), "")
    _warn_of_gaps(screened, units, found["locking"], settings)
    return found | {"units": units}


def _against(
    signal: JoinedSignal, units: list[Unit], freqs_hz: Array, settings: Measuring
) -> dict[str, pd.DataFrame]:
    names, trains_s = (
        np.array([unit.name for unit in units]),
        [signal.place(unit.times_s[in_spans(unit.observed_s, unit.times_s)]) for unit in units],
    )
    found = spike_locking(
        signal, trains_s, freqs_hz, settings.cycles, settings.n_shifts, settings.min_spikes
    )
    counts, is_measured = found.pop("counts"), np.isfinite(found["plv"]).any(axis=1)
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


def _firing(
    screened: Screened[Any], pairs: Pairs, conditions: Conditions
) -> Iterator[dict[str, Any]]:
    """A row for each condition, unit and LFP. Rates leave out the faults of all channels."""
    signals, runs = screened.signals, screened.usable_runs([])
    for condition, spans in conditions.items():
        usable_s = common_spans(union(spans), runs) / signals.sfreq
        for unit in pairs.units:
            seen_s = common_spans(usable_s, unit.observed_s)
            times_s, total_s = (
                unit.times_s[in_spans(seen_s, unit.times_s)],
                np.diff(seen_s).sum() or np.nan,
            )
            progress = overlap_with(seen_s, 0 * times_s, times_s) / total_s
            row = {
                "condition": condition,
                "unit": unit.name,
                "electrode": unit.electrode,
                "n_spikes": len(times_s),
            }
            row |= {
                "rate_hz": len(times_s) / total_s,
                "stability": firing_stability(progress) if len(times_s) else "",
            }
            lfps = [lfp for lfp, own in pairs.by_lfp.items() if any(unit is other for other in own)]
            for lfp in lfps:
                scale = signals.units[signals.channels.index(lfp.label)]
                yield row | {
                    "lfp_electrode": lfp.name,
                    "is_own_electrode": unit.electrode in lfp.parts,
                    "lfp_unit": "µV" if scale == "V" else scale,
                }
            if not lfps:
                yield row | {"lfp_electrode": "", "is_own_electrode": False, "lfp_unit": ""}


def _warn_of_gaps(
    screened: Screened[Any], units: pd.DataFrame, locking: pd.DataFrame, settings: Measuring
) -> None:
    path = screened.signals.path
    if len(few := units[units["reason"].str.startswith("too few")]):
        names = listing((few["unit"] + " (" + few["condition"] + ")").unique(), 6)
        warn(
            f"{path}: under {settings.min_spikes} usable spikes (params.min_spikes), so no "
            f"locking, for {names}."
        )
    counts = locking.groupby("freq_hz")["n_spikes"].sum()
    if (is_cut := counts < counts.max() / 2).any():
        warn(
            f"{path}: up to {counts.index[is_cut].max():.3g} Hz, most spikes are too near a gap "
            "or a trial's end for the kernel, and do not count. Fewer params.cycles would keep "
            "more."
        )
    highest = locking[locking["freq_hz"] == max(locking["freq_hz"].max(), _LEAKING_HZ)]
    if len(sharp := highest[(highest["p"] <= 0.05) & (highest["ppc_blocks"] > _LEAKING_PPC)]):
        warn(
            f"{path}: locking reaches the top of the spectrum for "
            f"{listing(sharp['unit'].unique(), 6)}, as if the spikes' own waveform were in the "
            "LFP. Look at spike_averages.png."
        )
    if len(steady := locking[locking["is_periodic"]]):
        warn(
            f"{path}: {listing(steady['unit'].unique(), 6)} stay locked near "
            f"{steady['freq_hz'].median():.3g} Hz however they are shifted. The rhythm is too "
            "regular there, or the recording too short, for p to show locking."
        )
