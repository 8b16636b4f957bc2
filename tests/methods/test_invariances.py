"""No estimator may depend on the unit, or on the order of channels or trials."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from rhythmlab.methods import activation, multitaper, welch_coherence
from rhythmlab.methods.coupling import permuted_samples_p
from rhythmlab.methods.hann_transform import prewhitened_at, transform, unit_phasors
from rhythmlab.methods.information import Design
from rhythmlab.methods.overlap import smoothness_preserving_p
from rhythmlab.methods.spectral_events import find_spectral_events

SFREQ = 250


@pytest.fixture(params=range(8))
def case(request):
    """Trials × channels × samples, a scale from femtotesla to raw counts, and two orders."""
    rng = np.random.default_rng(request.param)
    data = rng.standard_normal((rng.integers(8, 30), rng.integers(4, 9), rng.integers(260, 400)))
    return data, 10.0 ** rng.uniform(-15, 5), *map(rng.permutation, data.shape[:2])


def test_spectral_events(case):
    data, scale, trials, _ = case
    first, second = (
        find_spectral_events(x, SFREQ, np.arange(1.0, 61), (15, 29))
        for x in (data[:, 0], scale * data[trials, 0])
    )
    order = np.argsort(trials[second.trial], kind="stable")
    assert len(first.trial) > 0
    for name in ("sample", "freq_hz", "power_fom", "duration_s", "fspan_hz"):
        assert_allclose(getattr(second, name)[order], getattr(first, name), rtol=1e-5)


def test_multitaper_coherence(case):
    data, scale, trials, _ = case
    x, y = (multitaper.tapered_spectra(data[:, c], SFREQ, 3, 512) for c in (0, 1))
    first = multitaper.jackknife_coherence(x, y)
    second = multitaper.jackknife_coherence(scale * y[trials], x[trials])
    assert_allclose(second.coherency, first.coherency.conj(), atol=1e-9)
    assert_allclose(second.arctanh_sd, first.arctanh_sd, rtol=1e-6)
    assert_allclose(second.power_x, scale**2 * first.power_y, rtol=1e-9)


def test_bipolar_coherence(case):
    data, scale, _, channels = case
    signal, weights = np.concatenate(data, axis=1), -np.diff(np.eye(len(channels)), axis=0)

    def coherency(signal, weights):
        cross = welch_coherence.cross_spectra(signal, SFREQ, 125)
        return welch_coherence.coherency(cross, weights[:-1], weights[1:])

    referenced = scale * (signal - signal[0])[channels]
    assert_allclose(coherency(referenced, weights[:, channels]), coherency(signal, weights), 1e-6)


def test_spike_phases_coupling_and_information(case):
    data, scale, trials, _ = case
    lfp, every, freqs_hz = data[:, 0], np.arange(len(data)), np.array([3.0, 32])
    at = 100 + 10 * data[:, 1, 0]
    first = unit_phasors(prewhitened_at(lfp, SFREQ, freqs_hz, every, at))
    second = unit_phasors(prewhitened_at(scale * lfp[trials], SFREQ, freqs_hz, every, at[trials]))
    assert_allclose(second, first[trials], atol=1e-9)

    amplitude, phasor = np.abs(transform(lfp, SFREQ, 32)), unit_phasors(transform(lfp, SFREQ, 3))
    assert_allclose(
        permuted_samples_p(scale * amplitude[trials], phasor[trials]),
        permuted_samples_p(amplitude, phasor),
        atol=1e-9,
    )
    labels, strata, values = every % 2, every // 2 % 2, data[:, :, 0].T
    assert_allclose(
        Design(labels[trials], strata[trials]).explained_variance(scale * values[:, trials]),
        Design(labels, strata).explained_variance(values),
    )


def test_activation_and_overlap(case):
    data, scale, trials, channels = case

    def activated(task, rest):
        return activation.activation(
            *(activation.welch_power(x, SFREQ, 0.25, 0.1, 100) for x in (task, rest))
        )

    first = activated(data, data[::2] * 1.5)
    second = activated(scale * data[trials][:, channels], scale * data[::2, channels] * 1.5)
    assert_allclose(second, first[channels], rtol=1e-6)

    maps, positions = first[:, [20, 80]].T, data[0, :, :3]
    p = [
        smoothness_preserving_p(*m, at, 20_000, np.random.default_rng(0))
        for m, at in ((maps, positions), (scale * maps[:, channels], 10 * positions[channels]))
    ]
    assert abs(p[0] - p[1]) < 0.02  # four standard errors of the difference
