"""One recording: choose its trials, and find every maximum in the band.

The threshold is applied later, so changing it repeats none of this.
"""

from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import Job
from rhythmlab.methods.resample import resample
from rhythmlab.methods.spectral_events import find_spectral_events
from rhythmlab.studies.beta_events import params
from rhythmlab.studies.beta_events.channel import derive_channel
from rhythmlab.studies.beta_events.check import WANTED, check_resolution
from rhythmlab.studies.beta_events.selection import apply_selection, list_trials
from rhythmlab.studies.beta_events.windows import cut_windows


def run(job: Job) -> None:
    source, selection = job.settings(params.Source), job.settings(params.Selection)
    spectrogram = job.settings(params.Spectrogram)
    conditions = job.settings(params.Conditions).conditions
    window_s = job.settings(params.Window).window_s

    recording = open_recording(job.row, job.settings(Read), WANTED)
    wanted_sfreq = min(recording.sfreq, source.max_sfreq_hz or np.inf)
    check_resolution(recording.path, wanted_sfreq, window_s, spectrogram)
    derivation = derive_channel(recording, source, job.row)
    trials = list_trials(recording, conditions, selection)
    windows, start_s = cut_windows(recording, derivation, trials, window_s)
    apply_selection(trials, selection, lambda: job.rng("matching", job.row["recording"]))
    _report_selection(recording.path, trials, conditions)
    kept = trials[trials["reason"] == ""]
    signal, sfreq = resample(windows[kept["trial"]], recording.sfreq, wanted_sfreq)

    freqs_hz = np.array(spectrogram.frequencies())
    found = find_spectral_events(signal, sfreq, freqs_hz, spectrogram.band, spectrogram.cycles, 0)
    maxima = pd.DataFrame(
        {
            "trial": kept["trial"].to_numpy()[found.trial],
            "label": kept["label"].to_numpy()[found.trial],
            "time_s": np.round(start_s + found.sample / sfreq, 9),
            "freq_hz": found.freq_hz,
            "power_fom": found.power_fom,
            "duration_s": found.duration_s,
            "fspan_hz": found.fspan_hz,
        }
    )
    thresholds = job.settings(params.Sweep).sweep_thresholds
    job.save_bundle(
        selection=trials,
        trials=kept[["trial", "label"]].assign(mean_power_fom=found.band_fom.mean(axis=(1, 2))),
        maxima=maxima,
        area_above=np.array([(found.band_fom > level).mean(axis=(1, 2)) for level in thresholds]),
        components=derivation.components,
        signal=signal,
        sfreq=sfreq,
        start_s=start_s,
        channel=derivation.name,
    )


def _report_selection(path: Path, trials: pd.DataFrame, conditions: tuple[str, str]) -> None:
    reasons = Counter(trials["reason"])
    n_kept = reasons.pop("", 0)
    why = listing(f"{count} {reason}" for reason, count in reasons.most_common())
    if n_kept < 2:
        raise InputError(
            f"{path}: only {n_kept} of {len(trials)} trials can be used (left out: {why}). Check "
            "the events and the channel, or take the recording off the sheet."
        )
    if reasons:
        warn(f"{path}: kept {n_kept} of {len(trials)} trials (left out: {why}).")
    labels = set(trials["label"][trials["reason"] == ""])
    if absent := [
        name for name, code in zip(conditions, (1, 0), strict=True) if code not in labels
    ]:
        warn(f"{path}: has no {' or '.join(absent)} trials, so it is left out of their comparison.")
