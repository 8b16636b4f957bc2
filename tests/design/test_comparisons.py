"""From a sheet to the contrasts, and what is said of a design that cannot answer."""

import warnings
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from rhythmlab.calibration.rates import run_experiment
from rhythmlab.design.columns import check_design
from rhythmlab.design.comparisons import compare
from rhythmlab.errors import InputError, InputWarning
from rhythmlab.job import Job
from rhythmlab.settings import Design
from rhythmlab.studies.spec import modes


def clinic(rng, n=10):
    """Both groups on and off. Patients are older, and medication lowers only their measure."""
    rows = []
    for number, condition in product(range(2 * n), ("off", "on")):
        is_patient = number >= n
        age = 45 + 8 * is_patient + 3 * (number % n)
        rows.append(
            {"recording": f"s{number}{condition}", "subject": f"s{number}", "condition": condition}
            | {
                "group": ("control", "patient")[is_patient],
                "age": str(age),
                "sex": "fm"[number % 2],
            }
            | {"updrs": f"{rng.normal(30 * is_patient + 10, 5):.1f}"}
            | {"value": 0.1 * age + 2 * is_patient * (condition == "off") + rng.normal(0, 0.3)}
        )
    return pd.DataFrame(rows)


def compared(sheet, **settings):
    measures = sheet[["recording", "value"]].assign(
        part=sheet.get("part", ""), measure="m", weight=sheet.get("weight", 1)
    )
    design = Design(n_permutations=999, **settings)
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as said:
        table = compare(
            measures, (), sheet.drop_duplicates("recording"), design, Job([], [], seed=0).rng
        )
    return table.set_index("contrast") if len(table) else table, "\n".join(
        str(own.message) for own in said
    )


def test_each_kind_of_contrast_equals_its_model_in_statsmodels(rng):
    sheet = clinic(rng)
    table, _ = compared(sheet, covariates=["age", "sex"], scores=["updrs"])
    off, on = (
        own.set_index("subject").astype({"age": float, "updrs": float})
        for _, own in sheet.groupby("condition")
    )
    change = on.assign(value=on["value"] - off["value"], updrs=on["updrs"] - off["updrs"])
    for name, rows, formula, term in (
        ("on − off", change, "1", "Intercept"),
        ("patient − control (off)", off, "group + age + sex", "group[T.patient]"),
        ("(on − off) × (patient − control)", change, "group + age + sex", "group[T.patient]"),
        ("against updrs (on)", on, "updrs + group + age + sex", "updrs"),
        ("(on − off) against change in updrs", change, "updrs + group + age + sex", "updrs"),
    ):
        model = smf.ols(f"value ~ {formula}", rows).fit(cov_type="HC2")
        assert tuple(table.loc[name, ["difference", "t"]]) == pytest.approx(
            (model.params[term], model.tvalues[term])
        )
    assert table.loc["(on − off) × (patient − control)", "p_corrected"] < 0.01
    assert (
        table.loc["patient − control (on)", "ci_low"]
        < 0
        < table.loc["patient − control (on)", "ci_high"]
    )


def test_a_subjects_result_does_not_depend_on_its_files_and_one_row_may_hold_its_age(rng):
    sheet = clinic(rng)
    parts = [
        sheet.assign(
            recording=sheet["recording"] + "a", value=sheet["value"] + 3, weight=1, age=""
        ),
        sheet.assign(
            value=sheet["value"] - 1,
            weight=3,
            age=sheet["age"].where(sheet["condition"] == "on", ""),
        ),
    ]
    whole, cut = (
        compared(own, covariates=["age"])[0] for own in (sheet, pd.concat(parts, ignore_index=True))
    )
    pd.testing.assert_frame_equal(whole, cut)


def test_controls_with_no_condition_stand_against_each_of_the_patients(rng):
    sheet = clinic(rng).query("group == 'patient' or condition == 'off'")
    table, said = compared(
        sheet.assign(condition=sheet["condition"].where(sheet["group"] == "patient", "")),
        covariates=["age"],
    )
    assert set(table.index) == {"on − off", "patient − control (off)", "patient − control (on)"}
    assert said == ""


def test_spans_and_the_sheets_conditions_are_each_compared_at_the_others_values(rng):
    sheet = clinic(rng).assign(group="")
    table, _ = compared(
        pd.concat(
            [
                sheet.assign(part="rest"),
                sheet.assign(part="move", value=sheet["value"] + rng.normal(5, 0.01, 40)),
            ]
        )
    )
    assert set(table.index) == {
        "on − off (rest)",
        "on − off (move)",
        "move − rest (off)",
        "move − rest (on)",
    }
    assert table.loc["move − rest (on)", "difference"] == pytest.approx(5, abs=0.01)


@pytest.mark.parametrize(
    ("change", "covariates", "message", "is_tested"),
    [
        (lambda s: s.assign(sex=s["group"].str[0]), ["sex"], "confounded with sex", False),
        (
            lambda s: s.assign(condition=s["group"] + "s"),
            [],
            "group and condition are confounded",
            False,
        ),
        (lambda s: s.iloc[[0, 2, 20, 22]], ["age", "sex", "updrs"], "too few for", False),
        (lambda s: s.iloc[[0, 2, 4, 20, 22, 24]], [], "cannot truly fall below 0.1", True),
        (lambda s: s, ["updrs"], "nearly confounded with updrs", True),
        (
            lambda s: s.assign(age=s["age"].astype(int) + 20 * (s["group"] == "patient")),
            [],
            "`covariates: [age]`",
            True,
        ),
        (
            lambda s: s.assign(age=s["age"].mask(s["subject"] == "s3", "")),
            ["age"],
            "s3 left out, with no age",
            True,
        ),
    ],
)
def test_a_confounded_or_small_design_is_named(rng, change, covariates, message, is_tested):
    table, said = compared(change(clinic(rng)), covariates=covariates)
    assert message in said
    assert any(table.get("design", pd.Series()) == "independent") == is_tested


@pytest.mark.parametrize(
    ("cell", "settings", "message"),
    [
        ("61", {"covariates": ["Agee"]}, "Did you mean 'age'"),
        ("61 y", {"covariates": ["age"]}, "'61 y' for b"),
        ("1,200", {"scores": ["age"]}, "'1,200' for b"),
        ("61", {"covariates": ["group"]}, "a role of its own"),
        ("61", {"covariates": ["age"], "scores": ["age"]}, "a covariate and a score"),
    ],
)
def test_a_faulty_column_is_refused_before_anything_runs(cell, settings, message):
    with pytest.raises(InputError, match=message):
        check_design(
            [{"recording": "a", "age": "58,5"}, {"recording": "b", "age": cell}], Design(**settings)
        )


@pytest.mark.parametrize("study", ["beta_events", "emg_coherence"])
def test_a_papers_experiment_finds_a_difference_between_groups(study):
    scenario = modes()[study].scenarios()["groups"]
    experiment, rng = scenario.make(np.random.default_rng(0)), np.random.default_rng(1)
    for row in (row for row in experiment.rows if row["group"] == "b"):
        own = row.recording
        if study == "beta_events":  # a few loud trials give more events
            row.recording = replace(
                own, data=own.data * rng.choice([1, 1, 2], (len(own.data), 1, 1))
            )
        else:
            row.recording = replace(own, read=lambda *at, read=own.read: 3 * read(*at))
    table = run_experiment(modes()[study], experiment, scenario.stages, 0)["comparisons"]
    rows = table[
        (table["design"] == "independent")
        & table["measure"].isin(["n_events", "lfp_band_power_db"])
    ]
    assert len(rows) == 2
    assert (rows["p_corrected"] < 0.05).all()
    assert (rows["difference"] * np.where(rows["contrast"].str.startswith("b"), 1, -1) > 0).all()


def test_a_birthday_between_the_sessions_does_not_end_the_allowance_for_age(rng):
    sheet = clinic(rng)
    age = sheet["age"].astype(float)
    sheet["value"] = 0.1 * age * (sheet["condition"] == "on") + rng.normal(0, 0.05, len(sheet))
    sheet.loc[[1, 3, 21], "age"] = (age + 1).astype(str)
    sheet.loc[[5, 7], "age"] = ""
    table, said = compared(sheet, covariates=["age"], scores=["updrs"])
    row = table.loc["(on − off) × (patient − control)"]
    assert abs(row["difference"]) < 0.1  # 0.8 with no allowance
    assert "left out" not in said
    assert "(on − off) against change in updrs" in table.index
