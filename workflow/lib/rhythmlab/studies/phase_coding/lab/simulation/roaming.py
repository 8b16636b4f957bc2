"""A simulated animal that rests and runs: three LFPs with theta, and five units."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.tables.events import events_frame
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.studies.phase_coding.lab.simulation import settings as names
from rhythmlab.studies.phase_coding.lab.simulation.settings import GAMMA_HZ, THETA_HZ, Planted

SFREQ = 1000
CHANNELS = (names.NESTED, names.SHARP, names.PLAIN)
_BOUT_S = 20
_RATE_HZ = 5


def wandering_phase(
    n_samples: int, sfreq: float, freq_hz: float, rng: np.random.Generator
) -> Array:
    """The unwrapped phase in radians of a rhythm that wanders by 6%, over about a second."""
    wander = shaped_noise((n_samples,), sfreq, lambda at_hz: np.where(at_hz < 0.5, 2.0, 0.0), rng)
    cycles = rng.random() + np.cumsum(freq_hz * (1 + 0.06 * wander)) / sfreq
    return np.asarray(2 * np.pi * cycles)


def gamma(n_samples: int, sfreq: float, rng: np.random.Generator) -> Array:
    """Noise in a narrow band around `GAMMA_HZ`, with unit variance."""
    return shaped_noise(
        (n_samples,), sfreq, lambda at_hz: np.exp(-0.5 * ((at_hz - GAMMA_HZ) / 6) ** 2) / 15, rng
    )


def sawtooth(phase_rad: Array) -> Array:
    return np.asarray(np.sum([np.sin(order * phase_rad) / order for order in range(1, 21)], axis=0))


def fire(rate_hz: Array, sfreq: float, rng: np.random.Generator) -> Array:
    """Times in seconds, from the rate at each sample."""
    samples = np.repeat(np.arange(len(rate_hz)), rng.poisson(rate_hz / sfreq))
    return np.asarray(np.sort(samples + rng.uniform(-0.5, 0.5, len(samples))).clip(0) / sfreq)


def in_bursts(times_s: Array) -> Array:
    """Each spike becomes four within 15 ms."""
    return np.sort((times_s[:, None] + np.array([0, 0.004, 0.009, 0.015])).ravel())


def simulate(
    planted: Planted, rng: np.random.Generator
) -> tuple[Array, pd.DataFrame, pd.DataFrame]:
    """`CHANNELS` × samples in µV, the spikes, and the bouts."""
    n_samples = planted.duration_s * SFREQ
    bouts = np.arange(planted.duration_s // _BOUT_S)
    labels = [names.CONDITIONS[number % 2] for number in bouts]
    events = events_frame((_BOUT_S * bouts).tolist(), [_BOUT_S] * len(bouts), labels)

    # Four unrelated thetas: one for each LFP, and one for the rhythmic unit.
    theta_rad = wandering_phase(n_samples, SFREQ, THETA_HZ, rng)
    sharp_rad = wandering_phase(n_samples, SFREQ, THETA_HZ, rng)
    plain_rad = wandering_phase(n_samples, SFREQ, THETA_HZ, rng)
    unit_rad = wandering_phase(n_samples, SFREQ, THETA_HZ, rng)
    noise_uv = 30 * shaped_noise((3, n_samples), SFREQ, one_over_f, rng)
    envelope = 1 - planted.coupling_depth * np.cos(theta_rad)
    nested_uv = 100 * np.cos(theta_rad) + 25 * gamma(n_samples, SFREQ, rng) * envelope
    sharp_uv = 100 * sawtooth(sharp_rad)
    plain_uv = 100 * np.cos(plain_rad) + 25 * gamma(n_samples, SFREQ, rng)
    lfps_uv = noise_uv + np.array([nested_uv, sharp_uv, plain_uv])

    is_running = np.arange(n_samples) // (_BOUT_S * SFREQ) % 2 == 1
    rate_hz = np.where(is_running, 3 * _RATE_HZ, _RATE_HZ)
    locking = 2 * planted.plv * np.cos(theta_rad)
    trains_s = {
        names.AT_PEAK: fire(rate_hz * (1 + locking), SFREQ, rng),
        names.AT_TROUGH: fire(rate_hz * (1 - locking), SFREQ, rng),
        names.BURSTY: in_bursts(fire(rate_hz / 4, SFREQ, rng)),
        names.RHYTHMIC: fire(rate_hz * (1 + np.cos(unit_rad)), SFREQ, rng),
        names.FADING: fire(rate_hz * np.geomspace(4, 0.4, n_samples), SFREQ, rng),
    }
    spikes = []
    for unit, times_s in trains_s.items():
        recorded_s = times_s[times_s < planted.duration_s]
        spikes.append(pd.DataFrame({"electrode": names.TETRODE, "unit": unit, "time": recorded_s}))
    return lfps_uv, pd.concat(spikes), events
