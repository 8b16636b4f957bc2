"""A comodulogram beside tensorpac's, and an hour of 200 units on 32 channels, on one thread.

./run python benchmarks/locking.py
"""

import multiprocessing
import runpy
import tempfile
from collections.abc import Callable
from pathlib import Path

import mne
import numpy as np
import pandas as pd

from rhythmlab import api
from rhythmlab.executor import Executor
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.phase_coding.lab.simulation.roaming import fire, gamma, wandering_phase
from rhythmlab.studies.phase_coding.lab.study import STUDY

measured = runpy.run_path(str(Path(__file__).with_name("screening.py")))["measured"]
SFREQ, N_CHANNELS, N_UNITS, RATE_HZ, N_SHIFTS = 1000, 32, 200, 10, 200
SLOW_HZ, FAST_HZ = np.arange(2.0, 17), np.arange(50.0, 191, 10)


def nested(duration_s: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    n = SFREQ * duration_s
    theta = wandering_phase(n, SFREQ, 8, rng)
    fast = 0.5 * gamma(n, SFREQ, rng) * (1 - 0.5 * np.cos(theta))
    return shaped_noise((n,), SFREQ, one_over_f, rng) + 2 * np.cos(theta) + fast, theta


def our_grid(_: Path) -> str:
    lfp = nested(100, np.random.default_rng(0))[0]
    grid = api.comodulogram(lfp, SFREQ, phase_hz=SLOW_HZ, amplitude_hz=FAST_HZ, n_shifts=N_SHIFTS)
    peak = grid.loc[grid["modulation_index"].idxmax()]
    return f"peak {peak['amplitude_hz']:g} Hz on {peak['phase_hz']:g} Hz"


def tensorpacs_grid(_: Path) -> str:
    """Tort's index with time-lag surrogates, and one fast band for all slow ones."""
    from tensorpac import Pac

    lfp = nested(100, np.random.default_rng(0))[0]
    pac = Pac(
        (2, 3, 0), np.add.outer(SLOW_HZ, [-1, 1]), np.add.outer(FAST_HZ, [-16, 16]), verbose=False
    )
    index = pac.filterfit(SFREQ, lfp[None], n_perm=N_SHIFTS, n_jobs=1, random_state=0)[..., 0]
    fast, slow = np.unravel_index(index.argmax(), index.shape)
    return f"peak {FAST_HZ[fast]:g} Hz on {SLOW_HZ[slow]:g} Hz"


def write_hour(path: Path) -> str:
    rng, data, units = np.random.default_rng(0), np.empty((N_CHANNELS, 3600 * SFREQ)), []
    for channel in range(N_CHANNELS):
        data[channel], theta = nested(3600, rng)
        for unit in range(channel, N_UNITS, N_CHANNELS):
            times_s = fire(RATE_HZ * (1 + 0.3 * np.cos(theta)), SFREQ, rng).round(5)
            units.append(pd.DataFrame({"electrode": f"t{channel}", "unit": unit, "time": times_s}))
    info = mne.create_info([f"e{n}" for n in range(N_CHANNELS)], SFREQ, "seeg")
    mne.io.RawArray(50e-6 * data, info).save(path)
    pd.concat(units).to_csv(path.with_name("spikes.csv"), index=False)
    return f"{sum(map(len, units)):,} spikes"


def whole_hour(path: Path) -> str:
    """From the files to the analysis, with the screening, the tests and 32 comodulograms."""
    params = STUDY.params(pairs={f"t{n}": f"e{n}" for n in range(N_CHANNELS)})
    row = {"recording": "a", "path": str(path), "spikes": str(path.with_name("spikes.csv"))}
    executor = Executor(STUDY, params, [row], Screen())
    executor.analyze()
    analysis = executor.results.bundles["recordings/a"]
    units = analysis["units"]
    peaks = analysis["coupling_peaks"]
    n_locked, n_coupled = (units["p"] <= 0.05).sum(), (peaks["verdict"] == "coupled").sum()
    return f"{n_locked} units locked, {n_coupled} electrodes coupled"


def measure(work: Callable[[Path], str], path: Path) -> tuple[str, float, float]:
    return measured(work, path)


if __name__ == "__main__":
    processes = multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1)
    with tempfile.TemporaryDirectory() as folder, processes:
        for work in (our_grid, tensorpacs_grid, write_hour, whole_hour):
            found = processes.apply(measure, (work, Path(folder, "a_raw.fif")))
            print("{}: {}, {:.1f} s, {:.0f} MB".format(work.__name__, *found), flush=True)
