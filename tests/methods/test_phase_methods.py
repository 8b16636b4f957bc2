import numpy as np
import pytest
from scipy import signal, stats
from scipy.io import loadmat
from sklearn.metrics import mutual_info_score

from rhythmlab.methods import circular, coupling, hann_transform, joint_phase, phase_information
from rhythmlab.methods.information import Design
from rhythmlab.methods.noise import one_over_f, shaped_noise
from support import plausible_rate, public_path

SFREQ = 1000
FREQS = 2 * 2 ** (np.arange(39) / 6)
BINS = circular.bin_centres(12)


def convolved(trials, freq):
    lags = np.arange(-int(SFREQ / freq), int(SFREQ / freq) + 1) / SFREQ
    kernel = 0.5 * (1 + np.cos(np.pi * freq * lags)) * np.exp(2j * np.pi * freq * lags)
    return signal.fftconvolve(trials, kernel[None] / np.linalg.norm(kernel), "same", axes=1)


@pytest.mark.parametrize("phase", [0, 1, -2.5])
def test_spikes_at_a_known_phase_of_a_cosine_give_it_within_2_degrees(phase):
    for column, freq in enumerate(FREQS):
        wave = np.cos(2 * np.pi * freq * np.arange(4000) / SFREQ).astype(np.float32)
        times = (np.arange(np.ceil(freq) + 1, 3 * freq) + phase / (2 * np.pi)) / freq
        found = hann_transform.prewhitened_at(
            wave[None], SFREQ, FREQS, 0 * times.astype(int), times * SFREQ
        )
        assert np.degrees(np.abs(np.angle(found[:, column] * np.exp(-1j * phase)))).max() < 2


def test_every_form_of_the_transform_equals_plain_convolution(rng):
    trials, trial, sample = (
        rng.standard_normal((200, 1500)),
        np.array([0, 7, 7]),
        np.array([0, 700, 1499]),
    )
    at_points = hann_transform.transform_at(trials, SFREQ, FREQS, trial, sample)
    power = hann_transform.mean_power(trials, SFREQ, FREQS)
    for column in (0, 17, 38):
        expected = convolved(trials, FREQS[column])
        np.testing.assert_allclose(at_points[:, column], expected[trial, sample], atol=1e-10)
        np.testing.assert_allclose(
            hann_transform.transform(trials, SFREQ, FREQS[column]), expected, atol=1e-10
        )
        exact = (np.abs(expected) ** 2).mean(axis=0) * 2 / SFREQ
        assert power[column, 625:875].mean() == pytest.approx(exact[625:875].mean(), rel=0.02)
    assert power[30:, 100:-100].mean() == pytest.approx(
        2 / SFREQ, rel=0.02
    )  # white noise's density


def test_circular_statistics_against_their_definitions(rng):
    phases = rng.vonmises(1, 0.8, 60)
    plv = np.abs(np.exp(1j * phases).mean())
    pairs = np.cos(phases[:, None] - phases)[np.triu_indices(60, 1)]
    assert circular.pairwise_phase_consistency(plv, 60) == pytest.approx(pairs.mean())
    assert circular.von_mises_kappa(plv) == pytest.approx(
        stats.vonmises.fit(phases, fscale=1)[0], rel=1e-3
    )
    binned = np.diff(stats.vonmises.cdf(np.linspace(-np.pi, np.pi, 13), 0.5))
    assert circular.profile_kappa(binned) == pytest.approx(0.5, rel=1e-3)
    assert circular.peak_to_peak(np.array(0.5)) == pytest.approx(
        2 * np.pi * np.ptp(stats.vonmises.pdf([0, np.pi], 0.5))
    )
    uniform = np.abs(np.exp(2j * np.pi * rng.random((20_000, 15))).mean(axis=1))
    assert plausible_rate((circular.rayleigh_p(uniform, 15) < 0.01).sum(), 20_000, 0.01)


@pytest.fixture
def trials(rng):
    labels, strata = rng.integers(3, size=90), rng.integers(2, size=90)
    return labels, strata, rng.poisson(1 + 0.5 * labels)


def test_explained_variance_is_anovas_less_its_bias_averaged_over_strata(trials):
    labels, strata, counts = trials
    expected = []
    for stratum in (0, 1):
        groups = [counts[(strata == stratum) & (labels == label)] for label in range(3)]
        n, f = sum(map(len, groups)), stats.f_oneway(*groups).statistic
        expected.append(2 * f / (2 * f + n - 3) - 2 / (n - 1))
    found = Design(labels, strata).explained_variance(
        np.array([counts, 0 * counts, 0 * counts + 2])
    )
    assert found == pytest.approx([np.mean(expected), 0, 0])
    assert np.isnan(Design(0 * labels, strata).explained_variance(counts))


def test_both_closed_form_biases_equal_the_mean_over_permutations(rng, trials):
    labels, _, counts = trials
    design = Design(labels, 0 * labels)
    shuffled = rng.permuted(np.tile(counts, (20_000, 1)), axis=1)
    for values in (design.explained_variance(shuffled), design.mutual_information(shuffled)):
        assert abs(values.mean()) < 3.3 * stats.sem(values)
    plain = [mutual_info_score(labels, c) / np.log(2) for c in (counts, shuffled[0])]
    assert np.diff(design.mutual_information(np.array([counts, shuffled[0]]))) == pytest.approx(
        np.diff(plain)
    )


def test_the_other_objects_identity_does_not_pass_for_information(rng):
    second = rng.integers(4, size=120)
    first = (second + rng.integers(1, 4, size=120)) % 4
    counts = rng.poisson(1 + 3 * second, (600, 120))
    assert plausible_rate(
        (Design(first, second).permutation_p(counts, 999, rng) <= 0.05).sum(), 600, 0.05
    )
    assert (Design(second, first).permutation_p(counts, 999, rng) == 0.001).all()


def test_pdi_and_the_optimal_phase_of_a_cosine_across_the_wrap(rng):
    information = np.tile(2 * (1 + 0.5 * np.cos(BINS - 3.1)), (8, 1, 1))
    found = phase_information.phase_dependence(information, 999, 100, rng)
    smoothing = (1 + 1.5 * np.cos(np.pi / 6) + 0.5 * np.cos(np.pi / 3)) / 3
    assert (found.pdi[0], found.phase_rad[0], found.p[0]) == pytest.approx(
        (0.5 * smoothing, 3.1, 0.001)
    )
    np.testing.assert_allclose(found.profile[0], 1 + found.pdi[0] * np.cos(BINS - 3.1))


def test_tests_over_sites_hold_their_level_and_find_what_is_planted(rng):
    def sites(depth=0.0, phase=0.0, at=slice(None)):
        information = 1 + rng.normal(0, 0.6, (15, 20, 12))
        information[:, at] += depth * np.cos(BINS - phase)
        return phase_information.smooth_over_frequency(information, FREQS[12:32])

    def p_values(flat, first, second):
        found = phase_information.phase_dependence(flat, 199, 2, rng)
        order = phase_information.phase_order(first, second, 199, rng)[1][5]
        centre = phase_information.centre_of_gravity_test(first, second, FREQS[12:32], 199, rng)[2]
        return np.array([found.p[5], np.nan_to_num(found.p_cluster, nan=1).min(), order, centre])

    nulls = [p_values(sites(), sites(0.4), sites(0.4)) for _ in range(400)]
    assert all(plausible_rate(count, 400, 0.05) for count in (np.array(nulls) <= 0.05).sum(axis=0))
    assert (
        p_values(sites(0.4, 0, slice(3, 9)), sites(0.8, 0, slice(0, 8)), sites(0.8, 1.5)) < 0.05
    ).all()


def test_interaction_tests_pass_additive_coding_and_find_a_product(rng):
    def tests(product):
        slow, fast = np.cos(BINS - 1)[:, None], np.cos(BINS + 2)
        surface = 1 + 0.4 * slow + 0.6 * fast + product * slow * fast
        np.testing.assert_allclose(
            joint_phase.additive_cosine_fit(surface), 1 + 0.4 * slow + 0.6 * fast
        )
        found = joint_phase.interaction_tests(surface + rng.normal(0, 1, (8, 12, 12)), 199, rng)
        return np.array([found.p_anova, found.p_cosine])

    assert all(plausible_rate(n, 300, 0.05) for n in sum(tests(0) <= 0.05 for _ in range(300)))
    assert (tests(0.6) < 0.02).all()


def test_the_closed_form_equals_permuting_the_samples(rng):
    amplitude, phasor = rng.rayleigh(size=(4, 250)), np.exp(1j * rng.vonmises(0, 0.05, (4, 250)))
    null = (
        np.abs(rng.permuted(np.tile(amplitude.ravel(), (20_000, 1)), axis=1) @ phasor.ravel())
        / 1000
    )
    expected = (null >= abs(coupling.mean_vector(amplitude, phasor))).mean()
    assert coupling.permuted_samples_p(amplitude, phasor) == pytest.approx(expected, abs=0.02)


def test_on_unrelated_noise_only_the_trial_shuffle_holds_its_level(rng):
    p = []
    for _ in range(300):
        x, y = shaped_noise((2, 40 * 250), 250, one_over_f, rng).reshape(2, 40, 250)
        amplitude = np.abs(hann_transform.transform(x, 250, 32))
        phasor = hann_transform.unit_phasors(hann_transform.prewhitened(y, 250, 3))
        p.append(
            [
                coupling.permuted_samples_p(amplitude, phasor),
                coupling.shuffled_trials_p(amplitude, phasor, 199, rng),
            ]
        )
    papers, ours = (np.array(p) <= 0.05).sum(axis=0)
    assert papers > 3 * 0.05 * 300
    assert plausible_rate(ours, 300, 0.05)


def test_the_textbook_lfp_is_coupled_near_2_05_rad(rng):
    lfp = loadmat(public_path("kramer_eden") / "LFP-1.mat")["LFP"].reshape(1, -1)
    amplitude = np.abs(hann_transform.transform(lfp, SFREQ, 100)).reshape(50, -1)
    phasor = hann_transform.unit_phasors(hann_transform.prewhitened(lfp, SFREQ, 6)).reshape(50, -1)
    assert np.angle(coupling.mean_vector(amplitude, phasor)) == pytest.approx(2.05, abs=0.05)
    assert coupling.shuffled_trials_p(amplitude, phasor, 999, rng) == 0.001
