"""Time each estimator beside its peer, on the same input and one thread.

./run python benchmarks/estimators.py [words in the jobs' names]
"""

import logging
import os
import sys
import timeit
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mne
import numpy as np
from mne.time_frequency import tfr_array_morlet
from mne_connectivity import spectral_connectivity_epochs
from scipy import io, ndimage, signal, stats
from spectral_connectivity import Connectivity, Multitaper
from threadpoolctl import threadpool_limits

from rhythmlab import api
from rhythmlab.methods.noise import one_over_f, shaped_noise

TURNS, REPEATS = 3, 3
RNG = np.random.default_rng(0)


@dataclass(frozen=True)
class Race:
    job: str
    peer_name: str
    ours: Callable[[], Any]
    peer: Callable[[], Any]
    difference: Callable[[Any, Any], float] | None
    measure: str = "not compared: the kernels differ"
    allowed: float = 0


def beta_events() -> Race:
    folder = Path(os.environ.get("RHYTHMLAB_DATA", "results/downloads"), "shin2017")
    files = sorted(folder.glob("*subject1.mat"))
    source = "subject 1 of shin2017" if files else "simulated (shin2017 is absent)"
    trials = (
        io.loadmat(files[0])["prestim_raw_yes_no"]
        if files
        else shaped_noise((200, 600), 600, one_over_f, RNG)
    )
    freqs_hz = np.arange(1.0, 61)

    def peer() -> Any:
        # MNE refuses a wavelet longer than the signal, so the lowest frequencies get fewer cycles.
        cycles = np.minimum(7, 0.6 * freqs_hz)
        data = signal.detrend(trials)[:, None]
        power = tfr_array_morlet(data, 600, freqs_hz, cycles, zero_mean=False, output="power")[:, 0]
        power *= (freqs_hz / cycles)[:, None]  # from wavelets of unit energy to the paper's scale
        is_peak = power == ndimage.maximum_filter(power, (1, 3, 3))
        is_peak &= power > 6 * np.median(power, axis=(0, 2))[:, None]
        is_peak[:, (freqs_hz < 15) | (freqs_hz > 29)] = False
        return np.argwhere(is_peak)

    def unmatched(ours: Any, theirs: Any) -> float:
        points = np.column_stack([ours["trial"], ours["freq_hz"] - 1, 600 * ours["time_s"]])
        near = (np.abs(points[:, None] - theirs) <= [0, 1, 3]).all(axis=2)
        return float(1 - min(near.any(axis=0).mean(), near.any(axis=1).mean()))

    return Race(
        f"Beta events, {source}",
        "MNE, SciPy's maximum filter",
        lambda: api.beta_events(trials, 600),
        peer,
        unmatched,
        "share of events unmatched",
        0.05,  # MNE cuts its wavelet at 5σ and the paper at 3.5σ, which moves faint maxima
    )


def eeg_coherence() -> Race:
    data = shaped_noise((19, 255 * 256), 256, one_over_f, RNG)
    derivations = [(n, (n + step) % 19) for n in range(19) for step in (1, 2)]

    def peer() -> Any:
        bipolar = np.array([data[a] - data[b] for a, b in derivations])
        epochs = np.lib.stride_tricks.sliding_window_view(bipolar, 512, axis=1)[:, ::256]
        options = {"method": "coh", "mode": "fourier", "sfreq": 256, "fmin": 3}
        return spectral_connectivity_epochs(epochs.swapaxes(0, 1), **options).get_data("dense")

    def largest(ours: Any, theirs: Any) -> float:
        rows, columns = np.tril_indices(38, -1)
        found = ours.coherence[ours.freqs_hz >= 3][:, rows, columns].T
        return float(np.abs(found - theirs[rows, columns] ** 2).mean(axis=1).max())

    return Race(
        "EEG coherence, 38 derivations, 254 epochs, all pairs",
        "mne-connectivity",
        lambda: api.pair_coherence(data, 256, derivations=derivations),
        peer,
        largest,
        "mean difference of the worst pair",
        0.01,  # its window is Hann, and the protocol's is Hamming
    )


def multitaper_coherence() -> Race:
    x, noise = RNG.standard_normal((2, 500, 1000))
    y = x + noise

    def peer() -> Any:
        tapered = Multitaper(np.array([x, y]).T, 1000, 3, n_tapers=5, n_fft_samples=4096)
        return Connectivity.from_multitaper(tapered).coherence_magnitude()[0, :, 0, 1]

    return Race(
        "Multitaper coherence with jackknife, 500 epochs of 1,000, 5 tapers, padded to 4,096",
        "spectral_connectivity, no jackknife",
        lambda: api.multitaper_coherence(x, y, 1000, n_fft=4096),
        peer,
        lambda ours, theirs: float(np.abs(ours["magnitude"] ** 2 - theirs).max()),
        "largest difference",
        1e-5,
    )


def spike_phases() -> Race:
    lfp = shaped_noise((500, 4500), 1000, one_over_f, RNG)
    trial, freqs_hz = np.sort(RNG.integers(500, size=45_000)), 2 * 2 ** (np.arange(39) / 6)
    sample = RNG.integers(4500, size=len(trial))

    def peer() -> Any:
        return np.angle(tfr_array_morlet(lfp[:, None], 1000, freqs_hz, 2)[trial, 0, :, sample])

    return Race(
        "Spike phases, 39 frequencies, 500 trials of 4.5 s at 20 spikes/s",
        "MNE at 2 cycles",
        lambda: api.spike_phases(lfp, trial, sample / 1000, freqs_hz, 1000),
        peer,
        None,
    )


def overlap() -> Race:
    first, second = RNG.standard_normal((2, 64))

    def peer() -> Any:
        return stats.permutation_test(
            (first,),
            lambda shuffled, axis: shuffled @ second,
            permutation_type="pairings",
            n_resamples=1_000_000,
            batch=10_000,
            alternative="greater",
            rng=0,
        )

    return Race(
        "Overlap, 10⁶ reshuffles of 64 electrodes",
        "scipy.stats.permutation_test",
        lambda: api.map_overlap(first, second),
        peer,
        lambda ours, theirs: abs(ours.p_reshuffle - theirs.pvalue),
        "difference in p",
        0.003,  # four standard errors
    )


def traced(work: Callable[[], Any]) -> tuple[Any, float]:
    """The answer, and the peak memory in MB."""
    tracemalloc.start()
    answer = work()
    peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return answer, peak_mb


def measure(*works: Callable[[], Any]) -> list[tuple[Any, float, float]]:
    """Each one's answer, best time in seconds and peak in MB.

    They take turns, since a shared machine's speed drifts. Within a turn each runs several times,
    since a virtual machine's first use of fresh memory is slow.
    """
    turns = [[min(timeit.repeat(w, number=1, repeat=REPEATS)) for w in works] for _ in range(TURNS)]
    found = map(traced, works)
    return [(answer, s, mb) for (answer, mb), s in zip(found, np.min(turns, axis=0), strict=True)]


def main(words: list[str]) -> int:
    mne.set_log_level("error")
    logging.disable(logging.WARNING)
    print("| Job | Peer | Ours | Theirs | Ratio | Agreement |\n|---|---|---|---|---|---|")
    disagreements = 0
    for prepare in (beta_events, eeg_coherence, multitaper_coherence, spike_phases, overlap):
        race = prepare()
        if words and not any(word in prepare.__name__ for word in words):
            continue
        with threadpool_limits(1):
            ours, theirs = measure(race.ours, race.peer)
        agreement = race.measure
        if race.difference:
            difference = race.difference(ours[0], theirs[0])
            agrees = difference <= race.allowed
            agreement += f": {difference:.1g}" + ("" if agrees else " **DISAGREES**")
            disagreements += not agrees
        costs = [f"{time_s:.2g} s, {peak_mb:.0f} MB" for _, time_s, peak_mb in (ours, theirs)]
        cells = [race.job, race.peer_name, *costs, f"{theirs[1] / ours[1]:.1f}×", agreement]
        print(f"| {' | '.join(cells)} |", flush=True)
    return disagreements


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
