"""A simulated resting EEG, and its exact cross-spectra.

Each electrode has a 1/f source with some alpha under it, and F3 and F4 also have theta sources of
known coherence. All spread to their neighbours with no delay, as volume conduction does.
"""

import numpy as np
from scipy import fft

from rhythmlab.arrays import Analysis, Array
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.preparation.positions import scalp_position
from rhythmlab.studies.eeg_coherence.params import SFREQ
from rhythmlab.studies.eeg_coherence.simulation.settings import Planted

ELECTRODES = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split()  # noqa: SIM905
LABELS = [*(f"EEG {name}-REF" for name in ELECTRODES), "VEOG", "HEOG"]
_SPREAD = 0.22
_BACKGROUND_UV = 6.0
_THETA_LAG_S = 0.02
_BLINK_UV = 300.0
_SACCADE_UV = 120.0


def simulate(planted: Planted, group: str, rng: np.random.Generator) -> tuple[Array, Analysis]:
    """`LABELS` × samples in µV, and the truth."""
    typical = planted.case_coherence if group == "case" else planted.control_coherence
    coherence = float(np.clip(rng.normal(typical, planted.subject_sd), 0, 0.99))
    n_samples = planted.duration_s * SFREQ
    positions = np.array([scalp_position(name) for name in ELECTRODES])

    spread = _spread(positions)
    freqs_hz = fft.rfftfreq(n_samples, 1 / SFREQ)
    noise = fft.rfft(rng.standard_normal((len(ELECTRODES) + 2, n_samples))) * np.sqrt(SFREQ / 2)
    brain = spread @ fft.irfft(_sources(noise, freqs_hz, coherence), n_samples)
    reference = planted.reference_uv * shaped_noise((n_samples,), SFREQ, one_over_f, rng)
    eyes = _eye_movements(planted, n_samples, rng)
    eeg = brain + _ocular_field(positions) @ _slightly_smoothed(eyes) - reference
    # The EOG leads are bipolar, so free of the reference, but they do pick up the frontal brain.
    fp1, fp2, f7, f8 = (brain[ELECTRODES.index(name)] for name in ("Fp1", "Fp2", "F7", "F8"))
    eog = eyes + 0.2 * np.array([fp1 + fp2, f8 - f7]) + 2 * rng.standard_normal(eyes.shape)

    freqs_hz = np.arange(0, SFREQ / 2 + 0.1, 0.25)
    # The inputs are independent, so the response to each one alone gives the exact cross-spectra.
    gains = [_sources(alone[:, None], freqs_hz, coherence) for alone in np.eye(len(noise))]
    fields = spread @ np.transpose(gains)  # frequencies × electrodes × inputs
    return np.concatenate([eeg, eog]), {
        "planted": planted.model_dump(),
        "source_coherence": coherence,
        "electrodes": ELECTRODES,
        "freqs_hz": freqs_hz,
        "brain_cross_spectra": (fields @ fields.conj().swapaxes(1, 2)).astype(np.complex64),
    }


def _spread(positions: Array) -> Array:
    """Electrodes × sources: how much of each source an electrode picks up."""
    distances = np.linalg.norm(positions[:, None] - positions, axis=2)
    return np.asarray(np.exp(-0.5 * (distances / _SPREAD) ** 2))


def _sources(inputs: Array, freqs_hz: Array, coherence: float) -> Array:
    """Sources × frequencies in µV/√Hz, from a white input for each source and two for theta."""
    alpha = 8 * np.exp(-0.5 * (freqs_hz - 10) ** 2)
    alpha_strengths = np.array([[3 if name[0] in "PO" else 0.5] for name in ELECTRODES])
    density = _BACKGROUND_UV**2 * one_over_f(freqs_hz) + alpha * alpha_strengths
    sources = np.sqrt(density) * inputs[:-2] + 0j

    theta_gain = 18 / np.sqrt(1 + ((freqs_hz - 5) / 2.8) ** 12)
    shared, unshared = theta_gain * inputs[-2:]
    lag = np.exp(-2j * np.pi * freqs_hz * _THETA_LAG_S)
    sources[ELECTRODES.index("F4")] += shared
    theta_at_f3 = coherence**0.5 * lag * shared + (1 - coherence) ** 0.5 * unshared
    sources[ELECTRODES.index("F3")] += theta_at_f3
    return np.asarray(sources)


def _eye_movements(planted: Planted, n_samples: int, rng: np.random.Generator) -> Array:
    """Vertical and horizontal, in µV at the EOG."""
    eyes = np.zeros((2, n_samples))
    blink = np.hanning(round(0.28 * SFREQ)) ** 2
    glance = np.convolve(np.ones(round(0.6 * SFREQ)), np.full(10, 0.1))
    vertical, horizontal = eyes
    for trace, per_min, shape in (
        (vertical, planted.blinks_per_min, blink),
        (horizontal, planted.saccades_per_min, glance),
    ):
        count = round(per_min * planted.duration_s / 60)
        for start in rng.integers(n_samples - len(shape), size=count):
            size_uv = _BLINK_UV if shape is blink else _SACCADE_UV * rng.choice([-1, 1])
            trace[start : start + len(shape)] += size_uv * rng.uniform(0.6, 1.4) * shape
    return eyes


def _ocular_field(positions: Array) -> Array:
    """Electrodes × (vertical, horizontal): it fades from the eyes backwards."""
    fade = np.exp(-(0.8 - positions[:, 1]) / 0.4)
    return np.column_stack([0.7 * fade, 1.5 * positions[:, 0] * fade])


def _slightly_smoothed(eyes: Array) -> Array:
    """So that the transfer from eye to scalp depends on frequency, as Gasser's method allows."""
    freqs_hz = fft.rfftfreq(eyes.shape[1], 1 / SFREQ)
    return np.asarray(fft.irfft(fft.rfft(eyes) / (1 + 1j * freqs_hz / 20), eyes.shape[1]))
