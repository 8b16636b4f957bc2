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
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import mne
import numpy as np
from mne.time_frequency import tfr_array_morlet
from mne_connectivity import spectral_connectivity_epochs
from nitime.algorithms import cache_fft, cache_to_coherency
from scipy import io, ndimage, signal, stats
from threadpoolctl import threadpool_limits

from rhythmlab import api
from rhythmlab.arrays import Array
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.methods.welch_coherence import hamming

TURNS, REPEATS = 3, 3
BETA_HZ = np.arange(14.0, 31)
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
    def power(trials: Array) -> Array:
        found = tfr_array_morlet(trials[:, None], 600, BETA_HZ, 7, zero_mean=False, output="power")
        return found[:, 0] * BETA_HZ[:, None]  # from wavelets of unit energy to the paper's scale

    return _beta_race("MNE", power)


def beta_events_fcwt() -> Race:
    """fCWT is not in the lock, since it must be compiled: `./run pip install fcwt`."""
    import fcwt

    def power(trials: Array) -> Array:
        """It takes one signal. Five trials with zeros between them nearly fill its FFT."""
        wavelet = fcwt.Morlet(7 / (2 * np.pi))
        scales = fcwt.Scales(wavelet, fcwt.FCWT_LINFREQS, 600, 14, 31, 17)  # 30 Hz down to 14
        transform = fcwt.FCWT(wavelet, 1, False, True)
        joined = np.pad(trials / trials.std(), ((0, 0), (0, 200))).astype("f4").reshape(-1, 4000)
        values = np.zeros((len(joined), len(BETA_HZ), 4000), np.complex64)
        for own, into in zip(joined, values, strict=True):
            transform.cwt(own, scales, into)
        by_trial = values.reshape(len(joined), -1, 5, 800).swapaxes(1, 2)[:, :, ::-1, :600]
        return (np.abs(by_trial) ** 2).reshape(len(trials), -1, 600)

    return _beta_race("fCWT, in single precision,", power)


def _beta_race(peer_name: str, power_of: Callable[[Array], Array]) -> Race:
    folder = Path(os.environ.get("RHYTHMLAB_DATA", "results/downloads"), "shin2017")
    files = sorted(folder.glob("*subject1.mat"))
    source = "subject 1 of shin2017" if files else "simulated (shin2017 is absent)"
    trials = (
        io.loadmat(files[0])["prestim_raw_yes_no"]
        if files
        else shaped_noise((200, 600), 600, one_over_f, RNG)
    )

    def peer() -> Any:
        """The band and the row on either side, with no durations or spans."""
        power = power_of(signal.detrend(trials))
        is_peak = power == ndimage.maximum_filter(power, (1, 3, 3))
        is_peak &= power > 6 * np.median(power, axis=(0, 2))[:, None]
        is_peak[:, [0, -1]] = False
        return np.argwhere(is_peak)

    def unmatched(ours: Any, theirs: Any) -> float:
        points = np.column_stack([ours["trial"], ours["freq_hz"] - 14, 600 * ours["time_s"]])
        near = (np.abs(points[:, None] - theirs) <= [0, 1, 3]).all(axis=2)
        return float(1 - min(near.any(axis=0).mean(), near.any(axis=1).mean()))

    return Race(
        f"Beta events, {source}",
        f"{peer_name} on 14–30 Hz, then SciPy's maximum filter",
        lambda: api.beta_events(trials, 600),
        peer,
        unmatched,
        "share of events unmatched",
        0.05,  # the paper cuts its wavelet at 3.5σ and the peers do not, which moves faint maxima
    )


def eeg_coherence() -> Race:
    data = shaped_noise((38, 255 * 256), 256, one_over_f, RNG)
    pairs = list(zip(*np.triu_indices(38, 1), strict=True))
    method = {
        "this_method": "welch",
        "NFFT": 512,
        "Fs": 256,
        "n_overlap": 256,
        "window": hamming(512),
    }

    def peer() -> Any:
        return cache_to_coherency(cache_fft(data, pairs, method=method)[1], pairs)

    def largest(ours: Any, theirs: Any) -> float:
        # It does not take out each epoch's mean, which reaches the two lowest bins.
        rows, columns = np.transpose(pairs)
        return float(np.abs(ours.coherency[2:, rows, columns].T - theirs[rows, columns, 2:]).max())

    return Race(
        "Coherency of all pairs of 38 channels, 255 s at 256 Hz",
        "nitime's `cache_fft` and `cache_to_coherency`",
        lambda: api.pair_coherence(data, 256),
        peer,
        largest,
        "largest difference",
        1e-5,
    )


def multitaper_coherence() -> Race:
    x, noise = RNG.standard_normal((2, 500, 1000))
    y = x + noise
    epochs = np.stack([x, y], axis=1)

    def peer() -> Any:
        options = {"sfreq": 1000, "fmin": 5, "mt_bandwidth": 6, "indices": ([0], [1])}
        return spectral_connectivity_epochs(epochs, method="coh", **options).get_data()[0]

    return Race(
        "Multitaper coherence with our jackknife, 500 epochs of 1,000, 5 tapers",
        "mne-connectivity, which has no jackknife",
        lambda: api.multitaper_coherence(x, y, 1000),
        peer,
        lambda ours, theirs: float(np.abs(ours["magnitude"][5:] - theirs).max()),
        "largest difference",
        0.002,  # it weights the tapers by their concentration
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
    races = [beta_events, eeg_coherence, multitaper_coherence, spike_phases, overlap]
    if find_spec("fcwt"):
        races.insert(1, beta_events_fcwt)
    else:
        print("fCWT is not installed, so its row is left out.", file=sys.stderr)
    for prepare in races:
        if words and not any(word in prepare.__name__ for word in words):
            continue
        race = prepare()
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
