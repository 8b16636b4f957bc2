"""What a recording's header and tables already show."""

from typing import Any

from rhythmlab.errors import Problems
from rhythmlab.io.recording import Continuous, Signals, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.spans import spans_in_samples
from rhythmlab.screening.rules import ScreeningRules, marked_in_sheet, watch_derived
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.phase_coding.lab.params import Frequencies, Lfps, Params
from rhythmlab.studies.phase_coding.lab.recording.lfps import (
    coupling_lfps,
    lfp_electrodes,
    named_lfps,
)
from rhythmlab.studies.phase_coding.lab.recording.locking import locking_freqs_hz
from rhythmlab.studies.phase_coding.lab.recording.pairs import pair_units


def watch_lfps(recording: Signals, lfps: Lfps, freqs: Frequencies, row: Row) -> ScreeningRules:
    watched = named_lfps(recording, lfps) + coupling_lfps(recording, lfps)
    if not watched or (recording.spikes is not None and not lfps.lfp_channels):
        watched += [Derived(name, (name,)) for name in lfp_electrodes(recording, lfps)]
    top_hz = max(freqs.fmax_hz, freqs.amplitude_hz[-1] if lfps.coupling_channels else 0)
    band_hz = min(freqs.fmin_hz, freqs.phase_hz[0]), min(top_hz, recording.sfreq / 2)
    return watch_derived(
        {"brain": watched}, band_hz, listed_bad=marked_in_sheet(recording, row), has_task_gamma=True
    )


def check(
    recording: Continuous | Trials, params: Params, row: Row, problems: Problems
) -> ScreeningRules | None:
    return problems.attempt(watch_lfps, recording, params, params, row)


def rehearse(screened: Screened[Any], params: Params, row: Row) -> None:
    spans_in_samples(screened.recording, params, row)
    if pair_units(screened, params).units:
        locking_freqs_hz(screened, params)
