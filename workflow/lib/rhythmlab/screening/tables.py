"""What the screening of each recording left out, as tables."""

from collections import Counter

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Analysis
from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec
from rhythmlab.screening.findings import ALL_CHANNELS, WHOLE, covered
from rhythmlab.screening.repeats import sharing_samples
from rhythmlab.units import shown_scale, shown_unit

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


def exclusion_rows(screening: Analysis, findings: pd.DataFrame) -> pd.DataFrame:
    """These findings of the screening in seconds, and then its doubled triggers and spikes."""
    findings = findings.assign(trial=np.nan)
    sfreq = screening["about"]["sfreq"]
    if length := screening["about"]["trial_samples"]:
        findings = _by_trial(findings, length)
    is_stretch = findings["start"] != WHOLE
    rows = findings.assign(
        onset_s=findings["start"].where(is_stretch) / sfreq,
        duration_s=(findings["stop"] - findings["start"]).where(is_stretch) / sfreq,
        size=findings["size"].round(1),
    )
    doubles = screening["doubles"]
    if not len(doubles):
        return rows.reset_index(drop=True)
    # A doubled trigger is an instant, and doubled spikes have no one time.
    doubles = doubles.assign(duration_s=np.where(doubles["onset_s"].notna(), 0, np.nan))
    return pd.concat([rows, doubles], ignore_index=True)


def _by_trial(findings: pd.DataFrame, length: int) -> pd.DataFrame:
    """A row for each stored trial that a stretch reaches, with its samples counted within that."""
    spans = zip(findings["start"], findings["stop"], strict=True)
    reached = [
        [np.nan] if start == WHOLE else range(start // length, max(stop - 1, start) // length + 1)
        for start, stop in spans
    ]
    rows = findings.assign(trial=reached).explode("trial").astype({"trial": float})
    offsets = rows["trial"] * length
    return rows.assign(
        start=(rows["start"] - offsets).clip(0, length).fillna(WHOLE),
        stop=(rows["stop"] - offsets).clip(0, length),
    )


def summary_row(screening: Analysis) -> dict[str, object]:
    findings = screening["findings"]
    about = screening["about"]
    first, last = about["span"]
    gone = findings["channel"][findings["start"] == WHOLE].unique()
    stretches = findings[findings["start"] != WHOLE]

    def samples_lost(channel: str) -> int:
        on_it = stretches[stretches["channel"].isin([ALL_CHANNELS, channel])]
        return covered(*on_it[["start", "stop"]].clip(first, last).to_numpy().T)

    lost = [samples_lost(name) for name in about["channels"] if name not in gone]
    return {
        "n_channels": len(about["channels"]),
        "channels_left_out": ", ".join(gone),
        "n_stretches": len(stretches),
        "lost_percent": 100 * np.mean(lost) / (last - first) if lost else np.nan,
        "hum_removed_hz": ", ".join(f"{line_hz:.1f}" for line_hz in about["lines_hz"]),
        "n_doubled_triggers": int(screening["is_doubled_event"].sum()),
        "n_doubled_spikes": int(screening["is_doubled_spike"].sum()),
        **_usual_amplitude(screening),
    }


def _usual_amplitude(screening: Analysis) -> dict[str, object]:
    """Over the channels that have the commonest unit."""
    freqs_hz = screening["freqs_hz"]
    units = screening["about"]["units"]
    power = screening["density"][:, (freqs_hz >= 1) & (freqs_hz <= 40)].sum(axis=1) * freqs_hz[1]
    commonest = Counter(units).most_common(1)[0][0] if units else ""
    amplitude = pd.Series(np.sqrt(power[[unit == commonest for unit in units]])).median()
    return {
        "amplitude": amplitude * shown_scale(commonest),
        "amplitude_unit": shown_unit(commonest),
    }


def warn_of_shared_samples(screenings: Analyses) -> None:
    """Rows that name one file are judged with the sheet. These are files that differ."""
    sketches = {name: screening["sketch"] for name, screening in screenings.items()}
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
