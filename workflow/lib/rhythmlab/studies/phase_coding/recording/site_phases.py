"""One site's spikes against one electrode's phase: synchrony, and information by phase."""

from dataclasses import dataclass

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.circular import chance_resultant_squared, phase_bins
from rhythmlab.methods.hann_transform import prewhitened_at, unit_phasors
from rhythmlab.methods.information import thinned_evenly
from rhythmlab.studies.phase_coding.params import Frequencies, SiteResampling, Timeline
from rhythmlab.studies.phase_coding.recording.lfp import Lfp
from rhythmlab.studies.phase_coding.recording.site_rates import designs, in_delay
from rhythmlab.studies.phase_coding.recording.spikes import Spikes
from rhythmlab.studies.phase_coding.recording.windows import (
    SPECTRAL_WINDOW_S,
    window_bounds,
    window_centres,
)

KEY = slice(-2, None)
"""Frequency axes hold the grid, and then the slow and the fast frequency."""
CONTROL_BINS = 8
_EQUALISING_DRAWS = 10


@dataclass(frozen=True)
class Context:
    codes: Array
    """Objects × trials."""
    correct: Array
    timeline: Timeline
    freqs: Frequencies
    n_bins: int
    draws: SiteResampling
    n_permutations: int


class SpikePhases:
    def __init__(self, spikes: Spikes, stable: Array, lfp: Lfp, context: Context) -> None:
        self._lfp = lfp
        self._context = context
        self._correct = stable & lfp.usable & context.correct
        self._errors = stable & lfp.usable & ~context.correct
        is_delay = in_delay(spikes, context.timeline)
        # Error trials matter only in the delay.
        needed = self._correct[spikes.trial] | (self._errors[spikes.trial] & is_delay)
        self._spikes = spikes.where(needed)
        self._in_delay = is_delay[needed]
        self._on_correct = self._correct[self._spikes.trial]
        self._freqs_hz = np.array(context.freqs.grid_hz() + context.freqs.key_hz())
        self._values = self._transform(lfp.residual, self._spikes.trial)
        self._designs = designs(context.codes[:, self._correct])

    def measure(self, rng: np.random.Generator, *, with_controls: bool) -> dict[str, Array]:
        n_bins = self._context.n_bins
        phasors = unit_phasors(self._values)
        phase = np.angle(self._values[self._in_delay])
        periods = (self._on_correct, self._on_correct & self._in_delay)
        sums = np.array([phasors[period].sum(axis=0, dtype=complex) for period in periods])
        counts = self._counts(phase_bins(phase, n_bins), n_bins)
        windows, n_each = self._stratified_windows(rng)
        results = {
            "window_plv": self._window_plv(phasors, windows),
            "window_n": np.array(n_each),
            "phasor_sum": sums,
            "chance_squared": np.array(
                [chance_resultant_squared(phasors[p], self._spikes.trial[p]) for p in periods]
            ),
            "locking_by_trial": self._by_trial(phasors),
            "n_spikes": np.array([period.sum() for period in periods]),
            "rate_profile": _profile(
                np.angle(phasors[self._on_correct, KEY]) - np.angle(sums[0, KEY]), n_bins
            ),
            "information": self._information(counts),
        }
        if not with_controls:
            return results

        with_evoked = self._values + self._transform(
            self._lfp.evoked[None], np.zeros_like(self._spikes.trial)
        )
        key_bins = phase_bins(phase[:, KEY], n_bins)
        evoked_bins = phase_bins(np.angle(with_evoked[self._in_delay, KEY]), n_bins)
        joint = self._information(
            self._counts(key_bins[:, :1] * n_bins + key_bins[:, 1:], n_bins**2)
        )
        mutual = [d.mutual_information(counts[KEY][..., self._correct]) for d in self._designs]
        return results | {
            "window_plv_evoked": self._window_plv(unit_phasors(with_evoked), windows),
            "information_eight_bins": self._information(
                self._counts(phase_bins(phase[:, KEY], CONTROL_BINS), CONTROL_BINS)
            ),
            "information_evoked_kept": self._information(self._counts(evoked_bins, n_bins)),
            "information_mutual": np.array(mutual).mean(axis=2),
            "information_equalised": self._equalised(counts[KEY], rng),
            "information_joint": joint.reshape(-1, n_bins, n_bins),
            **self._with_errors(counts[KEY], phase[:, KEY], rng),
        }

    def _by_trial(self, phasors: Array) -> Array:
        """Trials × (the sum of phasors at the slow and at the fast frequency, and their number)."""
        key_phasors = phasors[self._on_correct, KEY]
        terms = np.column_stack([key_phasors, np.ones(len(key_phasors))])
        sums = np.zeros((len(self._correct), 3), dtype=complex)
        np.add.at(sums, self._spikes.trial[self._on_correct], terms)
        return sums

    def _transform(self, trials: Array, trial: Array) -> Array:
        position = self._lfp.position(self._spikes.time_s)
        return prewhitened_at(
            trials, self._lfp.sfreq, self._freqs_hz, trial, position, self._context.freqs.cycles
        )

    def _stratified_windows(self, rng: np.random.Generator) -> tuple[list[Array], int]:
        """As many spikes from each window as the emptiest has: PLV depends on their number."""
        spikes = self._spikes.where(self._on_correct)
        index = np.flatnonzero(self._on_correct)
        centres_s = window_centres(self._context.timeline.trial_s, SPECTRAL_WINDOW_S)
        starts, stops = window_bounds(spikes.time_s, centres_s, SPECTRAL_WINDOW_S)
        n_each = int((stops - starts).min())
        windows = [index[start:stop] for start, stop in zip(starts, stops, strict=True)]
        return [rng.choice(window, n_each, replace=False) for window in windows], n_each

    @staticmethod
    def _window_plv(phasors: Array, windows: list[Array]) -> Array:
        """Grid frequencies × windows."""
        n_each = len(windows[0])
        sums = np.array([phasors[window, : KEY.start].sum(axis=0) for window in windows])
        return np.asarray(np.abs(sums).T / (n_each if n_each > 1 else np.nan))

    def _counts(self, bins: Array, n_bins: int) -> Array:
        """The delay's spikes × frequencies to frequencies × halves of the delay × bins × trials."""
        spikes = self._spikes.where(self._in_delay)
        n_trials = len(self._correct)
        half = spikes.time_s >= np.mean(self._context.timeline.delay_s)
        shape = (bins.shape[1], 2, n_bins, n_trials)
        cell = np.ravel_multi_index(
            (np.arange(shape[0]), half[:, None], bins, spikes.trial[:, None]), shape
        )
        return np.bincount(cell.ravel(), minlength=int(np.prod(shape))).reshape(shape)

    def _information(self, counts: Array) -> Array:
        """Objects × frequencies × bins, as the mean over the two halves."""
        chosen = counts[..., self._correct]
        return np.asarray(np.mean([d.explained_variance(chosen) for d in self._designs], axis=2))

    def _equalised(self, counts: Array, rng: np.random.Generator) -> Array:
        counts = counts * self._correct
        draws = [self._information(thinned_evenly(counts, rng)) for _ in range(_EQUALISING_DRAWS)]
        return np.asarray(np.mean(draws, axis=0))

    def _with_errors(
        self, counts: Array, phase: Array, rng: np.random.Generator
    ) -> dict[str, Array]:
        """Error trials stand in for as many correct ones, so that the number of trials is kept."""
        correct = np.flatnonzero(self._correct)
        errors = np.flatnonzero(self._errors)
        if len(errors) == 0:
            return {}
        context = self._context
        trial = self._spikes.trial[self._in_delay]

        def rate_profile(chosen: Array) -> Array:
            phases = phase[np.isin(trial, chosen)]
            preferred = np.angle((np.cos(phases) + 1j * np.sin(phases)).sum(axis=0))
            return _profile(phases - preferred, context.n_bins)

        information = []
        profiles = []
        for _ in range(context.draws.n_replacements):
            chosen = np.r_[rng.permutation(errors), rng.permutation(correct)][: len(correct)]
            of_chosen = counts[..., chosen]
            by_object = designs(context.codes[:, chosen])
            information.append(
                [design.explained_variance(of_chosen).mean(axis=1) for design in by_object]
            )
            profiles.append(rate_profile(chosen))
        return {
            "errors_information": np.array(information),
            "errors_rate_profile": np.array(profiles),
            "delay_rate_profile": rate_profile(correct),
            "replaced_share": np.array(min(1, len(errors) / len(correct))),
        }


def _profile(phase: Array, n_bins: int) -> Array:
    """Spikes × frequencies to frequencies × bins of firing rate, over its mean."""
    counts = np.array([np.bincount(bins, minlength=n_bins) for bins in phase_bins(phase, n_bins).T])
    return np.asarray(counts * n_bins / (len(phase) or np.nan))
