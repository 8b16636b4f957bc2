"""Spikes and LFPs with none of the effect that each test looks for."""

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods import circular, coupling, hann_transform, phase_information
from rhythmlab.methods.information import thinned_evenly
from rhythmlab.methods.intervals import amplitude_interval, binomial_p, bootstrap_margin, t_interval
from rhythmlab.methods.joint_phase import interaction_tests, relative_interaction
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.report.statistics import Statistic
from rhythmlab.scenarios import N_RESAMPLES, Null, Probe, misses
from rhythmlab.studies.phase_coding.calibration.spike_model import N_BINS, site_counts
from rhythmlab.studies.phase_coding.group import coding, phase_summaries
from rhythmlab.studies.phase_coding.group.error_trials import differences
from rhythmlab.studies.phase_coding.params import Frequencies, Resampling

_SFREQ, _N_SITES = 200, 16
_COSINE = np.cos(circular.bin_centres(N_BINS))
_TRIALS = "Synchrony of a pair: over trials"
_SHUFFLED = "Coupling: trials shuffled"
_EQUALISED = "PDI with even information and locked spikes: counts equalised"
_SITES = "Error trials: Wilcoxon over sites"
_ROTATED = "PDI: bins rotated"
_JACKKNIFE = "Order of the objects' phases: jackknife"
_SESSIONS = "Share of significant pairs: over sessions"
_ORDER = {
    "order": Probe("Order of the objects' phases", "paper", use_instead=_JACKKNIFE),
    "jackknife": Probe(_JACKKNIFE, "added"),
}
_PDI = Probe("PDI: bootstrap", "added", "interval")
_SHARE = Probe("Share of significant pairs: binomial", "paper", use_instead=_SESSIONS)


def _signals(rng: np.random.Generator) -> dict[str, float]:
    lfp, other = shaped_noise((2, 40, _SFREQ), _SFREQ, one_over_f, rng)
    amplitude = np.abs(hann_transform.transform(other, _SFREQ, 32))
    phasor = hann_transform.unit_phasors(hann_transform.prewhitened(lfp, _SFREQ, 3))
    sizes = rng.geometric(0.6, 300)  # bursts, 1.7 spikes long on average
    trial = np.repeat(rng.integers(40, size=300), sizes)
    position = np.repeat(rng.uniform(5, _SFREQ - 5, 300), sizes) + rng.normal(0, 1, len(trial))
    spikes = hann_transform.unit_phasors(
        hann_transform.prewhitened_at(lfp, _SFREQ, np.array([3.0]), trial, position)
    )
    plv, chance = np.abs(spikes.mean()), circular.chance_resultant_squared(spikes, trial)
    return {
        "rayleigh": float(circular.rayleigh_p(plv, len(spikes))),
        "trials": float(circular.trial_wise_p(spikes.sum(axis=0), chance)[0]),
        "samples": coupling.permuted_samples_p(amplitude, phasor),
        "shuffled": coupling.shuffled_trials_p(amplitude, phasor, N_RESAMPLES, rng),
    }


def _locked(rng: np.random.Generator) -> dict[str, float]:
    silent, even, equalised = [], [], []
    for n_trials in rng.integers(200, 400, _N_SITES):
        untuned, untuned_design = site_counts(n_trials, rng, locking=0.3)
        silent.append(untuned_design.explained_variance(untuned))
        counts, design = site_counts(n_trials, rng, locking=0.3, tuning=0.4)
        even.append(design.explained_variance(counts))
        equalised.append(design.explained_variance(thinned_evenly(counts, rng)))
    information = np.stack([silent, even, equalised], axis=1)
    found = phase_information.phase_dependence(information, N_RESAMPLES, 2, rng)
    return {
        "rate": untuned_design.permutation_p(untuned.sum(axis=0)[None], N_RESAMPLES, rng)[0],
        "silent": found.p[0],
        "even": found.p[1],
        "equalised": found.p_rotated[2],
    }


def _key_rows(information: Array, rng: np.random.Generator) -> dict[str, Statistic]:
    """The rows of statistics.tsv at the fast frequency, from sites × objects × bins."""
    freqs, draws = (
        Frequencies(),
        Resampling.model_construct(n_permutations=N_RESAMPLES, n_bootstraps=N_RESAMPLES),
    )
    optimum, _ = coding.phase_tuning(
        information[:, :, None], np.array([freqs.fast_hz]), draws, lambda *_: rng
    )
    rows = coding.key_statistics("main", optimum, freqs)
    return {row.name.removeprefix("coding.fast.main."): row for row in rows}


def _bursts(rng: np.random.Generator) -> dict[str, float]:
    sites = [site_counts(300, rng, tuning=0.4, burst_share=0.7) for _ in range(_N_SITES)]
    information = np.array([design.explained_variance(counts) for counts, design in sites])
    found = _key_rows(np.stack([information, information * np.nan], axis=1), rng)
    ours = found["object1.pdi_rotated"]
    return {
        "permuted": found["object1.pdi"].p,
        "rotated": ours.p,
        "pdi": misses(0, ours.ci_low, ours.ci_high),
    }


def _unequal(rng: np.random.Generator) -> dict[str, float]:
    strengths = [{"tuning": 0.2, "coding": 0.25}, {"tuning": 0.4, "coding": 0.5}]
    sites = [site_counts(300, rng, **own) for _ in range(_N_SITES) for own in strengths]
    information = np.array([design.explained_variance(counts) for counts, design in sites])
    found = _key_rows(information.reshape(_N_SITES, 2, -1), rng)
    return {"order": found["order_rad"].p, "jackknife": found["order_jackknife_rad"].p}


def _shared_lfp(rng: np.random.Generator) -> dict[str, float]:
    p = []
    for _ in range(3):
        noise = shaped_noise((9, 16, _SFREQ), _SFREQ, one_over_f, rng)
        lfps = 4.4 * noise[0] + noise[1:]
        amplitudes = [np.abs(hann_transform.transform(lfp, _SFREQ, 32)) for lfp in lfps]
        for amplitude, lfp in zip(amplitudes, np.roll(lfps, 1, axis=0), strict=True):
            phasor = hann_transform.unit_phasors(hann_transform.prewhitened(lfp, _SFREQ, 3))
            p.append(coupling.shuffled_trials_p(amplitude, phasor, N_RESAMPLES, rng))
    share = phase_summaries.share_significant("", np.array(p), 0.05, "")
    sessions = np.arange(len(p)) // len(lfps)
    return {
        "share": share.p,
        "sessions": phase_summaries.over_sessions(share, np.array(p), sessions).p,
    }


def _information(shape: tuple[int, ...], profile: Array | float, rng: np.random.Generator) -> Array:
    """Sites come first. They differ in strength, and the noise is skewed, as a variance's is."""
    strength = rng.lognormal(0, 0.5, (_N_SITES, *[1] * len(shape)))
    return np.asarray(strength * (profile + (rng.chisquare(12, (_N_SITES, *shape)) - 12) / 8))


def _over_sites(rng: np.random.Generator) -> dict[str, float]:
    freqs_hz = 8 * 2 ** (np.arange(25) / 6)
    flat = phase_information.smooth_over_frequency(_information((25, N_BINS), 1, rng), freqs_hz)
    clusters = phase_information.phase_dependence(flat, N_RESAMPLES, 2, rng)
    coded = _information((2, 25, N_BINS), 1 + 0.5 * _COSINE, rng)
    first, second = phase_information.smooth_over_frequency(coded, freqs_hz).swapaxes(0, 1)
    found = phase_information.phase_dependence(coded[:, 0, :1], 1, N_RESAMPLES, rng)
    true_pdi = 2 * abs(0.5 * _COSINE @ phase_information.harmonic(N_BINS)) / N_BINS
    additive = _information((N_BINS, N_BINS), 1 + 0.3 * (_COSINE + _COSINE[:, None]), rng)
    share, error = relative_interaction(additive)
    gap = phase_information.centre_gap_octaves(first, second, freqs_hz)
    joint = interaction_tests(additive, N_RESAMPLES, rng)
    centres = phase_information.centre_of_gravity_test(first, second, freqs_hz, N_RESAMPLES, rng)
    return {
        "cluster": np.fmin.reduce(clusters.p_cluster),
        "cluster_rotated": np.fmin.reduce(clusters.p_cluster_rotated),
        "jackknife": phase_information.phase_order_p(first, second)[12],
        "gap": misses(0, *t_interval(*gap, _N_SITES)),
        "relative": misses(
            0, *amplitude_interval(share, t_interval(0, error, _N_SITES)[1], joint.p_cosine)
        ),
        "order": phase_information.phase_order(first, second, N_RESAMPLES, rng)[1][12],
        "centre": centres[2],
        "anova": joint.p_anova,
        "cosine": joint.p_cosine,
        "pdi": abs(found.pdi[0] - true_pdi) > bootstrap_margin(found.pdi_sem[0], _N_SITES),
        "phase": abs(found.phase_rad[0]) > bootstrap_margin(found.phase_sem_rad[0], _N_SITES),
    }


def _summaries(rng: np.random.Generator) -> dict[str, float]:
    uniform, gathered = (
        phase_summaries.phase_histogram("", phases, N_BINS, N_RESAMPLES, rng)[1]
        for phases in (rng.vonmises(0, 0, _N_SITES), rng.vonmises(0, 2, _N_SITES))
    )
    phases = rng.vonmises(0, rng.uniform(0.1, 0.3, (_N_SITES, 1)), (_N_SITES, 3000))
    phases -= np.angle(np.exp(1j * phases).sum(axis=1, keepdims=True))
    counts = [np.bincount(bins, minlength=N_BINS) for bins in circular.phase_bins(phases, N_BINS)]
    depth = phase_summaries.modulation("", np.array(counts) * N_BINS / 3000, N_RESAMPLES, rng)[1]
    true_depth = 100 * float(circular.peak_to_peak(np.array(0.2)))
    return {
        "uniform": uniform.p,
        "preferred": misses(0, gathered.ci_low, gathered.ci_high),
        "depth": misses(true_depth, depth.ci_low, depth.ci_high),
        "share": phase_summaries.share_significant("", rng.random(140), 0.05, "").p,
        "behaviour": float(binomial_p(rng.binomial(500, 1 / 12), 500, 1 / 12)),
    }


def _error_trials(rng: np.random.Generator) -> dict[str, float]:
    counts = np.array([site_counts(300, rng, locking=0.3)[0] for _ in range(_N_SITES)])
    kept = rng.permuted(np.tile(np.arange(200) < 100, (100, 1)), axis=1)
    mixed = (counts[..., :200] @ kept.T + counts[..., 200:].sum(axis=2)[..., None]).swapaxes(1, 2)
    correct, with_errors = (
        circular.peak_to_peak(circular.profile_kappa(profiles))
        for profiles in (counts[..., :200].sum(axis=2), mixed)
    )
    by_replacement, by_site = differences("", "", correct, with_errors)
    return {"replacements": by_replacement.p, "sites": by_site.p}


NULLS = (
    Null(
        "40 trials of 1 s of two unrelated 1/f signals, and unrelated spikes that come in bursts",
        {
            "rayleigh": Probe("Synchrony of a pair: Rayleigh", "paper", "test", 0.01, _TRIALS),
            "trials": Probe(_TRIALS, "added", alpha=0.01),
            "samples": Probe("Coupling: samples permuted", "paper", use_instead=_SHUFFLED),
            "shuffled": Probe(_SHUFFLED, "added"),
        },
        _signals,
    ),
    Null(
        "16 sites of 200–400 trials whose rate varies between trials and is locked to phase by 30%",
        {
            "rate": Probe("Information in the rate: labels permuted", "paper", alpha=0.01),
            "silent": Probe("PDI with no information and locked spikes", "paper"),
            "even": Probe(
                "PDI with even information and locked spikes", "paper", use_instead=_EQUALISED
            ),
            "equalised": Probe(_EQUALISED, "added"),
        },
        _locked,
    ),
    Null(
        "16 tuned sites whose spikes come in bursts that reach into the next bin",
        {
            "permuted": Probe("PDI: bins permuted", "paper", use_instead=_ROTATED),
            "rotated": Probe(_ROTATED, "added"),
            "pdi": _PDI,
        },
        _bursts,
    ),
    Null(
        "16 sites that code two objects at one phase, the first half as strongly", _ORDER, _unequal
    ),
    Null(
        "3 sessions of 8 electrodes that share 95% of their 1/f noise",
        {"share": _SHARE, "sessions": Probe(_SESSIONS, "added")},
        _shared_lfp,
    ),
    Null(
        "Skewed information on 16 sites of unequal strength, smooth over frequency",
        {
            "cluster": Probe("PDI: any cluster of frequencies", "paper"),
            "cluster_rotated": Probe("PDI: any cluster, bins rotated", "added"),
            **_ORDER,
            "gap": Probe("Gap between the centres: jackknife", "added", "interval"),
            "relative": Probe("Interaction as a share: jackknife", "added", "interval"),
            "centre": Probe("Centres of gravity of the objects", "paper"),
            "anova": Probe("Interaction of two phases: variance", "paper"),
            "cosine": Probe("Interaction of two phases: cosine", "paper"),
            "pdi": _PDI,
            "phase": Probe("Optimal phase: bootstrap", "added", "interval"),
        },
        _over_sites,
    ),
    Null(
        "16 independent pairs with 3,000 spikes each; 140 for the share; 500 guesses for behaviour",
        {
            "uniform": Probe("Preferred phases: Rayleigh over pairs", "paper"),
            "preferred": Probe("Mean preferred phase: bootstrap", "added", "interval"),
            "depth": Probe("Rate modulation: bootstrap", "added", "interval"),
            "share": _SHARE,
            "behaviour": Probe("Behaviour against chance: binomial", "paper"),
        },
        _summaries,
    ),
    Null(
        "16 locked sites, with 100 error trials that are like their 200 correct ones",
        {
            "replacements": Probe("Error trials: replacements", "paper", use_instead=_SITES),
            "sites": Probe(_SITES, "added"),
        },
        _error_trials,
    ),
)
