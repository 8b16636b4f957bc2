"""One small run with a sweep, seen through both reports."""

import shutil
from pathlib import Path
from urllib.parse import unquote, urlparse

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

from rhythmlab.io.results import read_table
from rhythmlab.report.overview import recording_rows
from rhythmlab.report.pages import template
from rhythmlab.report.statistics import in_words
from support import Project

DATASET = {
    "name": "d",
    "study": "emg_coherence",
    "simulate": {"n_recordings": 1, "sfreq": 5000, "n_blocks": 3},
    "params": {"n_permutations": 200, "n_tapers": 3},
}
SWEEP = {"n_tapers": [3, 5], "rewarded": [["reward_a", "reward_b"], ["reward_a"]]}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("reports"))
    project.configure(DATASET | {"sweep": SWEEP})
    project.planned = project.pending()
    project.output = project.snakemake()
    return project


@pytest.fixture
def page():
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(offline=True)
        page.requested = []
        page.on("request", lambda request: page.requested.append(request.url))
        yield page
        assert {urlparse(url).scheme for url in page.requested} <= {"file", "data", "blob"}


@pytest.mark.slow
def test_a_sweep_shares_the_stages_that_its_settings_do_not_reach(project):
    counts = [project.planned[rule] for rule in ("emg_analyze", "emg_spectra", "emg_compare")]
    assert counts == [1, 2, 4]
    assert project.planned["simulate"] == project.planned["recordings"] == 1


@pytest.mark.slow
def test_a_variant_gives_what_its_settings_give_on_their_own(project):
    params = DATASET["params"] | {"n_tapers": 5, "rewarded": ["reward_a"]}
    project.configure(DATASET | {"params": params}, results="alone")
    project.snakemake("alone/d/tables/claims.tsv")
    project.configure(DATASET | {"sweep": SWEEP})
    alone = read_table(project.folder / "alone/d/tables/claims.tsv")
    sweep = read_table(project.folder / "results/d/tables/sweep.tsv")
    obtained = sweep.groupby("variant")["obtained"].agg(list)
    assert obtained[4] == alone["obtained"].tolist() != obtained[1]
    assert set(sweep["variant"][sweep["is_main"]]) == {1}


@pytest.mark.slow
def test_a_run_ends_with_the_verdicts_and_the_reports_place(project):
    verdicts = read_table(project.folder / "results/claims.tsv")["verdict"]
    ending = project.output.partition("Claims: ")[2]
    assert all(f"{count} {verdict}" in ending for verdict, count in verdicts.value_counts().items())
    assert "Report: results/report.html" in ending


@pytest.mark.parametrize("width", [1280, 375])
@pytest.mark.slow
def test_the_report_is_whole_offline_and_fits_the_screen(project, page, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto((project.folder / "results/report.html").as_uri())
    assert page.locator(".card .result").bounding_box()["y"] < 400
    page.evaluate("[...document.images].forEach(image => { image.loading = 'eager'; })")
    page.wait_for_function("[...document.images].every(image => image.complete)")
    widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert len(widths) == 1 + len(list(project.folder.glob("results/d/figures/*.png")))
    assert min(widths) > 0
    for link in map(urlparse, page.evaluate("[...document.links].map(link => link.href)")):
        assert link.scheme == "file"
        assert Path(unquote(link.path)).is_file()
        assert not link.fragment or page.locator(f"#{link.fragment}").count() == 1
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert "3 [paper: 5]" in page.locator(".methods mark").all_inner_texts()


@pytest.mark.parametrize("width", [1280, 375])
@pytest.mark.slow
def test_the_contents_stay_in_view_and_a_recording_has_its_page(project, page, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto((project.folder / "results/report.html").as_uri())
    page.get_by_role("navigation").get_by_text("Recordings").click()
    assert page.evaluate("scrollY") > 800
    assert page.get_by_role("navigation").bounding_box()["y"] == 0
    page.locator(".rows").get_by_text("sim01").click()
    page.wait_for_function(
        "document.title.startsWith('sim01') && document.images[0].naturalWidth > 0"
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_an_odd_recording_of_500_stands_out_and_the_overview_sorts_by_number(page, tmp_path, rng):
    names = [f"<r{n}>" for n in range(500)]
    values = np.r_[rng.uniform(8, 12, 499), 40]
    sheet = pd.DataFrame({"recording": names, "subject": names, "group": "", "condition": ""})
    tables = {
        "recordings": sheet,
        "screening": sheet.assign(
            lost_percent=0.0, channels_left_out="", amplitude=9.0, amplitude_unit="µV"
        ),
        "losses": sheet.assign(n_found=100, n_lost=np.r_[30, np.zeros(499)]),
        "main": sheet.assign(value=values),
    }
    rows = recording_rows(
        tables.__getitem__, [("main", "value", "Size")], {name: [] for name in names}
    )
    assert {row["name"]: list(row["odd"]) for row in rows if row["odd"]} == {
        "<r0>": ["Lost (%)"],
        "<r499>": ["Size"],
    }

    cells = template("parts").module.data_cell
    body = "".join(f"<tr>{cells(row['cells']['Size'])}</tr>" for row in rows)
    table = f"<table><thead><tr><th><button>Size</button><tbody>{body}</table>"
    page.set_content(template("base").render().replace("<main>", f"<main>{table}"))
    page.get_by_role("button").click()
    shown = list(map(float, page.locator("td").all_inner_texts()))
    assert shown == sorted(shown, reverse=True)


@pytest.mark.parametrize(
    ("row", "wording", "expected"),
    [
        ({"value": 100.0}, "{}% found", "100% found"),
        ({"value": 0.718}, "median error {} Hz", "median error 0.72 Hz"),
        (
            {"value": -12.34, "ci_low": -20.0, "ci_high": -4.5, "p": 0.003},
            "by {}% of it",
            "by −12.3% [−20, −4.5] of it, p = 0.003",
        ),
        ({"value": 2705.0}, "{} spikes", "2,705 spikes"),
    ],
)
def test_numbers_read_as_a_person_would_write_them(row, wording, expected):
    assert in_words({"ci_low": np.nan, "p": np.nan} | row, wording) == expected


@pytest.mark.slow
def test_snakemakes_own_report_has_categories_and_captions(project, page):
    project.snakemake("--report", "own.html")
    page.goto((project.folder / "own.html").as_uri())
    for entry in ("Claims", "d (simulated)"):
        page.get_by_text(entry, exact=True).first.wait_for()
    assert "bold marks the dataset" in (project.folder / "own.html").read_text()
