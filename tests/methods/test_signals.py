import numpy as np
import pytest
from scipy import signal

from rhythmlab.methods.ica import fit_ica
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.methods.resample import resample


def test_noise_has_the_density_asked_for(rng):
    freqs, density = signal.welch(shaped_noise((400_000,), 200, one_over_f, rng), 200, nperseg=400)
    inside = (freqs >= 4) & (freqs < 99)
    np.testing.assert_allclose(density[inside], 1 / freqs[inside], rtol=0.15)


@pytest.mark.parametrize(
    ("sfreq", "wanted"), [(30_000, 1000), (500, 256), (160, 256), (24414.0625, 1000)]
)
def test_resampling_neither_delays_nor_scales(sfreq, wanted):
    def wave(n, rate):
        return 1000 + np.sin(2 * np.pi * 11 * np.arange(n) / rate)

    changed, reached = resample(wave(int(2 * sfreq), sfreq), sfreq, wanted)
    assert reached == pytest.approx(wanted, rel=1e-4)
    np.testing.assert_allclose(changed[50:-50], wave(len(changed), reached)[50:-50], atol=0.005)


@pytest.mark.parametrize("n_samples", [2, 37, 1000, 40_001])
@pytest.mark.parametrize(
    ("sfreq", "wanted"),
    [(500, 256), (160, 256), (1000, 500), (30_000, 1000), (1017, 600), (128, 256)],
)
def test_resampling_equals_scipys_to_the_very_ends(rng, sfreq, wanted, n_samples):
    data = rng.standard_normal((2, 3, n_samples)).cumsum(axis=2)
    data -= data.mean(axis=2, keepdims=True)
    theirs = signal.resample_poly(data, wanted, sfreq, axis=2, padtype="line")
    np.testing.assert_allclose(resample(data, sfreq, wanted)[0], theirs, rtol=0, atol=1e-10)


def test_ica_removes_a_planted_artefact_even_from_rank_deficient_data(rng):
    artefact = 20 * rng.standard_normal(20_000) * (rng.random(20_000) < 0.05)
    brain = rng.standard_normal((5, 2)) @ rng.laplace(size=(2, 20_000))
    data = 1e-6 * (brain + artefact)
    ica = fit_ica(data)
    assert (len(ica.unmixing), ica.converged, ica.kurtosis.argmax()) == (3, True, 0)
    left = 1e6 * ica.cleaning_matrix([0]) @ data - brain
    assert left.var() < 0.001 * artefact.var()
