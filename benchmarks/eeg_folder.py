"""100 EEG files from the command to coherence.tsv, beside a plain MNE script.

./run python benchmarks/eeg_folder.py
"""

import runpy
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import mne
import numpy as np
import pandas as pd
from mne_connectivity import spectral_connectivity_epochs
from threadpoolctl import threadpool_limits

from rhythmlab.io.formats.writers import write_voltages
from rhythmlab.io.tables.events import events_frame
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.project import RESOURCES

N_FILES, SFREQ, DURATION_S = 100, 500, 120
PAIRS = [
    own.split("--") for own in pd.read_csv(RESOURCES / "montages/coga_pairs.tsv", sep="\t")["pair"]
]
DERIVATIONS = sorted({side for pair in PAIRS for side in pair})
ELECTRODES = sorted({name for own in DERIVATIONS for name in own.split("-")})


def write_files(folder: Path) -> None:
    rng = np.random.default_rng(0)
    for number in range(N_FILES):
        data_uv = 10 * shaped_noise((len(ELECTRODES), SFREQ * DURATION_S), SFREQ, one_over_f, rng)
        write_voltages(folder / f"{number}.edf", data_uv, SFREQ, ELECTRODES, events_frame())
    rows = [f"{number}\t{number}.edf" for number in range(N_FILES)]
    (folder / "sheet.tsv").write_text("\n".join(["recording\tpath", *rows]))


def plain_script(folder: Path) -> None:
    """The same pairs, epochs and bands, with no screening, intervals or checks."""
    mne.set_log_level("error")
    indices, rows = tuple([DERIVATIONS.index(pair[side]) for pair in PAIRS] for side in (0, 1)), []
    anodes, cathodes = ([own.split("-")[end] for own in DERIVATIONS] for end in (0, 1))
    for path in sorted(folder.glob("*.edf")):
        raw = mne.io.read_raw(path, preload=True).resample(256).filter(2, 32)
        bipolar = raw.get_data(anodes) - raw.get_data(cathodes)
        epochs = np.lib.stride_tricks.sliding_window_view(bipolar, 512, axis=1)[:, ::256]
        options = {"method": "coh", "mode": "fourier", "sfreq": 256, "fmin": (3, 5), "fmax": (5, 7)}
        found = spectral_connectivity_epochs(
            epochs.swapaxes(0, 1), indices=indices, faverage=True, **options
        )
        rows.append(pd.DataFrame(found.get_data() ** 2).assign(recording=path.stem))
    pd.concat(rows).to_csv(folder / "plain.tsv", sep="\t")


if __name__ == "__main__" and sys.argv[1:]:
    with threadpool_limits(1):
        plain_script(Path(sys.argv[1]))
elif __name__ == "__main__":
    runs = runpy.run_path(str(Path(__file__).with_name("whole_runs.py")))
    with tempfile.TemporaryDirectory() as scratch:
        write_files(folder := Path(scratch))
        config = runs["configure"](
            folder, {"name": "d", "study": "eeg_coherence", "recordings": "sheet.tsv"}
        )
        runs["timed"]("Ours, 2 cores", folder, "results/d/tables/coherence.tsv", "-c2", *config)
        runs["where_time_went"](folder)
        began = time.perf_counter()
        subprocess.run([sys.executable, __file__, scratch], check=True)
        print(f"The plain script, 1 core: {time.perf_counter() - began:.1f} s")
