"""Random tables, saved in random ways, come back as they were."""

import csv
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from rhythmlab.io.results import TableSpec, read_table, write_table
from rhythmlab.io.tables.events import read_events
from rhythmlab.io.tables.sheet import read_sheet
from rhythmlab.io.tables.side_tables import read_electrodes, read_spikes, read_transfer_function

WORDS = ["001", "NA", "1e3", "Zoë's", "a b", 'say "hi"', "x;y", "x,y", "True", "$5", "<b>", "0.10"]


def resaved(folder, columns, rng):
    header = [rng.choice([name, name.upper(), f" {name.title()} "]).item() for name in columns]
    rows = [[], *map(list, zip(*columns.values(), strict=True))]
    rows = [header, *(rows[i] for i in np.insert(range(1, len(rows)), rng.integers(len(rows)), 0))]
    if rng.random() < 0.5:
        rows = [["Exported by the lab"], [], *rows]
    if rng.random() < 0.2:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(folder / "t.xlsx")
        return folder / "t.xlsx"
    delimiter, text = rng.choice(list("\t,;")).item(), io.StringIO()
    if delimiter == ";":
        rows = [[str(c).replace(".", ",") if isinstance(c, float) else c for c in r] for r in rows]
    csv.writer(text, delimiter=delimiter, lineterminator=rng.choice(["\n", "\r\n"])).writerows(rows)
    path = folder / ("t.tsv" if delimiter == "\t" else "t.csv")
    path.write_bytes(text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return path


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize("seed", range(40))
def test_every_reader_returns_what_was_saved(tmp_path, seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(2, 9)
    words = rng.permutation(WORDS)[:n].tolist()
    x, y = (np.sort(rng.random(n) * 10.0 ** rng.integers(-4, 4)).round(9).tolist() for _ in "xy")

    events = read_events(resaved(tmp_path, {"trial_type": words, "onset": x, "duration": y}, rng))
    assert (events["trial_type"].tolist(), events["onset"].tolist()) == (words, x)
    spikes = read_spikes(resaved(tmp_path, {"time": x, "electrode": words}, rng))
    assert spikes.to_dict("list") == {"electrode": words, "time": x}
    electrodes = read_electrodes(resaved(tmp_path, {"name": words, "y": y, "x": x}, rng))
    assert (list(electrodes.index), list(electrodes["x"]), list(electrodes["y"])) == (words, x, y)
    response = {"gain": y, "freq_hz": x, "phase_rad": [0.5] * n}
    assert read_transfer_function(resaved(tmp_path, response, rng))[1].tolist() == y
    (tmp_path / "a.edf").touch()
    ids = [word.strip("$<>") for word in words]
    rows = read_sheet(resaved(tmp_path, {"path": ["a.edf"] * n, "recording": ids}, rng))
    assert [row["recording"] for row in rows] == ids


def test_text_is_no_formula_in_a_spreadsheet_and_still_comes_back(tmp_path):
    texts = ["=1+1", "+cmd", "-A1", "@sum", "'=x", "-3.5", *WORDS]
    spec = TableSpec("t", "", {"=name": ""})
    write_table(tmp_path / "t.tsv", pd.DataFrame({"=name": texts}), spec)
    lines = (tmp_path / "t.tsv").read_text().splitlines()
    assert [line for line in lines if line[0] in "=+-@"] == ["-3.5"]
    assert read_table(tmp_path / "t.tsv")["=name"].tolist() == texts
