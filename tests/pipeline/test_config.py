from types import SimpleNamespace

import pytest
import yaml

from rhythmlab.errors import InputError
from rhythmlab.pipeline.config import load_config
from rhythmlab.pipeline.snakemake_internals import Engine
from rhythmlab.pipeline.terminal import plan_or_exit
from rhythmlab.project import ROOT


def beta(**entry):
    return {"name": "d", "study": "beta_events", "simulate": {}} | entry


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"params": {"treshold": 5}}, "params.treshold is not a setting. Did you mean 'threshold'"),
        ({"param": {}}, "Did you mean 'params'"),
        ({"read": {"sfrq": 5}}, "read.sfrq is not a setting. Did you mean 'sfreq'"),
        ({"simulate": {"n_trial": 5}}, "Did you mean 'n_trials'"),
        ({"study": "beta"}, "study 'beta' is unknown.*beta_events"),
        (
            {"params": {"cycles": 1}},
            "cycles is 1, but it must be a number of at least 2 and at most 30",
        ),
        ({"params": {"threshold": "high"}}, "threshold is 'high', but it must be a number above 0"),
        ({"params": {"threshold": True}}, "threshold is True, but it must be a number"),
        ({"params": {"last_n": 2.5}}, "must be a whole number of at least 1"),
        ({"params": {"band": [29, 15]}}, "low below high"),
        ({"params": {"band": "15-29"}}, "must be two numbers"),
        ({"params": {"band": [50, 80]}}, "fmax_hz must be above"),
        ({"params": {"selection": "first"}}, "'last', 'matched' or 'all'"),
        ({"params": {"example": "sim1"}}, "not a recording. Did you mean"),
        ({"read": {"sfreq": -1}}, "read.sfreq is -1, but it must be above 0"),
        ({"public": "shin2017"}, "exactly one of"),
        ({"name": "../up"}, "must start with a letter"),
        ({"name": "downloads"}, "Choose another"),
    ],
)
def test_a_bad_setting_gets_its_cause_and_mend(entry, message):
    with pytest.raises(InputError, match=f"^dataset .*{message}"):
        load_config({"datasets": [beta(**entry)]})


def test_a_misspelt_top_level_key_is_not_hidden_by_the_default_datasets():
    with pytest.raises(InputError, match=r"dataset is not a setting. Did you mean 'datasets'"):
        load_config({"datasets": [beta()], "dataset": []})


def test_all_problems_are_listed_at_once():
    faulty = {"name": "e", "study": "beta_events", "recordings": "absent.tsv", "params": {"x": 1}}
    with pytest.raises(InputError) as caught:
        load_config({"datasets": [beta(), beta(), faulty]})
    causes = ["used twice", "absent.tsv", "params.x"]
    lines = str(caught.value).splitlines()
    assert all(cause in line for cause, line in zip(causes, lines, strict=True))


def test_numbers_that_yaml_reads_as_text_are_numbers():
    params = yaml.safe_load("{threshold: 5e-1, n_bootstraps: 1e3}")
    loaded = load_config({"datasets": [beta(params=params)]})[1]["d"].params
    assert (loaded.threshold, loaded.n_bootstraps) == (0.5, 1000)


def test_a_task_sets_defaults_that_the_user_can_override():
    entry = beta(simulate={"task": "mouse_detection"}, params={"fmax_hz": 80})
    loaded = load_config({"datasets": [entry]})[1]["d"].params
    assert (loaded.selection, loaded.fmax_hz) == ("matched", 80)


def test_a_key_set_twice_is_refused(tmp_path):
    (tmp_path / "c.yaml").write_text("datasets:\n  - params: {}\n    params: {}\n")
    with pytest.raises(SystemExit, match="line 3: 'params' is set twice"):
        plan_or_exit(
            {"datasets": [beta()]},
            Engine(SimpleNamespace(overwrite_configfiles=[tmp_path / "c.yaml"])),
        )


@pytest.mark.parametrize("path", sorted((ROOT / "config").glob("*.yaml")), ids=lambda p: p.name)
def test_shipped_configs_pass_the_models_and_the_schema(path):
    import jsonschema

    config = yaml.safe_load(path.read_text())
    assert len(load_config(config)[1]) == len(config["datasets"])
    schema = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text())
    jsonschema.validate(config, schema)
    config["datasets"][0]["params"] = {"unknown": 1}
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(config, schema)
