"""What the calibration's experiments share: recordings in memory, and the ways they go wrong."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.design.contrasts import INDEPENDENT, INTERACTION, PAIRED, SCORE
from rhythmlab.io.open import HeldRow, open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous, Trials, continuous
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.noise import drift
from rhythmlab.methods.resample import resample
from rhythmlab.scenarios import Experiment, Probe, Scenario
from rhythmlab.studies.flaws import plant_flaws
from rhythmlab.studies.spec import Flaw

_SMALL: dict[Flaw, float] = {"jump": 2, "pop": 4, "movement": 3, "muscle": 1.5}
"""In standard deviations. The screening lets most of these through."""
_DESIGNS = {
    PAIRED: "conditions",
    INDEPENDENT: "groups",
    INTERACTION: "interaction",
    SCORE: "a score",
}


def continuous_row(
    cells: Row, data: Array, sfreq: float, channels: Sequence[str], kind: str, **more: Any
) -> HeldRow:
    def read(picks: Sequence[int], start: int, stop: int) -> Array:
        return data[list(picks), start:stop]

    header = _header(cells, sfreq, channels, kind)
    return HeldRow(cells, Continuous(**header, n_samples=data.shape[1], read=read, **more))


def trials_row(
    cells: Row, data: Array, sfreq: float, channels: Sequence[str], **more: Any
) -> HeldRow:
    return HeldRow(cells, Trials(**_header(cells, sfreq, channels, "misc"), data=data, **more))


def _header(cells: Row, sfreq: float, channels: Sequence[str], kind: str) -> dict[str, Any]:
    return {
        "path": Path(cells["recording"]),
        "sfreq": sfreq,
        "channels": tuple(channels),
        "units": ("a.u.",) * len(channels),
        "kinds": (kind,) * len(channels),
    }


def wandering(n_samples: int, rng: np.random.Generator) -> Array:
    """A slow drift with unit variance, which forgets itself over a third of the session."""
    return np.interp(np.linspace(0, 29, n_samples), np.arange(30), drift((30,), 0.9, rng))


def with_small_artefacts(data: Array, sfreq: float, rng: np.random.Generator) -> Array:
    """Channels × samples, with three each of jumps, pops, jolts and bursts of muscle."""
    centres_s = rng.uniform(1, data.shape[1] / sfreq - 2, 12)
    rows = {str(row): row for row in range(len(data))}
    return plant_flaws(data, sfreq, rows, _SMALL, centres_s, rng).data


def resting_eeg(recorded: Sequence[HeldRow], sfreq: float) -> Mapping[str, Array]:
    """Of eegmat: each electrode's subjects × samples, over the 160 s that all have."""
    return _resting(tuple(row["path"] for row in recorded if row["condition"] == "rest"), sfreq)


@cache
def _resting(paths: tuple[str, ...], sfreq: float) -> Mapping[str, Array]:
    traces: dict[str, list[Array]] = {}
    for path in paths:
        recording = continuous(open_recording({"path": path}, Read()))
        picks = [i for i, name in enumerate(recording.channels) if re.fullmatch(r"EEG \w+", name)]
        data = resample(
            recording.read(picks, 0, round(160 * recording.sfreq)), recording.sfreq, sfreq
        )[0]
        for index, trace in zip(picks, data, strict=True):
            traces.setdefault(recording.channels[index][4:], []).append(trace)
    return {name: np.array(of_subjects) for name, of_subjects in traces.items()}


def with_made_up_design(
    make: Callable[[np.random.Generator], Experiment], rng: np.random.Generator
) -> Experiment:
    """Its subjects in two groups at random, and with an age and a score that mean nothing."""
    experiment = make(rng)
    subjects = sorted({row.get("subject") or row["recording"] for row in experiment.rows})
    cells = {
        name: {
            "group": "ab"[number % 2],
            "age": f"{rng.uniform(20, 80):.0f}",
            "score": f"{rng.random():.3f}",
        }
        for number, name in enumerate(rng.permutation(subjects).tolist())
    }
    for row in experiment.rows:
        row.update(cells[row.get("subject") or row["recording"]])
    return replace(
        experiment, params=experiment.params | {"covariates": ["age"], "scores": ["score"]}
    )


def design_probes(*designs: str) -> tuple[Probe, ...]:
    """Those of comparisons.tsv, for the kinds of contrast that have no true effect."""
    probes = [
        Probe(
            f"Over subjects, {_DESIGNS[design]}: one row",
            "added",
            f"design == '{design}'",
            "comparisons",
        )
        for design in designs
    ]
    chosen = f"design in {list(designs)}"
    return (
        *probes,
        *(probe.interval(0) for probe in probes),
        Probe(
            "Over subjects: maximum t, any row",
            "added",
            chosen,
            "comparisons",
            "p_corrected",
            any_in=("contrast", "measure"),
        ),
        Probe(
            "Over subjects: the strongest row",
            "added",
            r".*\.strongest_difference",
        ),
    )


def made_up_design(
    name: str,
    make: Callable[[np.random.Generator], Experiment],
    stages: tuple[str, ...],
    share: float,
    *more_designs: str,
) -> Scenario:
    """For a paper's experiment. Its own claims are judged in its other scenarios."""
    description = f"{name}, in two groups at random, with a made-up age and score"
    probes = design_probes(INDEPENDENT, SCORE, *more_designs)
    return Scenario(
        "groups",
        description,
        partial(with_made_up_design, make),
        stages,
        probes,
        share,
        true_claims=None,
    )
