"""Screen one recording."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Continuous, Trials, at_rate_of, end_to_end
from rhythmlab.io.tables.events import events_frame, is_bad_span, is_join
from rhythmlab.io.tables.exclusions import DOUBLED_SPIKES, DOUBLED_TRIGGER, Listed
from rhythmlab.screening import artefacts, repeats
from rhythmlab.screening.artefacts import Sizes
from rhythmlab.screening.channels import (
    cancelled_pairs,
    odd_channels,
    warn_of_lone_channels,
    warn_of_suspects,
)
from rhythmlab.screening.excerpts import largest_stretches
from rhythmlab.screening.findings import (
    ALL_CHANNELS,
    BAD_SPAN,
    FLAT,
    JOIN,
    MARKED_BAD,
    NAN,
    REPEATED_TRIAL,
    SET_ASIDE,
    WHOLE,
    Finding,
    findings_frame,
    merged_findings,
    shared_listed_once,
    to_samples,
)
from rhythmlab.screening.gain import warn_of_gain_steps
from rhythmlab.screening.hum import find_lines, lines_left
from rhythmlab.screening.listed import from_table, warn_of_unlisted
from rhythmlab.screening.rules import ScreeningRules, used_channels, with_sums
from rhythmlab.screening.settings import Screen
from rhythmlab.screening.survey import Survey, survey

_MUCH_OVERLAP = 0.1
_HUM_REACH = 2.5
"""Short kernels and wavelet filters let in hum from this many times the top of the band."""


def screen(
    recording: Continuous | Trials,
    rules: ScreeningRules,
    settings: Screen,
    listed: Iterable[Sequence[Any]] = (),
) -> Analysis:
    """`listed` are the recording's rows of the user's own table of exclusions."""
    recording = at_rate_of(recording, used_channels(rules.roles, rules.sums))
    signals = with_sums(end_to_end(recording), rules.sums)
    length = recording.data.shape[2] if isinstance(recording, Trials) else 0
    breaks = np.arange(length, signals.n_samples, length) if length else np.empty(0, dtype=int)
    span_s = np.array(rules.interval_s or (0, signals.duration_s))
    span = (np.rint(span_s * signals.sfreq).astype(int) + np.array([-1, 2])).clip(
        0, signals.n_samples
    )

    certain, names = _marked(signals, rules)
    marks = np.array([own[1:3] for own in certain if own.start != WHOLE], dtype=int).reshape(-1, 2)
    cuts = np.unique(np.r_[span, breaks, marks[marks[:, 0] == marks[:, 1], 0]].clip(*span))
    segments = np.column_stack([cuts[:-1], cuts[1:]])
    found = survey(signals, rules, names, segments, marks, settings.flat_s)
    counts = [own.channel for own in found.dead if own.is_count]
    rules = replace(rules, roles={**rules.roles, **dict.fromkeys(counts, "envelope")})

    lines_hz = _lines_hz(found, rules, settings)
    if lines_hz and length:  # Hum that is mirrored at each trial's ends spreads into every band.
        found = survey(signals, rules, names, segments, marks, settings.flat_s, lines_hz)

    certain += _dead(found, rules, short=False)
    sizes = artefacts.measure(found, rules, settings, _onsets(recording, signals))
    detected = [
        *_detect(found, sizes, signals, rules, settings, certain),
        *_repeated_trials(recording, rules),
    ]
    own_rows = list(from_table([Listed(*row) for row in listed], signals, length))
    if settings.exclusions and not settings.also_detect:
        warn_of_unlisted(signals, detected if settings.detect else [], own_rows)
        detected = []
    findings = findings_frame([*certain, *own_rows, *(detected if settings.detect else [])])
    _warn_of_channels(signals, findings)
    if settings.detect:
        gone = findings["channel"][findings["start"] == WHOLE]
        sound = np.flatnonzero(
            [rules.roles[name] == "brain" and name not in set(gone) for name in names]
        )
        warn_of_gain_steps(signals.path, found, sound, signals.sfreq, length)
        if left := lines_left(found.spectrum, sound, lines_hz, rules.band_hz):
            warn(
                f"{signals.path}: has {listing(left, 4)}. That stays in, and can mislead the "
                "analysis near it."
            )
    return {
        "findings": findings,
        "breaks": breaks,
        **find_doubles(recording, settings),
        "sketch": repeats.sketch(found.landmarks),
        "freqs_hz": found.spectrum.freqs_hz,
        "density": found.spectrum.density(),
        "amplitude": np.sqrt(found.usual.sum(axis=1)),
        "excerpts": largest_stretches(signals, found, sizes, findings, breaks),
        "about": {
            "path": str(recording.path),
            "sfreq": signals.sfreq,
            "span": span.tolist(),
            "trial_samples": length,
            "channels": list(rules.roles),
            "measured": names,
            "units": [signals.units[signals.channels.index(name)] for name in names],
            "sums": {name: dict(weights) for name, weights in rules.sums.items()},
            "lines_hz": lines_hz,
            "unfiltered": [name for name in names if rules.roles[name] == "envelope"],
        },
    }


def screen_headers(
    recording: Continuous | Trials,
    rules: ScreeningRules,
    settings: Screen,
    listed: Sequence[Listed],
) -> Analysis:
    """As much of a screening as the file's marks and the user's tables give, with no sample
    read."""
    recording = at_rate_of(recording, used_channels(rules.roles, rules.sums))
    signals = with_sums(end_to_end(recording), rules.sums)
    length = recording.data.shape[2] if isinstance(recording, Trials) else 0
    findings = [*_marked(signals, rules)[0], *from_table(listed, signals, length)]
    about = {"channels": list(rules.roles), "sums": rules.sums, "span": [0, signals.n_samples]}
    return {
        "findings": findings_frame(findings),
        "breaks": np.arange(length, signals.n_samples, length or signals.n_samples),
        "about": about | {"lines_hz": [], "unfiltered": []},
        **find_doubles(recording, settings),
    }


def _marked(signals: Continuous, rules: ScreeningRules) -> tuple[list[Finding], list[str]]:
    """What the file and the sheet mark, and the channels that remain."""
    marks = list(_marks(signals, rules))
    names = [name for name in rules.roles if name not in {own.channel for own in marks}]
    if not names:
        raise InputError(f"{signals.path}: every channel is marked bad. {SET_ASIDE}")
    spans = np.array(sorted(own[1:3] for own in marks if own.reason == BAD_SPAN)).reshape(-1, 2)
    reached = np.maximum.accumulate(np.r_[0, spans[:, 1]])
    if (np.r_[spans[:, 0], signals.n_samples] <= reached).all():
        raise InputError(f"{signals.path}: is marked BAD from start to end. {SET_ASIDE}")
    return marks, names


def find_doubles(recording: Continuous | Trials, settings: Screen) -> Analysis:
    """Doubled triggers and spikes."""
    events = recording.events if isinstance(recording, Continuous) else events_frame()
    spikes = pd.DataFrame() if recording.spikes is None else recording.spikes
    is_event = repeats.doubled_events(events, settings.bounce_s)
    is_spike = repeats.doubled_spikes(spikes) if len(spikes) else np.empty(0, dtype=bool)
    outcome = "They count once." if settings.detect else "With `screen: false` they count twice."
    if is_event.any():
        warn(
            f"{recording.path}: {is_event.sum()} doubled triggers repeat an equal event within "
            f"{settings.bounce_s:g} s (screen.bounce_s). {outcome}"
        )
    electrodes = spikes["electrode"][is_spike].unique().tolist() if is_spike.any() else []
    if electrodes:
        warn(
            f"{recording.path}: {is_spike.sum()} doubled spikes on {listing(electrodes)} follow "
            f"another within 0.5 ms. {outcome}"
        )
    if len(spikes) and (echoing := list(repeats.echoing_electrodes(spikes))):
        warn(
            f"{recording.path}: many spikes follow another by one lag on {listing(echoing)}, as if "
            "each were detected twice. They all count. Check the sorting."
        )
    doubles = [(ALL_CHANNELS, onset_s, DOUBLED_TRIGGER) for onset_s in events["onset"][is_event]]
    doubles += [(name, np.nan, DOUBLED_SPIKES) for name in electrodes]
    table = pd.DataFrame(doubles * settings.detect, columns=["channel", "onset_s", "reason"])
    return {
        "is_doubled_event": is_event & settings.detect,
        "is_doubled_spike": is_spike & settings.detect,
        "doubles": table.astype({"onset_s": float}),
    }


def _marks(signals: Continuous, rules: ScreeningRules) -> Iterator[Finding]:
    events = signals.events[is_bad_span(signals.events)]
    for onset_s, duration_s, joins in zip(
        events["onset"], events["duration"], is_join(events), strict=True
    ):
        start, stop = to_samples(onset_s, duration_s, signals.sfreq)
        if stop > 0 and start < signals.n_samples:
            span = max(start, 0), min(stop, signals.n_samples)
            yield Finding(ALL_CHANNELS, *span, JOIN if joins else BAD_SPAN)
    for name in rules.roles:
        if name in signals.bad_channels | rules.listed_bad:
            yield Finding(name, WHOLE, 0, MARKED_BAD)


def _dead(found: Survey, rules: ScreeningRules, *, short: bool) -> Iterator[Finding]:
    channels = [own for own in found.dead if own.channel not in rules.sums]
    frames = [
        merged_findings(
            own.findings(may_rest=rules.roles[own.channel] == "envelope", short=short),
            found.hop // 4,
        )
        for own in channels
    ]
    alive = [frame for own, frame in zip(channels, frames, strict=True) if not own.is_all_dead]
    for own, frame in zip(channels, frames, strict=True):
        if own.is_all_dead and not short:
            yield Finding(
                own.channel, WHOLE, 0, NAN if {row.reason for row in frame} == {NAN} else FLAT
            )
    yield from shared_listed_once(alive, found.hop // 4)


def _detect(
    found: Survey,
    sizes: Sizes,
    signals: Continuous,
    rules: ScreeningRules,
    settings: Screen,
    certain: list[Finding],
) -> list[Finding]:
    kinds = [signals.kinds[signals.channels.index(name)] for name in found.names]
    is_brain = np.array([rules.roles[name] == "brain" for name in found.names])
    whole: list[Finding] = []
    for kind in dict.fromkeys(kinds) if settings.noisy_ratio else ():
        peers = np.flatnonzero(is_brain & (np.array(kinds) == kind))
        whole += odd_channels(found, peers, rules, settings.noisy_ratio or np.inf)
        if settings.detect:
            warn_of_suspects(signals.path, found, peers, rules, settings.noisy_ratio or np.inf)
    if settings.noisy_ratio and settings.detect:
        warn_of_lone_channels(signals.path, found, rules, settings.noisy_ratio)
    if settings.bridge_ratio:
        whole += found.likeness.findings(found.names, settings.bridge_ratio)
        whole += cancelled_pairs(found, rules, settings.bridge_ratio)
    gone = {own.channel for own in (*certain, *whole) if own.start == WHOLE}
    brain = np.flatnonzero(is_brain & ~np.isin(found.names, list(gone)))

    stretches = list(_dead(found, rules, short=True))
    if settings.artefact_ratio:
        stretches += artefacts.quiet_stretches(found, brain)
        large = list(artefacts.artefacts(found, sizes, brain))
        lost = Counter[str]()
        for own in large:
            lost[own.channel] += own.stop - own.start
        most = settings.max_artefact_share * (found.windows[-1, 2] - found.windows[0, 0])
        often = [name for name in lost if name and name not in gone and lost[name] > most]
        whole += [Finding(name, WHOLE, 0, "noisy at times") for name in often]
        gone, stretches = {*gone, *often}, stretches + large
    return whole + [own for own in stretches if own.channel not in gone]


def _repeated_trials(recording: Continuous | Trials, rules: ScreeningRules) -> Iterator[Finding]:
    if isinstance(recording, Trials):
        picks = [number for number, name in enumerate(recording.channels) if name in rules.roles]
        length = recording.data.shape[2]
        if (share := repeats.overlap_share(recording.data[:, picks[0]])) > _MUCH_OVERLAP:
            warn(
                f"{recording.path}: its trials overlap in time, and repeat {share:.0%} of the one "
                "before. They count as independent, so intervals are too narrow and coherence "
                "too high. Give the continuous recording, or shorter trials."
            )
        for trial in repeats.repeated_trials(recording.data[:, picks]):
            yield Finding(ALL_CHANNELS, trial * length, (trial + 1) * length, REPEATED_TRIAL)


def _onsets(recording: Continuous | Trials, signals: Continuous) -> Array:
    if isinstance(recording, Trials):
        n_trials, _, length = recording.data.shape
        return np.asarray(np.arange(n_trials) * length - (recording.tmin or 0) * recording.sfreq)
    return np.asarray(signals.events["onset"][~is_bad_span(signals.events)] * signals.sfreq)


def _lines_hz(found: Survey, rules: ScreeningRules, settings: Screen) -> list[float]:
    if not (settings.detect and settings.mains_hz):
        return []
    roles = np.array([rules.roles[name] for name in found.names])
    top_hz = np.inf if "muscle" in roles else max(_HUM_REACH * rules.band_hz[1], 190)
    stated_hz = None if settings.mains_hz == "auto" else settings.mains_hz
    rows = np.flatnonzero(~np.isin(roles, ["part", "envelope"]))
    return find_lines(found.spectrum, rows, stated_hz, top_hz)


def _warn_of_channels(signals: Continuous, findings: pd.DataFrame) -> None:
    whole = findings[(findings["start"] == WHOLE) & (findings["reason"] != MARKED_BAD)]
    if len(whole):
        faults = listing(f"{row.channel} ({row.reason})" for row in whole.itertuples())
        warn(f"{signals.path}: channels left out: {faults}.")
