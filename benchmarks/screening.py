"""Screen an hour of 64 channels at 1 kHz from a file, beside MNE's detectors, on one thread.

./run python benchmarks/screening.py
"""

import multiprocessing
import resource
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import mne
import numpy as np
from threadpoolctl import threadpool_limits

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.screen import screen
from rhythmlab.screening.settings import Screen

SFREQ, DURATION_S, N_JOLTS, TURNS = 1000, 3600, 60, 3


def write_recording(path: Path) -> str:
    """1/f noise with hum, and a jolt each minute."""
    rng, times_s = np.random.default_rng(0), np.arange(SFREQ * DURATION_S) / SFREQ
    hum = np.sin(2 * np.pi * 50 * times_s)
    jolts = (np.abs(times_s % (DURATION_S / N_JOLTS) - 30) < 0.5) * np.sin(2 * np.pi * 4 * times_s)
    names = mne.channels.make_standard_montage("biosemi64").ch_names
    data = np.empty((len(names), len(times_s)))
    for trace in data:
        noise = shaped_noise(times_s.shape, SFREQ, one_over_f, rng)
        trace[:] = 15e-6 * (noise / noise.std() + hum + rng.uniform(10, 30) * jolts)
    mne.io.RawArray(data, mne.create_info(names, SFREQ, "eeg")).save(path)
    return f"{N_JOLTS} jolts"


def ours(path: Path) -> str:
    recording = open_recording({"recording": "hour", "path": str(path)}, Read())
    found = screen(
        recording, ScreeningRules(dict.fromkeys(recording.channels, "brain"), (1, 100)), Screen()
    )
    return f"{len(found['findings'])} stretches, hum at {found['about']['lines_hz']} Hz"


def mne_amplitude(path: Path) -> str:
    """Flat stretches and steps alone."""
    raw = mne.io.read_raw(path)
    return f"{len(mne.preprocessing.annotate_amplitude(raw, peak=2e-4, flat=0)[0])} stretches"


def mne_all(path: Path) -> str:
    """With muscle and bridges too. It has no detector of slow jolts or of hum."""
    raw = mne.io.read_raw(path, preload=True)
    found = mne.preprocessing.annotate_amplitude(raw, peak=2e-4, flat=0)[0]
    muscle = mne.preprocessing.annotate_muscle_zscore(raw, ch_type="eeg")[0]
    mne.preprocessing.compute_bridged_electrodes(raw)
    return f"{len(found) + len(muscle)} stretches"


def measured(work: Callable[[Path], str], path: Path) -> tuple[str, float, float]:
    """What it found, its seconds, and the process's peak in MB (on Linux)."""
    mne.set_log_level("error")
    with threadpool_limits(1):
        began = time.perf_counter()
        found = work(path)
        time_s = time.perf_counter() - began
    return found, time_s, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


if __name__ == "__main__":
    processes = multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1)
    with tempfile.TemporaryDirectory() as folder, processes:
        file = Path(folder, "hour_raw.fif")
        print("Planted:", processes.apply(measured, (write_recording, file))[0])
        for each in (*(ours, mne_amplitude) * TURNS, mne_all):
            result = processes.apply(measured, (each, file))
            print("{}: {}, {:.1f} s, {:.0f} MB".format(each.__name__, *result), flush=True)
