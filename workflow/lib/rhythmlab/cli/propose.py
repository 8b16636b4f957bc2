"""The params that suit what a recording holds, where the paper's defaults do not."""

from collections.abc import Iterator
from typing import Any, TypeAlias

from rhythmlab.errors import Problems, listing
from rhythmlab.io.recording import Continuous, Signals, Trials
from rhythmlab.io.tables.events import is_bad_span
from rhythmlab.preparation.channels import brain_candidates
from rhythmlab.preparation.names import match_electrodes
from rhythmlab.preparation.spans import trials_as_events
from rhythmlab.studies.beta_events.recording.selection import code_labels
from rhythmlab.studies.eeg_coherence.params import Montage
from rhythmlab.studies.eeg_coherence.recording.epoch_grid import longest_epoch_s
from rhythmlab.studies.eeg_coherence.recording.montage import electrodes_of, load_montage

Proposal: TypeAlias = Iterator[tuple[str, Any, str]]
"""Each key, its value, and why."""
_DENSE_CAP = 32


def proposed_params(study: str, recording: Continuous | Trials) -> list[tuple[str, Any, str]]:
    return list(_PROPOSERS[study](recording))


def _n_brain(recording: Signals) -> int:
    return len(brain_candidates(recording) or brain_candidates(recording, ["misc"]))


def _beta_events(recording: Continuous | Trials) -> Proposal:
    events = trials_as_events(recording) if isinstance(recording, Trials) else recording.events
    labels = list(events["trial_type"][~is_bad_span(events)].unique())
    pairs = {"human_detection": ("hit", "miss"), "human_attention": ("attend_in", "attend_out")}
    problems = Problems()
    tasks = [
        task
        for task, pair in pairs.items()
        if labels and problems.attempt(code_labels, labels, pair, recording.path) is not None
    ]
    if "lick" in map(str.casefold, labels):
        yield "task", "mouse_detection", "it has licks"
    elif tasks[:1] == ["human_attention"]:
        yield "task", tasks[0], "it has attend_in or attend_out trials"
    elif not tasks:
        found = f"its events are {listing(labels, 6)}" if labels else "it has no events"
        yield "task", "continuous", f"{found}, with no hits and misses to cut trials around"
    if (count := _n_brain(recording)) > 1:
        yield "channels", "all", f"it has {count}; or name one as `channel`"


def _emg_coherence(recording: Continuous | Trials) -> Proposal:
    n_emg, n_lfp = (
        sum(role in name.casefold() for name in recording.channels) for role in ("emg", "lfp")
    )
    if (n_emg or "emg" in recording.kinds) and not (n_emg in (1, 2) and n_lfp in (1, 2)):
        yield "lfp_channels", "all", "it does not have just the paper's two pairs of electrodes"
        yield "emg_channels", "all", "each channel that is typed or named as EMG"
        if not n_lfp:
            yield "emg_highpass_hz", 10, "for surface EMG; 200 suits wire electrodes"
            yield "coherence_band_hz", [15, 30], "the beta band"
        if recording.sfreq < 210:
            yield "lowpass_hz", None, f"it is sampled at {recording.sfreq:g} Hz"


def _eeg_coherence(recording: Continuous | Trials) -> Proposal:
    needed = electrodes_of(load_montage(Montage())[1])
    found, count = (
        Problems().attempt(match_electrodes, recording, needed, {}) or {},
        _n_brain(recording),
    )
    if count > _DENSE_CAP or len(found) < 4 <= count:
        yield "channels", "all", f"it has {count}; take this out for the protocol's bipolar pairs"
    if isinstance(recording, Trials) and (trial_s := recording.data.shape[2] / recording.sfreq) < 2:
        yield "epoch_s", longest_epoch_s(trial_s), "the length of its trials"


def _ecog_activation(recording: Continuous | Trials) -> Proposal:
    if {"seeg", "dbs"} & set(recording.kinds):
        yield "reference", "bipolar", "it has depth contacts"
    if recording.sfreq < 200:
        yield "bands", {"lfb": [8, 32]}, f"at {recording.sfreq:g} Hz it cannot hold the high band"


def _phase_coding(recording: Continuous | Trials) -> Proposal:
    described = recording.columns if isinstance(recording, Trials) else recording.events
    if not ("object1" in described or (isinstance(recording, Trials) and recording.labels)):
        yield "task", "continuous", "it has no trials with an object1"


_PROPOSERS = {
    "phase_coding": _phase_coding,
    "beta_events": _beta_events,
    "emg_coherence": _emg_coherence,
    "eeg_coherence": _eeg_coherence,
    "ecog_activation": _ecog_activation,
}
