"""One session that all nine modes can analyse: a cap, a muscle, a unit's spikes, and cues."""

from dataclasses import dataclass, replace

import mne
import numpy as np
import pandas as pd
from scipy import signal

from support import bench_on, save_raw

SFREQ = 256
DURATION_S = 105
CAP = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split()  # noqa: SIM905
ONSETS_S = np.arange(3, 99, 4.0)
TIMES_S = np.arange(DURATION_S * SFREQ) / SFREQ


@dataclass(frozen=True)
class Mode:
    params: dict
    stage: str
    """The group stage that writes `table`."""
    table: str
    column: str
    """A main result, which no change of scale alters."""


_EMG = {"emg_highpass_hz": 10, "epoch_s": 1, "whole_recording": True, "lowpass_hz": 60}
_BANDS = {"bands": {"beta": [18, 24]}}
_PHASE = {"pairs": {"tetrode": "C4"}, "fmax_hz": 40}
MODES = {
    "beta_events": Mode(
        {"channel": "C3", "selection": "all"}, "collect", "trials", "mean_power_fom"
    ),
    "beta_events/lab": Mode(
        {"task": "continuous", "channels": ["C3", "C4"], "whole_recording": True, "surrogate_s": 0},
        "collect",
        "event_rates",
        "power_fom",
    ),
    "eeg_coherence": Mode({"pairs": ["C3--C4"], **_BANDS}, "collect", "coherence", "coherence"),
    "eeg_coherence/lab": Mode(
        {"channels": ["C3", "C4"], **_BANDS}, "collect", "coherence", "coherence"
    ),
    "emg_coherence": Mode(
        {"lfp": ["C3"], "movement_band_hz": [15, 30], **_EMG}, "spectra", "coherence", "magnitude"
    ),
    "emg_coherence/lab": Mode(
        {"lfp_channels": ["C3", "C4"], "n_surrogates": 100, **_EMG},
        "collect",
        "coherence",
        "magnitude",
    ),
    "ecog_activation": Mode(
        {"n_reshuffles": 100, "n_surrogates": 100}, "maps", "activation", "activation"
    ),
    "phase_coding": Mode(
        {
            **_PHASE,
            "trial_s": [-0.5, 1.5],
            "baseline_s": [-0.5, 0],
            "delay_s": [0.5, 1.5],
            "filter_hz": [1, 100],
            "min_trials": 10,
            "n_rate_permutations": 100,
            "n_replacements": 10,
        },
        "synchrony",
        "pair_synchrony",
        "plv",
    ),
    "phase_coding/lab": Mode(
        {
            **_PHASE,
            "task": "continuous",
            "whole_recording": True,
            "fmin_hz": 8,
            "coupling_channels": ["C4"],
            "phase_hz": [6],
            "amplitude_hz": [60],
            "n_shifts": 20,
        },
        "collect",
        "locking",
        "plv",
    ),
}


def pink(rng, n_channels):
    """In volts, at 15 µV. Its tails are a little heavy, as ICA needs and as real EEG's are."""
    freqs_hz = np.fft.rfftfreq(len(TIMES_S), 1 / SFREQ)
    spectrum = np.fft.rfft(rng.standard_normal((n_channels, len(TIMES_S))))
    noise = np.fft.irfft(spectrum / np.sqrt(np.maximum(freqs_hz, 1)))
    noise *= np.abs(noise) ** 0.3
    return 15e-6 * noise / noise.std()


def rhythm(rng, band_hz):
    sections = signal.butter(3, band_hz, "band", fs=SFREQ, output="sos")
    wave = signal.sosfiltfilt(sections, rng.standard_normal(len(TIMES_S)))
    return wave / wave.std()


@dataclass(frozen=True)
class Session:
    eeg: np.ndarray
    emg: np.ndarray
    spikes_s: np.ndarray
    names: tuple = tuple(CAP)

    @classmethod
    def make(cls, seed=0, coupling=1.0):
        """One beta rhythm is under C3 and C4, drives the muscle, and paces the spikes."""
        rng = np.random.default_rng(seed)
        beta = coupling * rhythm(rng, [18, 24])
        eeg = pink(rng, len(CAP)) + pink(rng, 1)
        eeg[[CAP.index("C3"), CAP.index("C4")]] += 6e-6 * beta
        emg = 30e-6 * rng.standard_normal(len(TIMES_S)) * (1 + 0.25 * beta)
        fires = rng.random(len(TIMES_S)) < 25 / SFREQ * (1 + 0.4 * beta)
        return cls(eeg, emg, TIMES_S[fires])

    def raw(self):
        info = mne.create_info(list(self.names), SFREQ, "eeg")
        return mne.io.RawArray(self.eeg.copy(), info, verbose=False)

    def with_eeg(self, eeg, names=None):
        return replace(self, eeg=eeg, names=tuple(names or self.names))

    def row(self, folder, key):
        """It writes the files, and gives the sheet's cells for that mode."""
        folder.mkdir(parents=True, exist_ok=True)
        kinds = ["eeg"] * len(self.names) + ["emg"]
        data = np.vstack([self.eeg, self.emg])
        path = save_raw(folder / "session_raw.fif", data, SFREQ, [*self.names, "EMG"], kinds)
        labels = np.resize(["hit", "miss"], len(ONSETS_S))
        events = {"onset": ONSETS_S, "duration": 2, "trial_type": labels, "object1": labels}
        pd.DataFrame(events).to_csv(folder / "events.csv", index=False)
        row = {"path": path, "events": str(folder / "events.csv")}
        if key.startswith("phase_coding"):
            spikes = pd.DataFrame({"electrode": "tetrode", "time": self.spikes_s})
            spikes.to_csv(folder / "spikes.csv", index=False)
            row["spikes"] = str(folder / "spikes.csv")
        return row

    def run(self, folder, key, params=(), cells=(), **entry):
        """A bench that has got as far as the mode's main table."""
        mode = MODES[key]
        row = self.row(folder, key) | dict(cells)
        params = {"n_permutations": 100} | mode.params | dict(params)
        bench = bench_on(folder, key.partition("/")[0], [row], params, **entry)
        assert bench.dataset.study.key == key
        return bench.analyze().run(mode.stage)


def main_result(bench):
    mode = MODES[bench.dataset.study.key]
    return bench.table(mode.table)[mode.column].to_numpy(float)
