import numpy as np
import openpyxl
import pandas as pd
import pytest

from rhythmlab.errors import InputError, InputWarning
from rhythmlab.io.atomic import replacing
from rhythmlab.io.results import Bundle, TableSpec, read_table, write_bundle, write_table
from rhythmlab.io.tables.events import read_events
from rhythmlab.io.tables.sheet import read_sheet

SHEET = "recording\tpath\tgroup\tAge\n001\tdata/a.edf\tcontrôle\t31\nNA\tdata/b.edf\tn/a\t40\n"
EVENTS = "onset\tduration\ttrial_type\n12.5\tn/a\thit\n3.25\t0.5\tmiss\n"
FORMS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16_unmarked": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "csv": lambda text: text.replace("\t", ", ").encode(),
    "german": lambda text: text.replace("\t", ";").replace(".5", ",5").replace(".2", ",2").encode(),
    "title_and_blanks": lambda text: f"My study, 2026\n\n{text}\t\t\n\n".encode(),
    "loud_header": lambda t: (
        t.replace("path\t", " PATH \t").replace("trial_type", "Trial Type").encode()
    ),
    "backslashes": lambda text: text.replace("data/", "data\\").encode(),
}


@pytest.fixture
def table(tmp_path):
    (tmp_path / "data").mkdir()
    for name in ("a.edf", "b.edf"):
        (tmp_path / "data" / name).touch()

    def write(content):
        path = tmp_path / "table.tsv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def expected_rows(folder):
    return [
        {"recording": "001", "path": str(folder / "data/a.edf"), "group": "contrôle", "Age": "31"},
        {"recording": "NA", "path": str(folder / "data/b.edf"), "group": "", "Age": "40"},
    ]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_files_result(table, tmp_path, form):
    assert read_sheet(table(FORMS[form](SHEET))) == expected_rows(tmp_path)
    events = read_events(table(FORMS[form](EVENTS)))
    assert events.to_numpy().tolist() == [[3.25, 0.5, "miss"], [12.5, 0, "hit"]]


def test_a_code_page_is_assumed_aloud(table, tmp_path):
    with pytest.warns(InputWarning, match="Windows-1252"):
        assert read_sheet(table(SHEET.encode("cp1252"))) == expected_rows(tmp_path)


def test_a_workbook_reads_like_text(table, tmp_path):
    book = openpyxl.Workbook()
    for line in SHEET.splitlines():
        book.active.append([31 if cell == "31" else cell for cell in line.split("\t")])
    book.save(tmp_path / "sheet.xlsx")
    assert read_sheet(tmp_path / "sheet.xlsx") == expected_rows(tmp_path)


def test_a_misspelt_column_is_pointed_out(table):
    with pytest.warns(InputWarning, match="Did you mean 'group'"):
        read_sheet(table(SHEET.replace("group", "grop")))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("recording", "id", "no header row has the columns recording, path"),
        ("NA\t", "001\t", "line 3: the recording id '001' is already on line 2"),
        ("NA\t", "../NA\t", "line 3: the recording id '../NA' must start"),
        ("b.edf", "c.edf", "line 3: the path 'data/c.edf' does not exist"),
        ("data/b.edf", "", "line 3: the path is empty"),
        ("40", "40\textra", "line 3: has more cells"),
        ("n/a", "Contrôle", "has both 'contrôle' and 'Contrôle'"),
        ("Age", "Group", "'group' appears twice"),
        ("contrôle", '"contrôle', "unclosed quote"),
    ],
)
def test_a_bad_sheet_names_its_line_and_fault(table, old, new, message):
    with pytest.raises(InputError, match=f"table.tsv.*{message}"):
        read_sheet(table(SHEET.replace(old, new)))


@pytest.mark.parametrize(
    ("onsets", "message"),
    [
        ("1,250\n2,500", "decimals or thousands"),
        ("1,5\n2.5", "decimals or thousands"),
        ("1.5\n2 s", "line 3: onset is '2 s'"),
        ("1.5\n1e999", "line 3: onset is '1e999'"),
    ],
)
def test_an_unclear_number_is_refused(table, onsets, message):
    with pytest.raises(InputError, match=message):
        read_events(table(f"onset\n{onsets}\n"))


def test_results_come_back_as_written(tmp_path):
    frame = pd.DataFrame(
        {
            "id": ["001", "NA", ""],
            "x": [1.0, np.nan, 2.0],
            "n": [1, 2, 3],
            "ok": [True, False, True],
        }
    )
    write_table(tmp_path / "t.tsv", frame, TableSpec("t", "", dict.fromkeys(frame, "")))
    pd.testing.assert_frame_equal(read_table(tmp_path / "t.tsv"), frame)
    write_bundle(tmp_path / "b.npz", {"frame": frame, "array": np.eye(2), "value": {"a": 1}})
    bundle = Bundle(tmp_path / "b.npz")
    pd.testing.assert_frame_equal(bundle["frame"], frame)
    assert (bundle["array"].tolist(), bundle["value"]) == ([[1, 0], [0, 1]], {"a": 1})


def test_a_newer_result_format_is_refused(tmp_path):
    (tmp_path / "t.json").write_text('{"format_version": 99}')
    with pytest.raises(InputError, match="result format 99"):
        read_table(tmp_path / "t.tsv")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def fail_midway():
        with replacing(tmp_path / "out") as scratch:
            scratch.write_text("half")
            raise OSError("disk full")

    (tmp_path / "out").write_text("old")
    with pytest.raises(OSError, match="disk full"):
        fail_midway()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
