"""What a recording's header and tables already show."""

from typing import Any

from rhythmlab.errors import Problems
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.io.timed_tables import Wanted
from rhythmlab.screening.rules import ScreeningRules
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.phase_coding.params import Params
from rhythmlab.studies.phase_coding.recording.session import Session, watch_lfps
from rhythmlab.studies.phase_coding.recording.trials import OBJECT_COLUMNS

WANTED = Wanted(flags=["correct"], texts=OBJECT_COLUMNS)


def check(
    recording: Continuous | Trials, params: Params, row: Row, problems: Problems
) -> ScreeningRules | None:
    return watch_lfps(recording, params, params)


def rehearse(screened: Screened[Any], params: Params, row: Row) -> None:
    Session(screened, params, params, params, params).pairing(params)
