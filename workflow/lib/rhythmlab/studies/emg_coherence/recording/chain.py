"""From raw channels to an EMG envelope and an LFP at a low rate, a piece at a time."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing
from rhythmlab.io.recording import Signals
from rhythmlab.methods.filters import butterworth, decimator
from rhythmlab.preparation.channels import Derived
from rhythmlab.screening.rules import Role, ScreeningRules, watch_derived
from rhythmlab.studies.emg_coherence.params import Chain, Filters

_PIECE_SAMPLES = 1 << 19
_HIGHPASS_ORDER = 4
_HIGHPASS_CYCLES = 10
"""The high-pass rings for fewer cycles of its edge than this."""
_EXCERPT_S = 1.0


class SignalChain:
    def __init__(self, signals: Signals, settings: Chain) -> None:
        self.emg = role_channels(signals, settings.emg, "emg")
        self.lfp = role_channels(signals, settings.lfp, "lfp")
        self.picks = self.emg + self.lfp
        if len(set(self.picks)) < len(self.picks):
            raise InputError(f"{signals.path}: params.emg and params.lfp name a channel twice.")
        self._settings = settings
        check_filters(signals, settings)
        self._raw_sfreq = signals.sfreq
        self._decimate = decimator(signals.sfreq, settings.lowpass_hz)
        self.factor, self._lfp_highpass_hz = self._decimate.factor, settings.lfp_highpass_hz
        self.sfreq = signals.sfreq / self._decimate.factor

        self.reach_s = self._decimate.reach / signals.sfreq + ringing_s(settings)

    def run(self, read: Callable[[int, int], Array], n_samples: int) -> Array:
        """The envelope and the LFP of one unbroken stretch. `read(start, stop)` gives `picks`."""
        margin = round(self.reach_s * self._raw_sfreq)
        step = self.factor * max(1, _PIECE_SAMPLES // self.factor)
        pieces = []
        for start in range(0, n_samples, step):
            stop = min(start + step, n_samples)
            first, last = max(start - margin, 0), min(stop + margin, n_samples)
            raw = read(first, last)
            wide = np.array(self._stages(raw)[-2:])
            before = self._decimate.reach - (start - first)
            after = self._decimate.reach - (last - stop)
            wide = np.pad(wide, ((0, 0), (max(before, 0), max(after, 0))), "reflect")
            slow = self._decimate(wide[:, max(-before, 0) : wide.shape[1] + min(after, 0)])
            pieces.append(slow)
        both = np.concatenate(pieces, axis=1)
        if self._lfp_highpass_hz:
            both[1] = butterworth(both[1], self.sfreq, self._lfp_highpass_hz, "highpass", 1)
        return both

    def excerpt(
        self, read: Callable[[int, int], Array], n_samples: int, at_s: float
    ) -> pd.DataFrame:
        """A second of every stage at the raw rate, for the figure."""
        start, margin = round(at_s * self._raw_sfreq), round(self.reach_s * self._raw_sfreq)
        first = max(start - margin, 0)
        stop = min(start + round(_EXCERPT_S * self._raw_sfreq), n_samples)
        raw = read(first, min(stop + margin, n_samples))
        names = [f"raw_emg{i}" for i in range(len(self.emg))] + [
            f"raw_lfp{i}" for i in range(len(self.lfp))
        ]
        stages = dict(
            zip([*names, "emg", "rectified", "lfp"], [*raw, *self._stages(raw)], strict=True)
        )
        shown = pd.DataFrame(stages, dtype=np.float32).iloc[start - first : stop - first]
        return shown.assign(time_s=np.arange(start, stop) / self._raw_sfreq)

    def _stages(self, raw: Array) -> tuple[Array, Array, Array]:
        """The high-passed EMG, the rectified EMG and the LFP."""
        emg, lfp = (
            part[0] - part[1] if len(part) == 2 else part[0]
            for part in np.split(raw, [len(self.emg)])
        )
        return *condition_emg(emg, self._raw_sfreq, self._settings), lfp


def condition_emg(emg: Array, sfreq: float, settings: Filters) -> tuple[Array, Array]:
    """After the high-pass, and after the rectification too."""
    if settings.emg_is_envelope:
        return emg, emg
    if settings.emg_highpass_hz:
        emg = butterworth(emg, sfreq, settings.emg_highpass_hz, "highpass", _HIGHPASS_ORDER)
    return emg, np.abs(emg) if settings.rectify else emg


def ringing_s(settings: Filters) -> float:
    is_filtered = settings.emg_highpass_hz and not settings.emg_is_envelope
    return _HIGHPASS_CYCLES / (settings.emg_highpass_hz or 1) if is_filtered else 0


def check_filters(signals: Signals, settings: Filters) -> None:
    highpass_hz = None if settings.emg_is_envelope else settings.emg_highpass_hz
    for name, edge_hz in (
        ("emg_highpass_hz", highpass_hz),
        ("lowpass_hz", settings.lowpass_hz),
        ("lfp_highpass_hz", settings.lfp_highpass_hz),
    ):
        if edge_hz and edge_hz >= 0.49 * signals.sfreq:
            raise InputError(
                f"{signals.path}: at {signals.sfreq:g} Hz it cannot be filtered at {edge_hz:g} "
                f"Hz. Set params.{name} below {0.49 * signals.sfreq:g}, or to null."
            )


def role_channels(signals: Signals, names: tuple[str, ...] | None, role: str) -> list[int]:
    if names is None:
        names = tuple(name for name in signals.channels if role in name.casefold())
    if len(names) not in (1, 2):
        raise InputError(
            f"{signals.path}: cannot tell which channels are the {role.upper()} (it has: "
            f"{listing(signals.channels)}). Name one, or two to subtract, in params.{role}."
        )
    picks = [signals.channel_index(name, f"params.{role}") for name in names]
    if bad := {signals.channels[index] for index in picks} & signals.bad_channels:
        raise InputError(
            f"{signals.path}: marks {listing(sorted(bad))} as bad. Change params.{role}."
        )
    signals.check_same_unit(picks)
    return picks


def watch_signals(signals: Signals, settings: Chain) -> ScreeningRules:
    chain = SignalChain(signals, settings)
    emg, lfp = (
        [Derived("", tuple(signals.channels[i] for i in picks))] for picks in (chain.emg, chain.lfp)
    )
    of_emg: Role = "envelope" if settings.emg_is_envelope else "muscle"
    return watch_derived({of_emg: emg, "brain": lfp}, (1, settings.lowpass_hz or signals.sfreq / 2))
