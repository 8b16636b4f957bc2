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
    """Find transient events: the maxima of each trial's Morlet spectrogram (Shin et al. 2017).

    Args:
        trials: Trials × samples in any unit, or Epochs of one channel.
        sfreq: The sampling rate of an array, in Hz.
        band_hz: The low and high edge of the band to search, in Hz. Both are included.
        cycles: The width of the wavelet, in cycles.
        threshold_fom: The power to exceed, in factors of the median at each frequency.
        fmax_hz: The top of the spectrogram, in Hz. It runs from 1 Hz, in steps of 1 Hz.

    Returns:
        A row per event.

        - `trial`: Its trial, counting from 0.
        - `time_s`: The time of its maximum, in seconds on the Epochs' axis or from an array's first
          sample.
        - `freq_hz`: The frequency of its maximum, in Hz.
        - `power_fom`: Its power, in factors of the median.
        - `duration_s`, `fspan_hz`: Its full width at half maximum, in seconds and in Hz.
    """
    signals = as_signals(trials, sfreq, "trials", ("trials", "samples"))
    if not (1 <= band_hz[0] <= np.floor(band_hz[1]) <= fmax_hz < signals.sfreq / 2):
        raise InputError("band_hz must lie within 1 Hz and fmax_hz, and that below sfreq / 2.")
    if not np.ptp(signals.data, axis=1).all():
        raise InputError("trials: some are flat, and would lower the median. Leave them out.")
    freqs_hz = np.arange(1.0, fmax_hz + 1e-9)
    events = find_spectral_events(
        signals.data, signals.sfreq, freqs_hz, band_hz, cycles, threshold_fom
    )
    return pd.DataFrame(
        {
            "trial": events.trial,
            "time_s": signals.tmin + events.sample / signals.sfreq,
            "freq_hz": events.freq_hz,
            "power_fom": events.power_fom,
            "duration_s": events.duration_s,
            "fspan_hz": events.fspan_hz,
        }
    )


@dataclass(frozen=True)
class PairCoherence:
    """The result of `pair_coherence`.

    Attributes:
        freqs_hz: A vector of the frequencies, in Hz.
        coherency: Frequencies × derivations × derivations of complex values with a modulus from 0
            to 1. The phase is positive where the first derivation leads.
    """

    freqs_hz: Array
    coherency: Array

    @property
    def coherence(self) -> Array:
        """Frequencies × derivations × derivations of the squared coherence, from 0 to 1."""
        return np.asarray(self.coherency.real**2 + self.coherency.imag**2)


def pair_coherence(
    recording: Any,
    sfreq: float | None = None,
    *,
    derivations: Sequence[tuple[str | int, str | int]] | None = None,
    epoch_s: float = 2,
    step_s: float = 1,
) -> PairCoherence:
    """Welch's coherence between all derivations, with no filter or EOG correction.

    Args:
        recording: Channels × samples, all in one unit, or a Raw.
        sfreq: The sampling rate of an array, in Hz.
        derivations: Pairs of channels, by name or index. Each is the first channel less the second.
            By default, each channel as it is.
        epoch_s: The length of the Hamming epochs, in seconds.
        step_s: The step from one epoch's start to the next, in seconds.

    Returns:
        The frequencies in Hz, and frequencies × derivations × derivations of coherency.
    """
    signals = as_signals(recording, sfreq, "recording", ("channels", "samples"))
    length = round(epoch_s * signals.sfreq)
    step = round(step_s * signals.sfreq)
    if step < 1 or not 2 <= length <= signals.data.shape[1] - step:
        raise InputError("recording: must hold two or more epochs. Check epoch_s and step_s.")
    cross = welch_coherence.cross_spectra(signals.data, length, step)
    weights = np.eye(len(signals.data))
    if derivations is not None:
        weights = np.array(
            [
                weights[signals.index(plus)] - weights[signals.index(minus)]
                for plus, minus in derivations
            ]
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
    """The multitaper coherence of two signals, with jackknife errors.

    Args:
        x: Epochs × samples in any unit, or Epochs of one channel.
        y: The other signal, with the same shape and rate, in any unit.
        sfreq: The sampling rate of arrays, in Hz.
        n_tapers: The number of tapers. For epochs of T seconds, the half-bandwidth is
            (n_tapers + 1) / 2T Hz.
        n_fft: The length that epochs are padded to, in samples. By default, their own.
        whole_epochs: Keep an epoch's tapers together in the jackknife. Set it for narrow rhythms.

    Returns:
        A row per frequency.

        - `freq_hz`: The frequency, in Hz.
        - `magnitude`: |C|, not squared, with its 95% interval from `ci_low` to `ci_high`.
        - `phase_rad`, `phase_sd_rad`: The phase, which is positive where x leads, and its error, in
          radians.
        - `x_power_per_hz`, `y_power_per_hz`: Each signal's one-sided power density, in its unit
          squared per Hz.
    """
    first = as_signals(x, sfreq, "x", ("epochs", "samples"))
    second = as_signals(y, sfreq, "y", ("epochs", "samples"))
    if (first.data.shape, first.sfreq) != (second.data.shape, second.sfreq) or len(first.data) < 2:
        raise InputError("x and y must have the same rate and shape, and two or more epochs.")
    n_samples = first.data.shape[1]
    n_fft = n_fft or n_samples
    if n_tapers < 1 or not n_tapers + 1 < n_samples <= n_fft:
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
    """The LFP's phase at each spike, from a Hann kernel on its first difference.

    Args:
        lfp: Trials × samples in any unit, or Epochs of one channel.
        spike_trials: A vector of each spike's trial, counting from 0.
        spike_times_s: A vector of each spike's time, in seconds on the Epochs' axis or from the
            first sample of an array's trial.
        freqs_hz: One frequency or a vector of them, in Hz.
        sfreq: The sampling rate of an array, in Hz.
        cycles: The kernel's whole length, in cycles.

    Returns:
        Spikes × frequencies, in radians from −π to π. The phase is 0 at the LFP's peak and grows
        with time. It is NaN where the LFP is flat.
    """
    signals = as_signals(lfp, sfreq, "lfp", ("trials", "samples"))
    trial = np.asarray(spike_trials)
    freqs = np.atleast_1d(np.asarray(freqs_hz, dtype=float))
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
    """How one unit's spikes lock to a continuous signal, tested by shifting them against it.

    Args:
        lfp: A vector of samples (or 1 × samples) in any unit, or a Raw of one channel.
        spike_times_s: A vector of spike times, in seconds from the first sample.
        sfreq: The sampling rate of an array, in Hz.
        freqs_hz: A vector of frequencies, in Hz. By default six to an octave over 1–128 Hz, as far
            as the rate allows.
        cycles: The Hann kernel's whole length, in cycles.
        n_shifts: The least number of shifts.

    Returns:
        A row per frequency.

        - `freq_hz`: The frequency, in Hz.
        - `plv`: The phase-locking value, from 0 to 1.
        - `phase_rad`: The preferred phase, in radians from the LFP's peak.
        - `ppc`: The pairwise phase consistency, from −1 to 1.
        - `ppc_blocks`: The same over pairs of spikes from different blocks of time, which bursts do
          not inflate, with its standard error `ppc_blocks_sem`.
        - `n_spikes`: The number of spikes at least half a kernel from the signal's ends.
        - `p`: Corrected over the frequencies, unlike `p_uncorrected`.
        - `is_periodic`: Whether the locking survives most shifts, which then cannot test it.
    """
    signal = _one_signal(lfp, sfreq, cycles, n_shifts)
    times_s = np.sort(np.ravel(spike_times_s)).astype(float)
    top_hz = signal.sfreq / 2 / (1 + 1 / cycles)  # the kernel's band must fit below sfreq / 2
    if freqs_hz is None:
        default_hz = 2 ** (np.arange(43) / 6)
        freqs = default_hz[default_hz <= top_hz]
    else:
        freqs = np.ravel(freqs_hz).astype(float)
    if not (len(freqs) and ((freqs > 0) & (freqs <= top_hz)).all()):
        raise InputError(f"freqs_hz must lie between 0 and {top_hz:.0f}.")
    if len(times_s) < 2 or len(signal.place(times_s)) < len(times_s):
        raise InputError(
            "spike_times_s must be two or more, in seconds, and all within the signal."
        )
    measures = spike_locking(signal, [signal.place(times_s)], freqs, cycles, n_shifts, min_spikes=2)
    del measures["counts"]  # a histogram fits in no column
    return tidy({"freq_hz": freqs}, **{name: values[0] for name, values in measures.items()})


def comodulogram(
    lfp: Any,
    sfreq: float | None = None,
    *,
    phase_hz: ArrayLike = range(2, 17),
    amplitude_hz: ArrayLike = range(30, 171, 10),
    cycles: float = 7,
    n_shifts: int = 200,
) -> pd.DataFrame:
    """How fast amplitudes follow slow phases (Tort et al. 2010), tested by shifting them in time.

    Args:
        lfp: A vector of samples (or 1 × samples) in any unit, or a Raw of one channel.
        sfreq: The sampling rate of an array, in Hz.
        phase_hz: A vector of the slow bands' centres, in Hz.
        amplitude_hz: A vector of the fast bands' centres, in Hz.
        cycles: A slow band's centre over its half-width. The half-width is raised to 1 Hz if it is
            less, and is never more than half the centre.
        n_shifts: The least number of shifts.

    Returns:
        A row per slow and fast frequency. Its numbers are NaN where the two bands overlap, the fast
        one passes sfreq / 2, or the signal has under 20 slow cycles.

        - `phase_hz`, `amplitude_hz`: The two centres, in Hz.
        - `modulation_index`: From 0 to 1. `chance_index` is its mean over the shifts.
        - `phase_rad`: The slow phase that the amplitude favours, in radians from the peak.
        - `duration_s`: How much of the signal was used, in seconds.
        - `p`: Corrected over the rows, unlike `p_uncorrected`.
        - `is_harmonic`: Whether harmonics of a sharp waveform account for the coupling.
        - `may_be_harmonic`: Whether they could. Both are tested only where `p` is at most 0.5.
    """
    signal = _one_signal(lfp, sfreq, cycles, n_shifts)
    slow_hz = np.ravel(phase_hz).astype(float)
    fast_hz = np.ravel(amplitude_hz).astype(float)
    if not all(len(freqs) and (freqs > 0).all() for freqs in (slow_hz, fast_hz)):
        raise InputError("phase_hz and amplitude_hz must each list frequencies above 0.")
    measures = tort.comodulogram(signal, slow_hz, fast_hz, cycles, n_shifts)
    if np.isnan(measures["p"]).all():
        raise InputError(
            "lfp: needs 20 slow cycles, and a fast band between the slow one and sfreq / 2."
        )
    return tidy({"phase_hz": slow_hz, "amplitude_hz": fast_hz}, **measures)


def _one_signal(lfp: Any, sfreq: float | None, cycles: float, n_shifts: int) -> JoinedSignal:
    """The whole of one channel, after the checks that locking and coupling share."""
    is_vector = not hasattr(lfp, "info") and np.ndim(lfp) == 1
    signals = as_signals(
        np.asarray(lfp)[None] if is_vector else lfp, sfreq, "lfp", ("channels", "samples")
    )
    if len(signals.data) != 1 or not np.ptp(signals.data):
        raise InputError("lfp: must be one channel, and not a flat one.")
    if cycles < 2 or n_shifts < 20:
        raise InputError("cycles must be at least 2, and n_shifts at least 20.")
    whole = np.array([[0, signals.data.shape[1]]])
    return JoinedSignal(signals.data[0], signals.sfreq, runs=whole, spans=whole, margin_s=0)


def band_activation(
    task: Any, rest: Any, band_hz: tuple[int, int], sfreq: float | None = None
) -> pd.DataFrame:
    """Each channel's signed r² between band power and task versus rest (Miller et al. 2010).

    Args:
        task: Epochs × channels × samples in any unit, or Epochs. Their reference is kept.
        rest: The same channels, rate and unit. The epochs' number and length may differ.
        band_hz: The band's low and high edge, in Hz. Both are included.
        sfreq: The sampling rate of arrays, in Hz.

    Returns:
        A row per channel.

        - `channel`: Its name, or its index in an array.
        - `activation`: From −1 to 1, and positive where the task has more power.
        - `p`: From a two-sided t-test, with Bonferroni's correction over the channels.
    """
    first = as_signals(task, sfreq, "task", ("epochs", "channels", "samples"))
    second = as_signals(rest, sfreq, "rest", ("epochs", "channels", "samples"))
    if (first.channels, first.sfreq) != (second.channels, second.sfreq):
        raise InputError("task and rest must have the same channels and rate.")
    if not 0 <= band_hz[0] <= band_hz[1] <= first.sfreq / 2:
        raise InputError("band_hz must be (low, high), within 0 and sfreq / 2.")
    both = (first.data, second.data)
    if any(len(epochs) < 2 or epochs.shape[2] < first.sfreq / 4 for epochs in both):
        raise InputError("task and rest each need two or more epochs of at least 0.25 s.")
    spectra = [
        welch_power(epochs, first.sfreq, segment_s=0.25, overlap_s=0.1, top_hz=int(band_hz[1]))
        for epochs in both
    ]
    power = band_mean(relative_power(np.concatenate(spectra)), band_hz)
    n_task = len(first.data)
    activation, _, p_corrected = activation_map(power[:n_task], power[n_task:])
    return pd.DataFrame({"channel": first.channels, "activation": activation, "p": p_corrected})


@dataclass(frozen=True)
class Overlap:
    """The result of `map_overlap`. Both tests are one-sided, for maps that are alike.

    Attributes:
        z: The maps' dot product, in standard deviations above its mean under reshuffling.
        p_reshuffle: The paper's p. It rejects too often on smooth maps.
        p_smooth: The p to use, from surrogates as smooth as the maps. It is NaN without positions.
    """

    z: float
    p_reshuffle: float
    p_smooth: float


def map_overlap(
    first: ArrayLike,
    second: ArrayLike,
    positions: ArrayLike | None = None,
    *,
    n_reshuffles: int = 1_000_000,
    n_surrogates: int = 10_000,
    seed: int = 0,
) -> Overlap:
    """Test whether two maps over the same electrodes are alike.

    Args:
        first: A value for each electrode, in any unit.
        second: Another map over the same electrodes, in any unit.
        positions: Electrodes × axes, in any one unit of length. `p_smooth` needs them.
        n_reshuffles: The number of reshuffles, for `p_reshuffle`.
        n_surrogates: The number of surrogates of each map, for `p_smooth`.
        seed: The seed of the random numbers.

    Returns:
        The overlap's z, and its p by each of the two tests.
    """
    first_map = np.asarray(first, dtype=float)
    second_map = np.asarray(second, dtype=float)
    is_matched = first_map.ndim == 1 and first_map.shape == second_map.shape
    if not is_matched or len(first_map) < 3 or not np.isfinite(first_map + second_map).all():
        raise InputError("first and second need a finite value for each of the same electrodes.")
    rng = np.random.default_rng(seed)
    z, p_reshuffle = reshuffle_test(first_map, second_map, n_reshuffles, rng)
    p_smooth = np.nan
    if positions is not None:
        places = np.asarray(positions, dtype=float)
        if places.ndim != 2 or len(places) != len(first_map) or not np.isfinite(places).all():
            raise InputError("positions must have a finite row for each electrode.")
        p_smooth = smoothness_preserving_p(first_map, second_map, places, n_surrogates, rng)
    return Overlap(z, p_reshuffle, p_smooth)
