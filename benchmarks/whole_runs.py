"""Time whole runs in a scratch folder.

./run python benchmarks/whole_runs.py [the names of some runs, such as smoke]
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

SMOKE = ("--configfile", "config/smoke.yaml")


def timed(label: str, folder: Path, *arguments: str, warm: bool = True) -> str:
    start, command = time.perf_counter(), [sys.executable, "-m", "rhythmlab", "run", *arguments]
    env = os.environ | {"RHYTHMLAB_WARM_START": str(int(warm)), "PYTHONDONTWRITEBYTECODE": ""}
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    size_mb = sum(f.stat().st_size for f in folder.rglob("*") if f.is_file()) / 1e6
    print(f"{label}: {time.perf_counter() - start:.1f} s, {size_mb:.0f} MB on disk", flush=True)
    return done.stderr


def costs(folder: Path, pattern: str) -> list[tuple[float, float]]:
    """Each job's processor time in seconds and its peak memory in MB."""
    texts = (log.read_text() for log in folder.glob(pattern))
    found = (re.search(r"Used (\S+) s and (\d+) MB", text) for text in texts)
    return [(float(match[1]), float(match[2])) for match in found if match]


def where_time_went(folder: Path) -> None:
    for kind, pattern in (
        ("simulating", "**/simulate/*.log"),
        ("screening", "**/screen/*.log"),
        ("analysing", "**/analyze/*.log"),
        ("drawing", "**/figures/**/*.log"),
        ("all jobs", "results/**/*.log"),
    ):
        if not (found := costs(folder, pattern)):
            continue
        times_s, peaks_mb = zip(*found, strict=True)
        print(
            f"  {kind}: {len(times_s)} jobs, {sum(times_s):.0f} s (the shortest {min(times_s)} s), "
            f"at most {max(peaks_mb):.0f} MB"
        )


def configure(folder: Path, *datasets: dict[str, object]) -> tuple[str, str]:
    (folder / "my.yaml").write_text(yaml.safe_dump({"datasets": list(datasets)}))
    return "--configfile", "my.yaml"


def smoke(folder: Path) -> None:
    timed("Smoke, 2 cores", folder, "-c2", *SMOKE)
    where_time_went(folder)


def cold(folder: Path) -> None:
    """What this takes beyond `smoke` is the jobs' imports."""
    timed("Smoke, 2 cores, each job in a new Python", folder, "-c2", *SMOKE, warm=False)
    where_time_went(folder)


def one_core(folder: Path) -> None:
    timed("Smoke, 1 core", folder, "-c1", *SMOKE)


def default(folder: Path) -> None:
    timed("Default, 2 cores", folder, "-c2")
    where_time_went(folder)
    timed("Nothing to do", folder, "-c2")


def default_one_core(folder: Path) -> None:
    timed("Default, 1 core", folder, "-c1")


def paper_scale(folder: Path) -> None:
    timed("Paper scale, 2 cores", folder, "-c2", "--configfile", "config/paper_scale.yaml")
    where_time_went(folder)


def planning(folder: Path) -> None:
    for number in range(1000):
        (folder / f"{number}.edf").write_text(str(number))
    rows = [f"{number}\t{number}.edf" for number in range(1000)]
    (folder / "sheet.tsv").write_text("\n".join(["recording\tpath", *rows]))
    dataset: dict[str, object] = {"name": "d", "study": "eeg_coherence", "recordings": "sheet.tsv"}
    timed("Planning 1,000 recordings", folder, "-c2", "--dry-run", *configure(folder, dataset))


def scaling(folder: Path) -> None:
    """One recording of each study at its usual length and at ten times that."""
    usual: dict[str, tuple[str, str, int, dict[str, int]]] = {
        "beta_events": ("sim01", "n_trials", 240, {"n_recordings": 1}),
        "eeg_coherence": ("case01", "duration_s", 256, {}),
        "emg_coherence": ("sim01", "n_blocks", 10, {"n_recordings": 1}),
        "phase_coding": ("session01", "n_trials", 500, {"n_sites": 8}),
        "ecog_activation": ("s1_movement", "n_cues", 20, {"n_subjects": 1}),
    }
    whole = {"beta_events": {"selection": "all"}, "eeg_coherence": {"duration_s": 2560}}
    for study, (recording, key, value, fixed) in usual.items():
        for factor in (1, 10):
            name = f"{study}_{factor}x"
            dataset: dict[str, object] = {"name": name, "study": study}
            dataset |= {"simulate": fixed | {key: value * factor}, "params": whole.get(study, {})}
            target = f"results/{name}/work/recordings/{recording}.npz"
            log = timed(name, folder, target, "-c2", "--verbose", *configure(folder, dataset))
            for stage, declared in zip(
                ("simulate", "screen", "analyze"), re.findall(r"mem_mb=(\d+)", log), strict=True
            ):
                ((time_s, peak_mb),) = costs(folder, f"results/logs/{name}/{stage}/*.log")
                print(f"  {stage}: {time_s} s, {peak_mb:.0f} of {declared} MB declared", flush=True)


def growth(folder: Path) -> None:
    """20 and 200 small recordings of each study, from their simulation to statistics.tsv."""
    for count in (20, 200):
        for study, simulate, params in (
            ("beta_events", {"n_recordings": count, "n_trials": 60}, {}),
            ("eeg_coherence", {"n_per_group": count // 2, "duration_s": 30}, {}),
            ("emg_coherence", {"n_recordings": count, "sfreq": 5000, "n_blocks": 2}, {}),
            (
                "phase_coding",
                {"task": "continuous", "n_recordings": count, "duration_s": 40},
                {"coupling_channels": None},
            ),
            ("ecog_activation", {"n_subjects": count // 2, "n_with_feedback": 0, "n_cues": 6}, {}),
        ):
            with tempfile.TemporaryDirectory(dir=folder) as scratch:
                dataset: dict[str, object] = {
                    "name": "d",
                    "study": study,
                    "simulate": simulate,
                    "params": params,
                }
                own = Path(scratch)
                timed(
                    f"{study}, {count}",
                    own,
                    "results/d/tables/statistics.tsv",
                    "-c2",
                    *configure(own, dataset),
                )
                print(f"  at most {max(mb for _, mb in costs(own, 'results/**/*.log')):.0f} MB")


RUNS = (smoke, cold, one_core, default, default_one_core, paper_scale, planning, scaling, growth)

if __name__ == "__main__":
    runs = {run.__name__: run for run in RUNS}
    for chosen in sys.argv[1:] or runs:
        with tempfile.TemporaryDirectory(prefix="rhythmlab-") as scratch:
            runs[chosen](Path(scratch))
