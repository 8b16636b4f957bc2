"""One session's files through the real command, in every mode, as far as the report."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from one_session import MODES, Session, main_result
from rhythmlab.calibration.rates import run_experiment
from rhythmlab.cli.main import main
from rhythmlab.io.open import HeldRow, open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.results import read_table
from rhythmlab.scenarios import Experiment
from rhythmlab.studies.spec import modes
from support import Project

pytestmark = pytest.mark.slow

SESSION = Session.make()
PREPARE = {"reference": ["T7", "T8", "Pz", "Fz"]}
CELLS = {"bad_channels": "Pz", "ica_exclude": "17", "band": "24-30", "control_hz": "30-40"}
QUICK = dict.fromkeys(("n_permutations", "n_bootstraps", "n_trimmings"), 100)


def name_of(key):
    return key.replace("/", "_")


def params_of(key):
    known = modes()[key].params.model_fields
    return {name: value for name, value in QUICK.items() if name in known} | MODES[key].params


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("nine") / "lab")
    datasets = []
    for key in MODES:
        row = {"recording": "r0"} | SESSION.row(project.folder / "data", key) | CELLS
        sheet = project.folder / f"{name_of(key)}.csv"
        pd.DataFrame([row]).to_csv(sheet, index=False)
        entry = {"name": name_of(key), "study": modes()[key].name, "recordings": str(sheet)}
        datasets.append(entry | {"prepare": PREPARE, "params": params_of(key)})
        if key == "eeg_coherence/lab":
            datasets[-1]["sweep"] = {"reference": [PREPARE["reference"], "recorded"]}
    project.configure(*datasets)
    project.snakemake()
    return project


def table(project, key, name):
    return read_table(project.folder / f"results/{name_of(key)}/tables/{name}.tsv")


@pytest.mark.parametrize("key", MODES)
def test_the_sheet_and_the_prepare_block_reach_the_analysis(project, key):
    (done,) = table(project, key, "preparation").itertuples()
    assert (done.reference_channels, done.components_removed) == ("T7, T8, Fz", "17")
    assert "carriers" in table(project, key, "influence")
    assert len(table(project, key, "losses"))


@pytest.mark.parametrize("key", MODES)
def test_the_executor_gives_what_snakemake_gives(project, tmp_path, key):
    mode = MODES[key]
    expected = table(project, key, mode.table)[mode.column]
    bench = SESSION.run(tmp_path, key, params_of(key), CELLS, prepare=PREPARE)
    assert expected.notna().any()
    np.testing.assert_array_equal(main_result(bench), expected)


def test_the_calibration_gives_the_statistics_that_snakemake_gives(project):
    study = modes()["beta_events"]
    cells = {"recording": "r0"} | SESSION.row(project.folder / "copy", study.key) | CELLS
    rows = [HeldRow(cells, open_recording(cells, Read(), study.steps.extra_columns()))]
    experiment = Experiment(rows, params_of(study.key) | PREPARE)
    stages = ["collect", "behaviour", "regression", "distributions", "timing"]
    found = run_experiment(study, experiment, stages, 0)["statistics"].set_index("name")
    expected = table(project, study.key, "statistics").set_index("name").loc[found.index]
    assert found["value"].notna().sum() > 10
    columns = ["value", "ci_low", "p"]
    np.testing.assert_allclose(found[columns].astype(float), expected[columns], atol=1e-6)


@pytest.mark.parametrize("key", MODES)
def test_columns_that_change_nothing_are_warned_of(project, key):
    record = json.loads((project.folder / f"results/{name_of(key)}/provenance.json").read_text())
    warnings = "\n".join(record["warnings"])
    assert ("'band' looks like the setting" in warnings) == (not key.startswith("phase_coding"))
    assert ("'control_hz' changes nothing" in warnings) == (key != "ecog_activation")
    assert not re.search("'(bad_channels|ica_exclude|events|spikes)'", warnings)


def test_the_methods_say_how_the_signals_were_prepared(project):
    page = (project.folder / "results/report.html").read_text()
    assert page.count("Signals were taken against the mean of T7, T8, Fz.") == len(MODES)
    assert page.count("Independent components (FastICA) were removed: 1 of 18") == len(MODES)
    assert "recorded reference, unless" not in page


def test_check_says_which_mode_each_dataset_runs_in(project, capsys):
    assert main(["check", str(project.folder / "my.yaml")]) == 0
    said = capsys.readouterr().out
    assert "beta_events_lab: runs beta_events as its `lab` mode, because `task: continuous`" in said
    assert "eeg_coherence: runs eeg_coherence as the paper's own experiment, because" in said
    assert said.count("`lab` mode") == 4


def test_a_sweep_of_a_labs_own_experiment_shows_its_statistics(project):
    folder = project.folder / "results/eeg_coherence_lab"
    sweep = read_table(folder / "tables/sweep.tsv").set_index("id")
    own = read_table(folder / "tables/statistics.tsv").set_index("name")["value"]
    assert sweep["value"][sweep["is_main"]].to_dict() == own.to_dict()
    assert not np.allclose(sweep["value"][~sweep["is_main"]], own)
    assert (folder / "figures/sweep.png").exists()
