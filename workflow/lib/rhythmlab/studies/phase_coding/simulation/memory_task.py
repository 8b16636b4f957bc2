"""A simulated session of the two-object memory task."""

from itertools import permutations

import numpy as np
import pandas as pd
from scipy import fft

from rhythmlab.arrays import Array
from rhythmlab.io.formats.nwb_writer import VOLTS_PER_STEP
from rhythmlab.methods.hann_transform import unit_phasors
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.studies.phase_coding.simulation.settings import Planted

SFREQ = 1000
# Two squares on a 1 mm grid, so that every electrode has partners at 1 mm and at 3 mm.
POSITIONS_MM = np.array([(x, y, 0.0) for x in (0, 1, 3, 4) for y in (0, 1)])
NAMES = [f"e{number + 1}" for number in range(len(POSITIONS_MM))]
SLOW_LOCKING_RAD = 2.8
FAST_LOCKING_RAD = 2.6
SLOW_CODING_RAD = 2.0
COUPLING_RAD = -1.0
_TIMES_S = np.arange(-1500, 4000) / SFREQ
_OBJECT_ONSETS_S = (0.0, 1.5)
_N_OBJECTS = 4
_TRIALS_PER_BLOCK = 32


def simulate(
    planted: Planted, n_sites: int, rng: np.random.Generator
) -> tuple[Array, dict[str, list[Array]], pd.DataFrame]:
    """The LFP as samples × electrodes in the file's steps, each site's units, and the trials."""
    sequences = np.array(list(permutations(range(_N_OBJECTS), 2)))
    objects = sequences[rng.permutation(planted.n_trials) % len(sequences)]
    correct = rng.random(planted.n_trials) < planted.correct_share
    rates_hz = planted.rate_hz * rng.lognormal(0, 0.3, n_sites)
    is_tuned = np.arange(n_sites) % 4 < 3
    levels = np.broadcast_to(np.linspace(-1, 1, _N_OBJECTS), (n_sites, 2, _N_OBJECTS))
    tuning = planted.tuning * rng.permuted(levels, axis=2)  # sites × (first, second) × objects
    tuning[~is_tuned] = 0
    strength = np.where(correct, 1, 1 - planted.error_loss)

    lfp = np.empty((planted.n_trials * len(_TIMES_S), len(POSITIONS_MM)), dtype=np.int16)
    trains: list[list[Array]] = [[] for _ in range(n_sites)]
    for first in range(0, planted.n_trials, _TRIALS_PER_BLOCK):
        block = slice(first, first + _TRIALS_PER_BLOCK)
        field_uv, slow, fast = _fields(planted, len(objects[block]), rng)
        start = first * len(_TIMES_S)
        steps = field_uv.T * 1e-6 / VOLTS_PER_STEP
        lfp[start : start + len(steps)] = np.clip(steps, -32767, 32767).round()
        for site, train in enumerate(trains):
            gains = tuning[site, [0, 1], objects[block]] * strength[block, None]
            rate_hz = rates_hz[site] * _relative_rate(planted, gains, slow[site], fast[site])
            samples = np.flatnonzero(rng.random(rate_hz.size, np.float32) < rate_hz.ravel() / SFREQ)
            jitter = rng.uniform(-0.5, 0.5, len(samples))
            train.append((start + samples + jitter).clip(0) / SFREQ)

    onsets_s = np.arange(planted.n_trials) * len(_TIMES_S) / SFREQ - _TIMES_S[0]
    trials = pd.DataFrame(
        {"start_time": onsets_s - 1, "stop_time": onsets_s + 3.5, "onset": onsets_s}
    )
    trials = trials.assign(object1=objects[:, 0] + 1, object2=objects[:, 1] + 1, correct=correct)
    # Two units on each electrode, for the analysis to pool.
    units = {}
    for name, train in zip(NAMES, trains, strict=False):
        times_s = np.concatenate(train)
        units[name] = [times_s[::2], times_s[1::2]]
    return lfp, units, trials


def _fields(
    planted: Planted, n_trials: int, rng: np.random.Generator
) -> tuple[Array, Array, Array]:
    """The LFP (electrodes × samples), and two rhythms' phasors (electrodes × trials × time)."""
    n_samples = n_trials * len(_TIMES_S)
    reach_mm = planted.decay_mm or np.inf
    slow = _rhythm(3, 0.5, 3 * reach_mm, n_samples, rng)
    fast = _rhythm(32, 2.5, reach_mm, n_samples, rng)
    slow_phasor = unit_phasors(slow)
    fast_envelope = 1 + planted.coupling * _cosine(slow_phasor, COUPLING_RAD)
    field = planted.slow_uv * slow.real
    field += planted.fast_uv * fast.real * fast_envelope
    field += 12 * shaped_noise(field.shape, SFREQ, lambda freqs_hz: one_over_f(freqs_hz, 1.5), rng)
    evoked = np.zeros(len(_TIMES_S))
    for onset_s in _OBJECT_ONSETS_S:
        since_s = np.maximum(_TIMES_S - onset_s, 0)
        evoked += -2 * np.exp(-since_s / 0.15) * np.sin(2 * np.pi * 3.5 * since_s)
    field += planted.evoked_uv * np.tile(evoked, n_trials)
    shape = (len(field), n_trials, -1)
    return field, slow_phasor.reshape(shape), unit_phasors(fast).reshape(shape)


def _rhythm(
    centre_hz: float, width_hz: float, reach_mm: float, n_samples: int, rng: np.random.Generator
) -> Array:
    """A narrow-band analytic signal at each electrode, whose real part has unit variance."""
    distances_mm = np.linalg.norm(POSITIONS_MM[:, None] - POSITIONS_MM, axis=2)
    # The square root of the electrodes' correlation matrix mixes independent noises into it.
    variances, axes = np.linalg.eigh(np.exp(-((distances_mm / reach_mm) ** 2)))
    mixing = (axes * np.sqrt(np.maximum(variances, 0))) @ axes.T
    shape = np.exp(-0.25 * ((fft.fftfreq(n_samples, 1 / SFREQ) - centre_hz) / width_hz) ** 2)
    band = np.flatnonzero(shape > 1e-3)
    noise = rng.standard_normal((2, len(mixing), len(band)))
    spectrum = np.zeros((len(mixing), n_samples), dtype=np.complex64)
    spectrum[:, band] = mixing @ (noise[0] + 1j * noise[1]) * shape[band] / np.linalg.norm(shape)
    return np.asarray(fft.ifft(spectrum, norm="forward", overwrite_x=True))


def _relative_rate(planted: Planted, gains: Array, slow: Array, fast: Array) -> Array:
    """Trials × time. Information goes as the square of the tuning, hence the square roots."""
    slow_locking = 1 + planted.locking * _cosine(slow, SLOW_LOCKING_RAD)
    fast_locking = 1 + planted.locking * _cosine(fast, FAST_LOCKING_RAD)
    rate = slow_locking * fast_locking
    by_slow_phase = 1 + planted.slow_coding * _cosine(slow, SLOW_CODING_RAD)
    for number, onset_s in enumerate(_OBJECT_ONSETS_S):
        best_rad = np.radians(planted.first_phase_deg + number * planted.order_deg)
        by_fast_phase = 1 + planted.fast_coding * _cosine(fast, best_rad)
        depth = np.sqrt(np.maximum(by_slow_phase * by_fast_phase, 0))
        remembered = np.clip((_TIMES_S - onset_s - 0.1) / 0.1, 0, 1)
        response = 1 + 0.6 * np.exp(-0.5 * ((_TIMES_S - onset_s - 0.2) / 0.08) ** 2)
        tuning = np.outer(gains[:, number], remembered).astype(np.float32)
        rate *= (1 + depth * tuning) * response
    return np.asarray(rate)


def _cosine(phasor: Array, peak_rad: float) -> Array:
    """The cosine of the phasor's phase less `peak_rad`."""
    return np.asarray(phasor.real * float(np.cos(peak_rad)) + phasor.imag * float(np.sin(peak_rad)))
