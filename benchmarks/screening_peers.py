"""What the screening, autoreject and pyprep each leave out of the public EEG.

RHYTHMLAB_DATA=<folder> ./run python benchmarks/screening_peers.py
"""

import os
import warnings
from collections import Counter
from pathlib import Path

import mne
import numpy as np
from autoreject import get_rejection_threshold
from pyprep import NoisyChannels

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.preparation.names import split_label
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.screen import screen
from rhythmlab.screening.screened import Screened
from rhythmlab.screening.settings import Screen

DATA = Path(os.environ.get("RHYTHMLAB_DATA", "results/downloads"))
EPOCH_S, BAND_HZ = 2, (2, 32)


def compare(path: Path, counts: Counter[str]) -> None:
    """Epochs count as lost if any channel loses them, as autoreject's global threshold has it."""
    scalp = set(map(split_label, mne.channels.make_standard_montage("standard_1005").ch_names))
    recording = open_recording({"recording": path.stem, "path": str(path)}, Read())
    names = [name for name in recording.channels if split_label(name) in scalp]
    found = screen(recording, ScreeningRules(dict.fromkeys(names, "brain"), BAND_HZ), Screen())
    screened = Screened(recording, found)

    raw = mne.io.read_raw(path, preload=True).pick(names).filter(1, None)
    channels = NoisyChannels(raw.copy(), do_detrend=False, random_state=0)
    channels.find_bad_by_deviation()
    channels.find_bad_by_hfnoise()
    channels.find_bad_by_correlation()
    bridged = {
        names[i] for pair in mne.preprocessing.compute_bridged_electrodes(raw)[0] for i in pair
    }
    print(
        f"{path.name}: ours {screened.faults}; pyprep {sorted(channels.get_bads())}; "
        f"bridged for MNE {sorted(bridged)}"
    )

    epochs = mne.make_fixed_length_epochs(raw, EPOCH_S, preload=True, reject_by_annotation=False)
    sizes, starts = np.ptp(epochs.get_data(), axis=2).max(axis=1), epochs.events[:, 0]
    theirs = sizes > get_rejection_threshold(epochs, random_state=0, verbose=False)["eeg"]
    reasons = screened.reasons(starts, starts + len(epochs.times))
    ours = (reasons != "") & ~np.isin(reasons, ["flat", "zero-filled"])
    each = [screened.reasons(starts, starts + len(epochs.times), [name]) != "" for name in names]
    counts.update(channel_epochs=np.size(each), channel_epochs_lost=np.sum(each))
    counts.update(
        epochs=len(sizes), ours=ours.sum(), autoreject=theirs.sum(), both=(ours & theirs).sum()
    )


if __name__ == "__main__":
    mne.set_log_level("error")
    warnings.simplefilter("ignore")
    for name in ("eegmat", "eegmmidb"):
        totals = Counter[str]()
        for file in sorted(DATA.glob(f"{name}/*.edf")):
            compare(file, totals)
        print(name, {key: int(count) for key, count in totals.items()})
