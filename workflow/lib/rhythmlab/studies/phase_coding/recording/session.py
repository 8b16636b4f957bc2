"""A session's trials, spikes and LFP together, whichever way they were stored."""

from functools import lru_cache
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, tally, warn
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.phase_coding.params import Conditioning, Frequencies, Partners, Timeline
from rhythmlab.studies.phase_coding.recording.leakage import Bridges
from rhythmlab.studies.phase_coding.recording.lfp import Lfp, LfpReader
from rhythmlab.studies.phase_coding.recording.pairing import Pairing
from rhythmlab.studies.phase_coding.recording.spikes import by_trial, onsets_of
from rhythmlab.studies.phase_coding.recording.trials import list_trials
from rhythmlab.studies.phase_coding.recording.units import Unit, list_units

_ELECTRODES_KEPT = 12


class Session:
    """`trials` holds the usable ones. Spikes and LFP count trials by their position in it."""

    def __init__(
        self,
        screened: Screened[Any],
        timeline: Timeline,
        conditioning: Conditioning,
        top: Frequencies,
        partners: Partners,
    ) -> None:
        recording: Continuous | Trials = screened.recording
        self.recording, self.timeline, self._conditioning = recording, timeline, conditioning
        self._check_rate(top)
        self.all_trials = list_trials(screened, timeline, top.reach_s)
        self.trials = self.all_trials[self.all_trials["reason"] == ""].reset_index(drop=True)
        self.correct = (self.trials["correct"] == 1).to_numpy()
        why = tally(self.all_trials["reason"])
        if self.correct.sum() < 2:
            raise InputError(
                f"{recording.path}: has under two usable correct trials (left out: {why}). "
                + SET_ASIDE
            )
        if len(self.trials) < len(self.all_trials):
            warn(
                f"{recording.path}: kept {len(self.trials)} of {len(self.all_trials)} trials (left "
                f"out: {why})."
            )
        self.electrodes = electrodes_of(recording)
        units, self._onsets_s = list_units(recording, partners), onsets_of(recording, self.trials)
        if recording.spikes is None:
            warn(f"{recording.path}: has no spikes, so only the LFP is analysed.")
        # Pooled sites keep the order of the channels, and a silent channel is one too.
        silent = self.electrodes if units and partners.pool_units else []
        self.sites = {
            name: Unit(name, name, np.empty(0), np.array([[-np.inf, np.inf]])) for name in silent
        }
        self.sites |= {unit.name: unit for unit in units}
        self.spikes = {
            name: by_trial(unit.times_s, self._onsets_s, timeline)
            for name, unit in self.sites.items()
        }
        bridges = Bridges(units, recording, partners)
        reader = LfpReader(screened, self.trials, timeline, conditioning, top.reach_s, bridges)
        self.unit, self._load = reader.unit, lru_cache(_ELECTRODES_KEPT)(reader.load)

    def lfp(self, electrode: str) -> Lfp | None:
        """None if the electrode has no channel, or no usable one."""
        return self._load(electrode) if electrode in self.electrodes else None

    def pairing(self, settings: Partners) -> Pairing:
        spiking = [unit.electrode for unit in self.sites.values()]
        pairing = Pairing(
            self.recording,
            self.electrodes,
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

    def _check_rate(self, top: Frequencies) -> None:
        nyquist_hz = min(self.recording.sfreq, self._conditioning.max_sfreq_hz) / 2
        band = self._conditioning.filter_hz
        # The kernel is an octave wide, and must not reach its own mirror image.
        if top.fmax_hz > nyquist_hz / 1.5 or (band and band[1] >= nyquist_hz):
            raise InputError(
                f"{self.recording.path}: at {2 * nyquist_hz:g} Hz it needs params.fmax_hz of at "
                "most "
                f"{nyquist_hz / 1.5:.0f}, and params.filter_hz to end below {nyquist_hz:g}."
            )


def electrodes_of(recording: Continuous | Trials) -> list[str]:
    described = zip(recording.channels, recording.kinds, strict=True)
    return [name for name, kind in described if kind != "stim"]


def watch_lfps(
    recording: Continuous | Trials, top: Frequencies, timeline: Timeline
) -> ScreeningRules:
    return ScreeningRules(
        dict.fromkeys(electrodes_of(recording), "brain"),
        (2, top.fmax_hz),
        has_task_gamma=True,
        evoked_s=timeline.trial_s,
    )
