"""The user's own exclusions, which take the place of the detectors'."""

from collections.abc import Iterator, Sequence

from rhythmlab.errors import InputError, tally, warn
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.exclusions import Listed
from rhythmlab.screening.findings import ALL_CHANNELS, WHOLE, Finding, to_samples


def from_table(
    listed: Sequence[Listed], signals: Continuous, trial_samples: int
) -> Iterator[Finding]:
    """`trial_samples` is the length of a stored trial, or 0 for a continuous recording."""
    for row in listed:
        index = signals.channel_index(row.channel, "screen.exclusions") if row.channel else None
        channel = ALL_CHANNELS if index is None else signals.channels[index]
        if row.trial is None and row.onset_s is None:
            yield Finding(channel, WHOLE, 0, row.reason)
            continue
        if (row.trial is None) == bool(trial_samples):
            mend = "Give the stored trial's" if trial_samples else "It is continuous, so empty the"
            raise InputError(
                f"{signals.path}: a row of screen.exclusions does not fit it. {mend} `trial`."
            )
        length = trial_samples or signals.n_samples
        offset = int(row.trial or 0) * trial_samples
        if row.onset_s is None:
            start, stop = 0, length
        else:
            start, stop = to_samples(row.onset_s, row.duration_s or 0, signals.sfreq)
        if start > length or stop < 0 or offset >= signals.n_samples:
            where = f"trial {row.trial:g}" if offset >= signals.n_samples else f"{row.onset_s:g} s"
            raise InputError(
                f"{signals.path}: screen.exclusions lists {where}, which lies outside it. Times "
                "are seconds from the first sample, and trials count from 0."
            )
        yield Finding(channel, offset + max(start, 0), offset + min(stop, length), row.reason)


def warn_of_unlisted(signals: Continuous, detected: list[Finding], listed: list[Finding]) -> None:
    def is_listed(finding: Finding) -> bool:
        return any(
            row.channel in (ALL_CHANNELS, finding.channel)
            and (row.start == WHOLE or (row.start < finding.stop and row.stop > finding.start))
            for row in listed
        )

    if others := [finding.reason for finding in detected if not is_listed(finding)]:
        warn(
            f"{signals.path}: screen.exclusions does not list what the detectors found, so it is "
            f"kept ({tally(others)}). Set screen.also_detect to leave it out."
        )
