"""The `bids:` block of a dataset."""

from typing import Annotated, Literal

from pydantic import Field

from rhythmlab.settings import Names, Settings


class Bids(Settings):
    root: str
    """The dataset's top folder."""
    task: Annotated[Names, Field(min_length=1)]
    """A task, or a list. With several, each is a `condition`."""
    conditions: dict[str, str] = {}
    """Other names for those conditions, as in `{motor: movement}`."""
    subjects: Names | None = None
    """Only these subjects. Put quotes around labels such as `"01"`."""
    sessions: Names | None = None
    """Only these sessions."""
    datatype: Literal["eeg", "ieeg", "meg", "emg"] | None = None
    """Needed if the task was recorded in several."""
    space: str | None = None
    """The electrodes' space, if there are several and not just one standard one."""
