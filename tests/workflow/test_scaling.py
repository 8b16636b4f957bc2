"""Ten times the usual size. benchmarks/whole_runs.py does the same for every study's length."""

import re
import shutil

import pytest

from support import Project, coga_electrodes, write_noise_edf

pytestmark = pytest.mark.slow


def cost(project, n_recordings, target, stage):
    """The last job's time in seconds, once its memory is seen to be within what it declared."""
    rows = ["recording\tpath", *(f"r{number}\ta.edf" for number in range(n_recordings))]
    (project.folder / "sheet.tsv").write_text("\n".join(rows))
    # A longer run would otherwise start its jobs warm, and so look cheaper.
    output = project.snakemake(f"results/d/{target}", env={"RHYTHMLAB_WARM_START": "0"})
    log = (project.folder / f"results/logs/d/{stage}.log").read_text()
    time_s, peak_mb = map(float, re.search(r"Used (\S+) s and (\d+) MB", log).groups())
    assert peak_mb < int(re.findall(r"mem_mb=(\d+)", output)[-1])
    return time_s


def test_time_grows_at_most_linearly_and_memory_stays_as_declared(tmp_path, rng):
    project = Project(tmp_path)
    entry = {"name": "d", "study": "eeg_coherence", "recordings": "sheet.tsv"}
    entry["screen"] = False  # or the one file would count once
    project.configure(entry | {"params": {"duration_s": 2560}})
    by_length = []
    for duration_s in (2560, 256):
        write_noise_edf(tmp_path / "a.edf", rng, coga_electrodes(), duration_s)
        by_length.append(cost(project, 1, "work/recordings/r0.npz", "analyze/r0"))
    assert by_length[0] < 15 * by_length[1]

    by_number = []
    for count in (20, 200):
        for number in range(1, count):  # the analyses are separate jobs, so copies will do
            for stage in ("screening", "recordings"):
                folder = tmp_path / "results/d/work" / stage
                shutil.copy(folder / "r0.npz", folder / f"r{number}.npz")
        by_number.append(cost(project, count, "tables/spectra.tsv", "spectra"))
    assert by_number[1] < 15 * by_number[0]
