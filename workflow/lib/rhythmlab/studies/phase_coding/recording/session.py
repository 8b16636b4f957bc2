"""A session's trials, spikes and LFP together, whichever way they were stored."""

from functools import lru_cache
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, tally, warn
from rhythmlab.io.recording import Continuous, Signals, Trials
from rhythmlab.preparation.channels import Derived, as_signals
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.preparation.request import Request
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.screening.rules import Role, ScreeningRules
from rhythmlab.studies.phase_coding.params import Conditioning, Frequencies, Partners, Timeline
from rhythmlab.studies.phase_coding.recording.leakage import Bridges, warn_of_spikes_in_reference
from rhythmlab.studies.phase_coding.recording.lfp import Lfp, LfpReader
from rhythmlab.studies.phase_coding.recording.pairing import Pairing
from rhythmlab.studies.phase_coding.recording.spikes import by_trial, onsets_of
from rhythmlab.studies.phase_coding.recording.trials import list_trials
from rhythmlab.studies.phase_coding.recording.units import Unit, list_units

_ELECTRODES_KEPT = 12
_OTHER_LEADS: dict[str, Role] = {"emg": "muscle", "eog": "eye", "ecg": "envelope"}


class Session:
    """`trials` holds the usable ones. Spikes and LFP count trials by their position in it."""

    def __init__(
        self,
        prepared: Prepared[Any],
        timeline: Timeline,
        conditioning: Conditioning,
        freqs: Frequencies,
        partners: Partners,
    ) -> None:
        recording: Continuous | Trials = prepared.recording
        _check_rate(recording, conditioning, freqs)
        self.prepared = prepared
        self.recording = recording
        self.timeline = timeline
        self.electrodes = [signal.name for signal in prepared.requested["brain"]]

        self.all_trials = list_trials(prepared, timeline, freqs.reach_s)
        self.trials = self.all_trials[self.all_trials["reason"] == ""].reset_index(drop=True)
        self.correct = (self.trials["correct"] == 1).to_numpy()
        self._report_trials()
        self._onsets_s = onsets_of(recording, self.trials)

        units = list_units(recording, partners)
        if recording.spikes is None:
            warn(f"{recording.path}: has no spikes, so only the LFP is analysed.")
        warn_of_spikes_in_reference(prepared, units)
        self.sites: dict[str, Unit] = {}
        if units and partners.pool_units:
            # Pooled sites keep the order of the channels, and a silent channel is one too.
            always_s = np.array([[-np.inf, np.inf]])
            self.sites = {name: Unit(name, name, np.empty(0), always_s) for name in self.electrodes}
        self.sites |= {unit.name: unit for unit in units}
        self.spikes = {
            name: by_trial(unit.times_s, self._onsets_s, timeline)
            for name, unit in self.sites.items()
        }

        bridges = Bridges(units, recording, partners)
        reader = LfpReader(prepared, self.trials, timeline, conditioning, freqs.reach_s, bridges)
        self._load = lru_cache(_ELECTRODES_KEPT)(reader.load)

    def lfp(self, electrode: str) -> Lfp | None:
        """None if the electrode has no channel, or no usable one."""
        return self._load(electrode) if electrode in _leads(self.recording) else None

    def pairing(self, settings: Partners) -> Pairing:
        spiking = [unit.electrode for unit in self.sites.values()]
        pairing = Pairing(
            self.recording,
            _leads(self.recording),
            spiking,
            settings,
            lambda name: self.lfp(name) is not None,
        )
        # Configs for two channels need not name a pair, and their rates and power can still be had.
        pairing.require(may_go_on=len(self.electrodes) == 2)
        return pairing

    def electrode_of(self, site: str) -> str:
        return self.sites[site].electrode if self.sites else site

    def observed(self, site: str) -> Array:
        """The trials throughout which all of the site's units were followed."""
        begins_s, ends_s = self.sites[site].observed_s.T
        first_s, last_s = self._onsets_s[:, None] + np.array(self.timeline.trial_s)[:, None, None]
        return np.asarray(((first_s >= begins_s) & (last_s <= ends_s)).any(axis=1))

    def _report_trials(self) -> None:
        path = self.recording.path
        why = tally(self.all_trials["reason"])
        if self.correct.sum() < 2:
            raise InputError(
                f"{path}: has under two usable correct trials (left out: {why}). {SET_ASIDE}"
            )
        if len(self.trials) < len(self.all_trials):
            warn(
                f"{path}: kept {len(self.trials)} of {len(self.all_trials)} trials "
                f"(left out: {why})."
            )


def _check_rate(recording: Signals, conditioning: Conditioning, freqs: Frequencies) -> None:
    nyquist_hz = min(recording.sfreq, conditioning.max_sfreq_hz) / 2
    # The kernel is an octave wide, and must not reach its own mirror image.
    highest_hz = nyquist_hz / 1.5
    band_hz = conditioning.filter_hz
    if freqs.fmax_hz > highest_hz or (band_hz and band_hz[1] >= nyquist_hz):
        raise InputError(
            f"{recording.path}: at {2 * nyquist_hz:g} Hz it needs params.fmax_hz of at most "
            f"{highest_hz:.0f}, and params.filter_hz to end below {nyquist_hz:g}."
        )


def request_lfps(recording: Signals, freqs: Frequencies, timeline: Timeline) -> Request:
    """Every electrode, with its evoked potential and its task's gamma spared.

    A lead of another kind is no LFP, and stays out of any reference. `pairs` may still name it.
    """
    signals: dict[Role, list[Derived]] = {"brain": []}
    for name in _leads(recording):
        role = _OTHER_LEADS.get(recording.kind_of(name), "brain")
        signals.setdefault(role, []).append(Derived(name, (name,)))
    if not signals["brain"]:
        signals = {"brain": as_signals(_leads(recording))}
    rules = ScreeningRules(
        band_hz=(2, freqs.fmax_hz), has_task_gamma=True, evoked_s=timeline.trial_s
    )
    return Request(signals, rules, one_pair_each=True)


def _leads(recording: Signals) -> list[str]:
    return [name for name in recording.channels if recording.kind_of(name) != "stim"]
