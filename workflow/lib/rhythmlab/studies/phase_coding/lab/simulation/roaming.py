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
_BOUT_S, _RATE_HZ = 20, 5


def wandering_phase(
    n_samples: int, sfreq: float, freq_hz: float, rng: np.random.Generator
) -> Array:
    """Its frequency wanders by 6%, over about a second."""
    wander = shaped_noise((n_samples,), sfreq, lambda at_hz: 2.0 * (at_hz < 0.5), rng)
    return np.asarray(2 * np.pi * (rng.random() + np.cumsum(freq_hz * (1 + 0.06 * wander)) / sfreq))


def gamma(n_samples: int, sfreq: float, rng: np.random.Generator) -> Array:
    """With unit variance."""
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
    return np.sort((times_s[:, None] + np.array([0, 0.004, 0.009, 0.015])).ravel())


def simulate(
    planted: Planted, rng: np.random.Generator
) -> tuple[Array, pd.DataFrame, pd.DataFrame]:
    """`CHANNELS` × samples in µV, the spikes, and the bouts."""
    n, bouts = planted.duration_s * SFREQ, np.arange(planted.duration_s // _BOUT_S)
    labels = [names.CONDITIONS[number % 2] for number in bouts]
    events = events_frame((_BOUT_S * bouts).tolist(), [_BOUT_S] * len(bouts), labels)
    theta, second, third, own = (wandering_phase(n, SFREQ, THETA_HZ, rng) for _ in range(4))
    lfps = 30 * shaped_noise((3, n), SFREQ, one_over_f, rng) + [
        100 * np.cos(theta)
        + 25 * gamma(n, SFREQ, rng) * (1 - planted.coupling_depth * np.cos(theta)),
        100 * sawtooth(second),
        100 * np.cos(third) + 25 * gamma(n, SFREQ, rng),
    ]
    rate_hz = _RATE_HZ * (1 + 2 * (np.arange(n) // (_BOUT_S * SFREQ) % 2))
    trains_s = {
        names.AT_PEAK: fire(rate_hz * (1 + 2 * planted.plv * np.cos(theta)), SFREQ, rng),
        names.AT_TROUGH: fire(rate_hz * (1 - 2 * planted.plv * np.cos(theta)), SFREQ, rng),
        names.BURSTY: in_bursts(fire(rate_hz / 4, SFREQ, rng)),
        names.RHYTHMIC: fire(rate_hz * (1 + np.cos(own)), SFREQ, rng),
        names.FADING: fire(rate_hz * np.geomspace(4, 0.4, n), SFREQ, rng),
    }
    spikes = pd.concat(
        pd.DataFrame(
            {
                "electrode": names.TETRODE,
                "unit": unit,
                "time": times_s[times_s < planted.duration_s],
            }
        )
        for unit, times_s in trains_s.items()
    )
    return lfps, spikes, events
