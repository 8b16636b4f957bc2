import re

import pytest
import yaml

from support import Project

pytestmark = pytest.mark.slow


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "project")


def test_tables_are_identical_at_any_core_count_and_order_of_jobs(project):
    simulate = {"task": "mouse_detection", "n_recordings": 2, "n_trials": 200}
    params = {"n_bootstraps": 200, "n_permutations": 200}
    mouse = {"name": "m", "study": "beta_events", "simulate": simulate, "params": params}
    project.configure(mouse, results="one")
    project.snakemake("one/claims.tsv", cores=1)
    project.configure(mouse, results="two")
    project.snakemake("two/m/work/recordings/sim02.npz")
    project.snakemake(
        "two/claims.tsv", "two/m/simulated/recordings.tsv", "--prioritize", "beta_timing"
    )

    def tables(folder):
        return {p.name: p.read_bytes() for p in (project.folder / folder).glob("m/tables/*")}

    assert len(tables("one")) > 30
    assert tables("one") == tables("two")

    project.configure(mouse, results="other", seed=1)
    project.snakemake("other/m/tables/events.tsv")
    assert tables("other")["events.tsv"] != tables("one")["events.tsv"]

    # Simulated files stay marked as such when they come back through a sheet.
    sheet, params = "two/m/simulated/recordings.tsv", {"task": "mouse_detection", "channel": "LFP1"}
    again = {"name": "m", "study": "beta_events", "recordings": sheet}
    project.configure(again | {"params": params | {"ica_exclude": [0]}}, results="again")
    project.snakemake("again/m/tables/events.tsv")
    assert tables("again")["events.tsv"] == tables("one")["events.tsv"]


def test_a_bad_config_stops_before_any_job(project):
    project.configure(
        {"name": "d", "study": "beta_events", "simulate": {}, "params": {"cylces": 7}}
    )
    output = project.snakemake(succeeds=False)
    assert "Did you mean 'cycles'?" in output
    assert "Traceback" not in output
    assert not (project.folder / "results").exists()


def test_a_failed_job_ends_the_run_with_its_message_and_logs_the_traceback(project):
    (project.folder / "a.edf").write_text("not an EDF file")
    (project.folder / "sheet.tsv").write_text("recording\tpath\na\ta.edf\n")
    project.configure({"name": "d", "study": "beta_events", "recordings": "sheet.tsv"})
    output = project.snakemake("results/d/tables/events.tsv", succeeds=False)
    assert re.search(r"What went wrong:\n  - a.edf: does not start as an EDF", output)
    assert "Traceback" not in output
    assert "Traceback" in (project.folder / "results/logs/d/screen/a.log").read_text()


def test_the_slurm_profile_groups_short_jobs_and_a_local_run_does_not(project):
    project.configure({"name": "d", "study": "beta_events", "simulate": {"n_recordings": 8}})
    profile = yaml.safe_load((project.folder / "profiles/slurm/config.yaml").read_text())
    sizes = [f"{name}={size}" for name, size in profile["group-components"].items()]
    groups = re.findall(r"Group job (\w+)", project.snakemake("-n", "--group-components", *sizes))
    assert sorted(groups) == ["recordings"] * 2 + ["simulations"] * 2 + ["summaries"]
    assert "Group job" not in project.snakemake("-n")


def test_the_default_config_needs_no_download(project):
    project.configure(
        *yaml.safe_load((project.folder / "config/config.yaml").read_text())["datasets"]
    )
    pending = project.pending()
    assert (pending["download"], pending["report_page"]) == (0, 1)


def test_the_run_goes_on_where_snakemakes_optional_internals_have_changed(project):
    module = project.folder / "workflow/lib/rhythmlab/pipeline/snakemake_internals.py"
    code = module.read_text()
    for name in ("local_exec", "scheduling_settings"):
        code = code.replace(f"_workflow.{name}", "_workflow.renamed")
    module.write_text(code)
    project.configure({"name": "d", "study": "beta_events", "simulate": {}})
    output = project.snakemake("results/d/tables/recordings.tsv")
    assert len(re.findall("Note: going on without", output)) == 3
    assert (project.folder / "results/d/tables/recordings.tsv").exists()
