"""Screen one recording."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Continuous, Trials, at_rate_of, end_to_end, trial_samples
from rhythmlab.io.tables.events import is_bad_span, is_join
from rhythmlab.io.tables.exclusions import Listed
from rhythmlab.screening import artefacts, repeats
from rhythmlab.screening.artefacts import Sizes
from rhythmlab.screening.channels import (
    cancelled_pairs,
    odd_channels,
    warn_of_lone_channels,
    warn_of_suspects,
)
from rhythmlab.screening.doubles import find_doubles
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
    covered,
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
    length = trial_samples(recording)
    breaks = _trial_breaks(signals, length)
    span = _screened_span(signals, rules)

    certain, names = _marked(signals, rules)
    marks = _spans_of(finding for finding in certain if finding.start != WHOLE)
    instants = marks[marks[:, 0] == marks[:, 1], 0]
    cuts = np.unique(np.r_[span, breaks, instants].clip(*span))
    segments = np.column_stack([cuts[:-1], cuts[1:]])
    found = survey(signals, rules, names, segments, marks, settings.flat_s)
    counting = [dead.channel for dead in found.dead if dead.is_count]
    rules = replace(rules, roles={**rules.roles, **dict.fromkeys(counting, "envelope")})

    lines_hz = _lines_hz(found, rules, settings)
    if lines_hz and length:  # Hum that is mirrored at each trial's ends spreads into every band.
        found = survey(signals, rules, names, segments, marks, settings.flat_s, lines_hz)

    certain += _dead(found, rules, short=False)
    sizes = artefacts.measure(found, rules, settings, _onsets(recording, signals))
    detected = [
        *_detect(found, sizes, signals, rules, settings, certain),
        *_repeated_trials(recording, rules),
    ]
    by_user = list(from_table([Listed(*row) for row in listed], signals, length))
    if not settings.detect:
        detected = []
    if settings.exclusions and not settings.also_detect:
        warn_of_unlisted(signals, detected, by_user)
        detected = []
    findings = findings_frame([*certain, *by_user, *detected])
    _warn_of_channels(signals, findings)
    if settings.detect:
        gone = set(findings["channel"][findings["start"] == WHOLE])
        sound = np.flatnonzero([rules.roles[n] == "brain" and n not in gone for n in names])
        warn_of_gain_steps(signals.path, found, sound, signals.sfreq, length)
        if lines := lines_left(found.spectrum, sound, lines_hz, rules.band_hz):
            warn(
                f"{signals.path}: has {listing(lines, 4)}. That stays in, and can mislead the "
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
            "units": [signals.unit_of(name) for name in names],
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
    """What the file's marks and the user's tables give of a screening, with no sample read."""
    recording = at_rate_of(recording, used_channels(rules.roles, rules.sums))
    signals = with_sums(end_to_end(recording), rules.sums)
    length = trial_samples(recording)
    findings = [*_marked(signals, rules)[0], *from_table(listed, signals, length)]
    about = {"channels": list(rules.roles), "sums": rules.sums, "span": [0, signals.n_samples]}
    return {
        "findings": findings_frame(findings),
        "breaks": _trial_breaks(signals, length),
        "about": about | {"lines_hz": [], "unfiltered": []},
        **find_doubles(recording, settings),
    }


def _trial_breaks(signals: Continuous, length: int) -> Array:
    """The samples at which one stored trial ends and the next begins."""
    return np.arange(length, signals.n_samples, length) if length else np.empty(0, dtype=int)


def _screened_span(signals: Continuous, rules: ScreeningRules) -> Array:
    """The start and stop in samples, with room for the study's own rounding."""
    span_s = np.array(rules.interval_s or (0, signals.duration_s))
    span = np.rint(span_s * signals.sfreq).astype(int) + np.array([-1, 2])
    return np.asarray(span.clip(0, signals.n_samples))


def _spans_of(findings: Iterable[Finding]) -> Array:
    spans = [(finding.start, finding.stop) for finding in findings]
    return np.array(spans, dtype=int).reshape(-1, 2)


def _marked(signals: Continuous, rules: ScreeningRules) -> tuple[list[Finding], list[str]]:
    """What the file and the sheet mark, and the channels that remain."""
    marks = [*_marks(signals, rules), *rules.known]
    marked_bad = {mark.channel for mark in marks}
    names = [name for name in rules.roles if name not in marked_bad]
    if not names:
        raise InputError(f"{signals.path}: every channel is marked bad. {SET_ASIDE}")
    bad_spans = _spans_of(mark for mark in marks if mark.reason == BAD_SPAN)
    if covered(*bad_spans.T) >= signals.n_samples:
        raise InputError(f"{signals.path}: is marked BAD from start to end. {SET_ASIDE}")
    return marks, names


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
    """The flat and missing stretches: the `short` ones, which are a judgement, or the others."""
    slack = found.hop // 4
    of_living = []
    for dead in found.dead:
        if dead.channel in rules.sums:
            continue
        may_rest = rules.roles[dead.channel] == "envelope"
        stretches = merged_findings(dead.findings(may_rest=may_rest, short=short), slack)
        if not dead.is_all_dead:
            of_living.append(stretches)
        elif not short:
            is_missing = {stretch.reason for stretch in stretches} == {NAN}
            yield Finding(dead.channel, WHOLE, 0, NAN if is_missing else FLAT)
    yield from shared_listed_once(of_living, slack)


def _detect(
    found: Survey,
    sizes: Sizes,
    signals: Continuous,
    rules: ScreeningRules,
    settings: Screen,
    certain: list[Finding],
) -> list[Finding]:
    is_brain = np.array([rules.roles[name] == "brain" for name in found.names])
    whole = _noisy_channels(found, signals, rules, settings, is_brain)
    if settings.bridge_ratio:
        whole += found.likeness.findings(found.names, settings.bridge_ratio)
        whole += cancelled_pairs(found, rules, settings.bridge_ratio)
    gone = {finding.channel for finding in (*certain, *whole) if finding.start == WHOLE}
    brain = np.flatnonzero(is_brain & ~np.isin(found.names, list(gone)))

    stretches = list(_dead(found, rules, short=True))
    if settings.artefact_ratio:
        stretches += artefacts.quiet_stretches(found, brain)
        large = list(artefacts.artefacts(found, sizes, brain))
        often = [name for name in _often_hit(large, found, settings) if name not in gone]
        whole += [Finding(name, WHOLE, 0, "noisy at times") for name in often]
        gone.update(often)
        stretches += large
    return whole + [stretch for stretch in stretches if stretch.channel not in gone]


def _noisy_channels(
    found: Survey, signals: Continuous, rules: ScreeningRules, settings: Screen, is_brain: Array
) -> list[Finding]:
    """Each channel is set against the others of its kind."""
    if not settings.noisy_ratio:
        return []
    kinds = [signals.kind_of(name) for name in found.names]
    noisy: list[Finding] = []
    for kind in dict.fromkeys(kinds):
        peers = np.flatnonzero(is_brain & (np.array(kinds) == kind))
        noisy += odd_channels(found, peers, rules, settings.noisy_ratio)
        if settings.detect:
            warn_of_suspects(signals.path, found, peers, rules, settings.noisy_ratio)
    if settings.detect:
        warn_of_lone_channels(signals.path, found, rules, settings.noisy_ratio)
    return noisy


def _often_hit(large: list[Finding], found: Survey, settings: Screen) -> list[str]:
    """The channels that have artefacts of their own for too much of the time."""
    samples_lost = Counter[str]()
    for artefact in large:
        if artefact.channel != ALL_CHANNELS:
            samples_lost[artefact.channel] += artefact.stop - artefact.start
    most = settings.max_artefact_share * (found.windows[-1, 2] - found.windows[0, 0])
    return [name for name, count in samples_lost.items() if count > most]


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
