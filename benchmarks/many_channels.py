"""Bursts and corticomuscular coherence on 64 channels at 1 kHz, beside MNE, on one thread.

./run python benchmarks/many_channels.py

Ours is every job on the recording, from the file to its saved analysis, with the screening. The
peers get the same file, and do no screening.
"""

import multiprocessing
import runpy
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import mne
import numpy as np
from scipy.ndimage import maximum_filter

from rhythmlab.executor import Executor
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.spec import choose_mode

measured = runpy.run_path(str(Path(__file__).with_name("screening.py")))["measured"]
SFREQ, N_MUSCLES = 1000, 4
SETTINGS = {
    "bursts": ("beta_events", {"task": "continuous", "surrogate_s": 0}),
    "bursts_with_surrogates": ("beta_events", {"task": "continuous"}),
    "coherence": ("emg_coherence", {"lfp_channels": "all", "emg_highpass_hz": 10}),
}


def write_recording(minutes: int, path: Path) -> str:
    """1/f noise with hum."""
    rng, times_s = np.random.default_rng(0), np.arange(SFREQ * 60 * minutes) / SFREQ
    names = [
        *mne.channels.make_standard_montage("biosemi64").ch_names,
        *(f"EMG{n}" for n in range(N_MUSCLES)),
    ]
    data = np.empty((len(names), len(times_s)))
    for name, trace in zip(names, data, strict=True):
        noise = shaped_noise(
            times_s.shape, SFREQ, partial(one_over_f, exponent=0 if "EMG" in name else 1), rng
        )
        trace[:] = 15e-6 * (noise / noise.std() + np.sin(2 * np.pi * 50 * times_s))
    info = mne.create_info(names, SFREQ, ["eeg"] * 64 + ["emg"] * N_MUSCLES)
    mne.io.RawArray(data, info).save(path, overwrite=True)
    return f"{minutes} minutes"


def ours(name: str, path: Path) -> str:
    study_name, params = SETTINGS[name]
    study = choose_mode(study_name, params).study
    executor = Executor(
        study, study.params(**params), [{"recording": "a", "path": str(path)}], Screen()
    )
    executor.analyze()
    found = executor.results.bundles["recordings/a"]
    return f"{len(found['events'])} events" if "events" in found else f"{len(found['peaks'])} pairs"


def mne_bursts(path: Path) -> str:
    """The band alone, at 250 Hz, with no durations or spans."""
    raw, count = mne.io.read_raw(path, preload=True).pick("eeg").resample(250), 0
    for trace in raw.get_data():
        power = mne.time_frequency.tfr_array_morlet(
            trace[None, None], 250, np.arange(14.0, 31), 7, output="power"
        )[0, 0]
        is_event = (power == maximum_filter(power, 3)) & (
            power > 6 * np.median(power, 1, keepdims=True)
        )
        count += is_event[1:-1].sum()
    return f"{count} events"


def mne_coherence(path: Path) -> str:
    """With no intervals and no corrected level."""
    from mne_connectivity import seed_target_indices, spectral_connectivity_epochs

    raw = mne.io.read_raw(path, preload=True).filter(10, None, "emg").apply_function(np.abs, "emg")
    epochs = mne.make_fixed_length_epochs(raw.resample(250), 1, preload=True)
    pairs = seed_target_indices(range(64), range(64, 64 + N_MUSCLES))
    found = spectral_connectivity_epochs(
        epochs, method="coh", indices=pairs, fmin=5, fmax=100, mt_bandwidth=6
    )
    return f"{len(found.get_data())} pairs"


def measure(work: Callable[[Path], str], path: Path) -> tuple[str, float, float]:
    return measured(work, path)


if __name__ == "__main__":
    processes = multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1)
    of_ours = {name: partial(ours, name) for name in SETTINGS}
    with tempfile.TemporaryDirectory() as folder, processes:
        file = Path(folder, "a_raw.fif")
        for minutes, works in (
            (10, of_ours | {"mne_bursts": mne_bursts, "mne_coherence": mne_coherence}),
            (40, of_ours),
        ):
            print(processes.apply(measure, (partial(write_recording, minutes), file))[0])
            for label, work in works.items():
                print(
                    "  {}: {}, {:.1f} s, {:.0f} MB".format(
                        label, *processes.apply(measure, (work, file))
                    ),
                    flush=True,
                )
