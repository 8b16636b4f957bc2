"""What the screening of each recording left out, as tables."""

from collections import Counter

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Analysis
from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec
from rhythmlab.screening.findings import ALL_CHANNELS, WHOLE, covered
from rhythmlab.screening.repeats import sharing_samples

EXCLUSIONS = TableSpec(
    "exclusions",
    "Every recording, channel and stretch that was left out. Feed an edited copy back as "
    "`screen.exclusions`.",
    {
        "recording": "The recording's id",
        "channel": "The channel; n/a for all of them",
        "trial": "For stored trials, the trial, counted from 0",
        "onset_s": "From the first sample of the file, or of that trial; n/a for the whole length",
        "duration_s": "0 for an instant, such as a join, which nothing may span",
        "reason": "What was found. For an artefact, the kind is a guess from its shape",
        "size": "The amplitude over the channel's usual one, or a noisy channel's over the others'",
    },
)
SCREENING = TableSpec(
    "screening",
    "What the screening found in each recording.",
    {
        "recording": "The recording's id",
        "n_channels": "Channels screened",
        "channels_left_out": "Those left out whole",
        "n_stretches": "Stretches left out",
        "lost_percent": "Of the other channels' samples",
        "hum_removed_hz": "The mains lines that were found and removed",
        "n_doubled_triggers": "Events that repeated another, and count once",
        "n_doubled_spikes": "Spikes that did",
        "amplitude": "The median channel's usual root mean square at 1–40 Hz",
        "amplitude_unit": "Its unit",
    },
)


def exclusion_rows(screening: Analysis) -> pd.DataFrame:
    findings, about = screening["findings"], screening["about"]
    is_stretch, length = findings["start"] != WHOLE, about["trial_samples"]
    if length:  # a row for each trial that a stretch reaches
        spans = zip(findings["start"], findings["stop"], strict=True)
        reached = [
            range(start // length, max(stop - 1, start) // length + 1) for start, stop in spans
        ]
        findings = findings.assign(trial=reached).explode("trial").astype({"trial": float})
        is_stretch, offset = findings["start"] != WHOLE, findings["trial"] * length
        findings = findings.assign(
            **{end: (findings[end] - offset).clip(0, length) for end in ("start", "stop")}
        )
    rows = findings.assign(
        trial=findings["trial"].where(is_stretch) if length else np.nan,
        onset_s=findings["start"].where(is_stretch) / about["sfreq"],
        duration_s=(findings["stop"] - findings["start"]).where(is_stretch) / about["sfreq"],
        size=findings["size"].round(1),
    )
    doubles = screening["doubles"]
    doubles = doubles.assign(duration_s=0 * doubles["onset_s"])
    return pd.concat([rows, doubles] if len(doubles) else [rows], ignore_index=True)


def summary_row(screening: Analysis) -> dict[str, object]:
    findings, about = screening["findings"], screening["about"]
    gone = findings["channel"][findings["start"] == WHOLE].unique()
    spans, (first, last) = findings[findings["start"] != WHOLE], about["span"]
    lost = [
        covered(
            *spans[spans["channel"].isin([ALL_CHANNELS, name])][["start", "stop"]]
            .clip(first, last)
            .to_numpy()
            .T
        )
        for name in about["channels"]
        if name not in gone
    ]
    return {
        "n_channels": len(about["channels"]),
        "channels_left_out": ", ".join(gone),
        "n_stretches": len(spans),
        "lost_percent": 100 * np.mean(lost) / (last - first) if lost else np.nan,
        "hum_removed_hz": ", ".join(f"{line_hz:.1f}" for line_hz in about["lines_hz"]),
        "n_doubled_triggers": int(screening["is_doubled_event"].sum()),
        "n_doubled_spikes": int(screening["is_doubled_spike"].sum()),
        **_usual_amplitude(screening),
    }


def _usual_amplitude(screening: Analysis) -> dict[str, object]:
    freqs_hz, units = screening["freqs_hz"], screening["about"]["units"]
    power = screening["density"][:, (freqs_hz >= 1) & (freqs_hz <= 40)].sum(axis=1) * freqs_hz[1]
    unit = Counter(units).most_common(1)[0][0] if units else ""
    amplitude = pd.Series(np.sqrt(power[[own == unit for own in units]])).median()
    is_voltage = unit == "V"
    return {
        "amplitude": amplitude * (1e6 if is_voltage else 1),
        "amplitude_unit": "µV" if is_voltage else unit,
    }


def warn_of_shared_samples(screenings: Analyses) -> None:
    """Rows that name one file are judged with the sheet. These are files that differ."""
    sketches = {name: own["sketch"] for name, own in screenings.items()}
    pairs = [
        f"{first} and {second}"
        for first, second, _ in sharing_samples(sketches)
        if screenings[first]["about"]["path"] != screenings[second]["about"]["path"]
    ]
    if pairs:
        warn(
            f"these recordings hold some of the same samples, which then count twice: "
            f"{listing(pairs)}. Set one of each aside, with `yes` in an `exclude` column."
        )
