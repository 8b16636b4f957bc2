"""The estimators, for arrays and MNE objects. docs/api.md has an example of each.

An array needs its `sfreq` in Hz. An MNE object brings its own, and the times of its samples.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError
from rhythmlab.io.in_memory import as_signals
from rhythmlab.io.results import tidy
from rhythmlab.methods import comodulogram as tort
from rhythmlab.methods import hann_transform, multitaper, welch_coherence
from rhythmlab.methods.activation import activation_map, band_mean, relative_power, welch_power
from rhythmlab.methods.joined_signal import JoinedSignal
from rhythmlab.methods.overlap import reshuffle_test, smoothness_preserving_p
from rhythmlab.methods.spectral_events import find_spectral_events
from rhythmlab.methods.spike_locking import spike_locking

__all__ = [
    "band_activation",
    "beta_events",
    "comodulogram",
    "map_overlap",
    "multitaper_coherence",
    "pair_coherence",
    "phase_locking",
    "spike_phases",
]


def beta_events(
    trials: Any,
    sfreq: float | None = None,
    *,
    band_hz: tuple[float, float] = (15, 29),
    cycles: float = 7,
    threshold_fom: float = 6,
    fmax_hz: float = 60,
) -> pd.DataFrame:
    """A row per event, from trials × samples or Epochs of one channel."""
    signals = as_signals(trials, sfreq, "trials", ("trials", "samples"))
    if not (1 <= band_hz[0] <= np.floor(band_hz[1]) <= fmax_hz < signals.sfreq / 2):
        raise InputError("band_hz must lie within 1 Hz and fmax_hz, and that below sfreq / 2.")
    if not np.ptp(signals.data, axis=1).all():
        raise InputError("trials: some are flat, and would lower the median. Leave them out.")
    freqs_hz = np.arange(1.0, fmax_hz + 1e-9)
    found = find_spectral_events(
        signals.data, signals.sfreq, freqs_hz, band_hz, cycles, threshold_fom
    )
    features = ("freq_hz", "power_fom", "duration_s", "fspan_hz")
    when = {"trial": found.trial, "time_s": signals.tmin + found.sample / signals.sfreq}
    return pd.DataFrame(when | {name: getattr(found, name) for name in features})


@dataclass(frozen=True)
class PairCoherence:
    freqs_hz: Array
    coherency: Array
    """Frequencies × derivations × derivations. Its phase is positive where the first leads."""

    @property
    def coherence(self) -> Array:
        """Squared."""
        return np.asarray(self.coherency.real**2 + self.coherency.imag**2)


def pair_coherence(
    recording: Any,
    sfreq: float | None = None,
    *,
    derivations: Sequence[tuple[str | int, str | int]] | None = None,
    epoch_s: float = 2,
    step_s: float = 1,
) -> PairCoherence:
    """Between all derivations of channels × samples or a Raw, with no filter or EOG correction.

    A derivation is two channels to subtract, by name or index. By default, each channel as it is.
    """
    signals = as_signals(recording, sfreq, "recording", ("channels", "samples"))
    length, step = round(epoch_s * signals.sfreq), round(step_s * signals.sfreq)
    if step < 1 or not 2 <= length <= signals.data.shape[1] - step:
        raise InputError("recording: must hold two or more epochs. Check epoch_s and step_s.")
    cross = welch_coherence.cross_spectra(signals.data, length, step)
    weights = np.eye(len(signals.data))
    if derivations is not None:
        weights = np.array(
            [weights[signals.index(a)] - weights[signals.index(b)] for a, b in derivations]
        )
    coherency = welch_coherence.coherency_matrix(cross, weights)
    return PairCoherence(np.fft.rfftfreq(length, 1 / signals.sfreq), coherency)


def multitaper_coherence(
    x: Any,
    y: Any,
    sfreq: float | None = None,
    *,
    n_tapers: int = 5,
    n_fft: int | None = None,
    whole_epochs: bool = False,
) -> pd.DataFrame:
    """A row per frequency, from two sets of epochs × samples or Epochs of one channel each.

    For narrow rhythms, set `whole_epochs`: the jackknife then keeps an epoch's tapers together.
    """
    first, second = (
        as_signals(own, sfreq, name, ("epochs", "samples")) for name, own in (("x", x), ("y", y))
    )
    if (first.data.shape, first.sfreq) != (second.data.shape, second.sfreq) or len(first.data) < 2:
        raise InputError("x and y must have the same rate and shape, and two or more epochs.")
    n_fft = n_fft or first.data.shape[1]
    if not 0 < n_tapers + 1 < first.data.shape[1] <= n_fft or n_tapers < 1:
        raise InputError("n_tapers must be well below the epoch's length, and n_fft at least that.")
    result = multitaper.coherence_of_epochs(
        first.data, second.data, first.sfreq, n_tapers, n_fft, whole_epochs=whole_epochs
    )
    low, high = result.magnitude_interval()
    return pd.DataFrame(
        {
            "freq_hz": np.fft.rfftfreq(n_fft, 1 / first.sfreq),
            "magnitude": result.magnitude,
            "ci_low": low,
            "ci_high": high,
            "phase_rad": np.angle(result.coherency),
            "phase_sd_rad": result.phase_sd,
            "x_power_per_hz": result.power_x,
            "y_power_per_hz": result.power_y,
        }
    )


def spike_phases(
    lfp: Any,
    spike_trials: ArrayLike,
    spike_times_s: ArrayLike,
    freqs_hz: ArrayLike,
    sfreq: float | None = None,
    *,
    cycles: float = 2,
) -> Array:
    """Spikes × frequencies, in radians from the peak, from trials × samples or Epochs."""
    signals = as_signals(lfp, sfreq, "lfp", ("trials", "samples"))
    trial, freqs = np.asarray(spike_trials), np.atleast_1d(np.asarray(freqs_hz, dtype=float))
    position = (np.asarray(spike_times_s, dtype=float) - signals.tmin) * signals.sfreq
    n_trials, n_samples = signals.data.shape
    if trial.shape != position.shape or not np.isin(trial, np.arange(n_trials)).all():
        raise InputError("spike_trials must give each spike's trial, counting from 0.")
    if not ((position >= 0) & (position <= n_samples)).all():
        raise InputError("spike_times_s: some lie outside the trial. Give them in seconds.")
    if not ((freqs > 0) & (freqs < signals.sfreq / 2)).all():
        raise InputError("freqs_hz must lie between 0 and sfreq / 2.")
    # Single precision suffices for a phase, once the offset and the unit are out of the way.
    centred = signals.data - signals.data.mean(axis=1, keepdims=True)
    data = (centred / (np.abs(centred).max() or 1)).astype(np.float32)
    values = hann_transform.prewhitened_at(
        data, signals.sfreq, freqs, trial.astype(int), position, cycles
    )
    return np.asarray(np.where(values == 0, np.nan, np.angle(values)))


def phase_locking(
    lfp: Any,
    spike_times_s: ArrayLike,
    sfreq: float | None = None,
    *,
    freqs_hz: ArrayLike | None = None,
    cycles: float = 7,
    n_shifts: int = 200,
) -> pd.DataFrame:
    """A row per frequency, for one unit, from a continuous signal or a Raw of one channel.

    Times count from the first sample. The frequencies are by default 1–128 Hz, as the rate allows.
    """
    signal, times_s = (
        _one_signal(lfp, sfreq, cycles, n_shifts),
        np.sort(np.ravel(spike_times_s)).astype(float),
    )
    top_hz, every_hz = signal.sfreq / 2 / (1 + 1 / cycles), 2 ** (np.arange(43) / 6)
    freqs = every_hz[every_hz <= top_hz] if freqs_hz is None else np.ravel(freqs_hz).astype(float)
    if not (len(freqs) and ((freqs > 0) & (freqs <= top_hz)).all()):
        raise InputError(f"freqs_hz must lie between 0 and {top_hz:.0f}.")
    if len(times_s) < 2 or len(signal.place(times_s)) < len(times_s):
        raise InputError(
            "spike_times_s must be two or more, in seconds, and all within the signal."
        )
    found = spike_locking(signal, [signal.place(times_s)], freqs, cycles, n_shifts, 2)
    del found["counts"]
    return tidy({"freq_hz": freqs}, **{name: values[0] for name, values in found.items()})


def comodulogram(
    lfp: Any,
    sfreq: float | None = None,
    *,
    phase_hz: ArrayLike = range(2, 17),
    amplitude_hz: ArrayLike = range(30, 171, 10),
    cycles: float = 7,
    n_shifts: int = 200,
) -> pd.DataFrame:
    """A row per slow and fast frequency, from a continuous signal or a Raw of one channel."""
    signal = _one_signal(lfp, sfreq, cycles, n_shifts)
    slow_hz, fast_hz = (np.ravel(own).astype(float) for own in (phase_hz, amplitude_hz))
    if not all(len(own) and (own > 0).all() for own in (slow_hz, fast_hz)):
        raise InputError("phase_hz and amplitude_hz must each list frequencies above 0.")
    found = tort.comodulogram(signal, slow_hz, fast_hz, cycles, n_shifts)
    if np.isnan(found["p"]).all():
        raise InputError(
            "lfp: needs 20 slow cycles, and a fast band between the slow one and sfreq / 2."
        )
    return tidy({"phase_hz": slow_hz, "amplitude_hz": fast_hz}, **found)


def _one_signal(lfp: Any, sfreq: float | None, cycles: float, n_shifts: int) -> JoinedSignal:
    is_vector = not hasattr(lfp, "info") and np.ndim(lfp) == 1
    signals = as_signals(
        np.asarray(lfp)[None] if is_vector else lfp, sfreq, "lfp", ("channels", "samples")
    )
    if len(signals.data) != 1 or not np.ptp(signals.data):
        raise InputError("lfp: must be one channel, and not a flat one.")
    if cycles < 2 or n_shifts < 20:
        raise InputError("cycles must be at least 2, and n_shifts at least 20.")
    whole = np.array([[0, signals.data.shape[1]]])
    return JoinedSignal(signals.data[0], signals.sfreq, whole, whole, 0)


def band_activation(
    task: Any, rest: Any, band_hz: tuple[int, int], sfreq: float | None = None
) -> pd.DataFrame:
    """A row per channel, from two sets of epochs × channels × samples or Epochs, as referenced."""
    first, second = (
        as_signals(own, sfreq, name, ("epochs", "channels", "samples"))
        for name, own in (("task", task), ("rest", rest))
    )
    if (first.channels, first.sfreq) != (second.channels, second.sfreq):
        raise InputError("task and rest must have the same channels and rate.")
    if not 0 <= band_hz[0] <= band_hz[1] <= first.sfreq / 2:
        raise InputError("band_hz must be (low, high), within 0 and sfreq / 2.")
    if any(len(s.data) < 2 or s.data.shape[2] < s.sfreq / 4 for s in (first, second)):
        raise InputError("task and rest each need two or more epochs of at least 0.25 s.")
    spectra = np.concatenate(
        [welch_power(s.data, s.sfreq, 0.25, 0.1, int(band_hz[1])) for s in (first, second)]
    )
    power = band_mean(relative_power(spectra), band_hz)
    values, _, p = activation_map(power[: len(first.data)], power[len(first.data) :])
    return pd.DataFrame({"channel": first.channels, "activation": values, "p": p})


@dataclass(frozen=True)
class Overlap:
    z: float
    p_reshuffle: float
    """The paper's. It rejects too often on smooth maps."""
    p_smooth: float
    """The one to use. NaN without positions."""


def map_overlap(
    first: ArrayLike,
    second: ArrayLike,
    positions: ArrayLike | None = None,
    *,
    n_reshuffles: int = 1_000_000,
    n_surrogates: int = 10_000,
    seed: int = 0,
) -> Overlap:
    """Whether two maps over the same electrodes are alike. `positions` is electrodes × axes."""
    one, two = (np.asarray(values, dtype=float) for values in (first, second))
    if one.ndim != 1 or one.shape != two.shape or len(one) < 3 or not np.isfinite(one + two).all():
        raise InputError("first and second need a finite value for each of the same electrodes.")
    rng, p_smooth = np.random.default_rng(seed), np.nan
    z, p = reshuffle_test(one, two, n_reshuffles, rng)
    if positions is not None:
        places = np.asarray(positions, dtype=float)
        if places.ndim != 2 or len(places) != len(one) or not np.isfinite(places).all():
            raise InputError("positions must have a finite row for each electrode.")
        p_smooth = smoothness_preserving_p(one, two, places, n_surrogates, rng)
    return Overlap(z, p, p_smooth)
