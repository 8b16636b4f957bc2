"""Which side tables a BIDS recording gets, and how its events are labelled."""

from pathlib import Path

import numpy as np
import pytest

from rhythmlab.errors import InputError, InputWarning
from rhythmlab.io.tables.bids import bids_rows
from rhythmlab.io.tables.bids_settings import Bids
from written_formats import edf, listed, opened

pytestmark = pytest.mark.filterwarnings("ignore::rhythmlab.errors.InputWarning")
OWN = "sub-01/ieeg/sub-01_task-t"


def rows_of(root, files):
    for name, text in {"dataset_description.json": "{}", **files}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        if name.endswith(".edf"):
            edf(root / name, [("G1", "uV", 10, np.zeros(100))], None, [(9, "own")])
        else:
            (root / name).write_text(text)
    return bids_rows(Bids(root=str(root), task="t"))


def events_of(root, table, **read):
    (row,) = rows_of(root, {f"{OWN}_ieeg.edf": "", f"{OWN}_events.tsv": table.replace(",", "\t")})
    return listed(opened(row["path"], row, **read))


def test_tables_are_inherited_from_above_but_never_from_another_acquisition(tmp_path):
    names = [f"{OWN}_ieeg.edf", f"{OWN}_acq-hi_ieeg.edf", f"{OWN}_acq-hi_events.tsv"]
    names += ["task-t_channels.tsv", f"{OWN}_acq-hi_channels.tsv", "sub-01/sub-01_electrodes.tsv"]
    rows = rows_of(tmp_path, dict.fromkeys([*names, "task-other_events.tsv"], ""))
    found = {
        row["recording"]: [Path(row[table]).name for table in ("events", "channels", "electrodes")]
        for row in rows
    }
    assert found["sub-01_task-t"] == ["", "task-t_channels.tsv", "sub-01_electrodes.tsv"]
    assert found["sub-01_task-t_acq-hi"] == [Path(names[n]).name for n in (2, 4, 5)]


def test_labels_come_from_value_or_from_the_column_that_is_named(tmp_path):
    assert events_of(tmp_path, "onset,value\n1,hand\n2,tongue\n") == [(1, "hand"), (2, "tongue")]
    table = "onset,trial_type,value,Side\n1,cue,11,left\n2,cue,12,right\n"
    with pytest.warns(InputWarning, match="`value` varies"):
        assert events_of(tmp_path, table) == [(1, "cue"), (2, "cue")]
    assert events_of(tmp_path, table, columns={"trial_type": "Side"}) == [(1, "left"), (2, "right")]
    with pytest.raises(InputError, match="no header row has the columns onset, hand"):
        events_of(tmp_path, table, columns={"trial_type": "hand"})


def test_unknown_onsets_and_empty_tables_are_warned_of(tmp_path):
    with pytest.warns(InputWarning, match="1 of 2 events have no onset"):
        assert events_of(tmp_path, "onset,duration,trial_type\n1,n/a,a\nn/a,n/a,b\n") == [(1, "a")]
    with pytest.warns(InputWarning, match="lists no events"):
        assert events_of(tmp_path, "onset,duration,trial_type\n") == [(9, "own")]


def test_an_emg_dataset(tmp_path):
    own = OWN.replace("ieeg", "emg")
    (row,) = rows_of(
        tmp_path, {f"{own}_emg.edf": "", f"{own}_channels.tsv": "name\ttype\nG1\tEMG\n"}
    )
    assert opened(row["path"], row).kinds == ("emg",)


def test_the_unit_of_positions_is_inherited_and_what_is_passed_over_is_named(tmp_path):
    files = {
        f"{OWN}_ieeg.edf": "",
        "sub-01/ieeg/sub-01_electrodes.tsv": "name\tx\ty\nG1\t0.01\t0\n",
    }
    files |= {"sub-01/sub-01_coordsystem.json": '{"iEEGCoordinateUnits": "m"}'}
    files |= {f"{OWN}_run-2_ieeg.xyz": "", "participants.tsv": "participant_id\nsub-1\n"}
    with (
        pytest.warns(InputWarning, match=r"ieeg\.xyz left out"),
        pytest.warns(InputWarning, match="no row for sub-01"),
    ):
        (row,) = rows_of(tmp_path, files)
    assert opened(row["path"], row).electrodes.loc["G1", "x"] == 10
