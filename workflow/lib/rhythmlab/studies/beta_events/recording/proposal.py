"""The params that suit a recording, where the paper's do not."""

from collections.abc import Iterator

from rhythmlab.errors import InputError, listing
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.events import is_bad_span
from rhythmlab.preparation.channels import brain_channels
from rhythmlab.preparation.trials import trials_as_events
from rhythmlab.studies.beta_events.recording.selection import code_labels
from rhythmlab.studies.steps import Proposal


def propose(recording: Continuous | Trials) -> Iterator[Proposal]:
    events = trials_as_events(recording) if isinstance(recording, Trials) else recording.events
    labels = list(events["trial_type"][~is_bad_span(events)].unique())

    def has_trials_of(first: str, second: str) -> bool:
        try:
            code_labels(labels, (first, second), recording.path)
        except InputError:
            return False
        return bool(labels)

    if "lick" in map(str.casefold, labels):
        yield Proposal("task", "mouse_detection", "it has licks")
    elif has_trials_of("hit", "miss"):
        pass  # that is the default task
    elif has_trials_of("attend_in", "attend_out"):
        yield Proposal("task", "human_attention", "it has attend_in or attend_out trials")
    else:
        found = f"its events are {listing(labels, 6)}" if labels else "it has no events"
        why = f"{found}, with no hits and misses to cut trials around"
        yield Proposal("task", "continuous", why)
    if (count := len(brain_channels(recording))) > 1:
        yield Proposal("channels", "all", f"it has {count}; or name one as `channel`")
