import math

import pytest

from rhythmlab.report.ledger import Claim, applies, judge, load_claims
from rhythmlab.studies.spec import studies

NO_EFFECT = {"none": 0.5, "negligible": (0.44, 0.56), "why": "small"}
EFFECT = {"below": 0.5, "p_below": 0.05, "negligible": (0.44, 0.56), "why": "small"}


def statistic(value=1.0, p=0.01, n=10, ci=(math.nan, math.nan)):
    return {"x": {"value": value, "p": p, "n": n, "ci_low": ci[0], "ci_high": ci[1]}}


def claim(check, **more):
    require = [{"statistic": "x", **check}]
    return Claim(id="a", claim="A", published="B", require=require, min_n=5, **more)


@pytest.mark.parametrize(
    ("check", "statistics", "recorded", "simulated"),
    [
        ({"p_below": 0.05}, statistic(), "reproduced", "recovered"),
        ({"p_below": 0.05}, statistic(p=0.05), "not testable", "missed"),
        ({"p_below": 0.05, "below": 0}, statistic(), "differs", "missed"),
        ({"about": 50}, statistic(60), "reproduced", "recovered"),
        ({"about": 50}, statistic(39), "differs", "missed"),
        ({"about": 50}, statistic(39, ci=(30, 48)), "not testable", "missed"),
        ({"about": 50}, statistic(30, ci=(21, 39)), "differs", "missed"),
        ({}, statistic(-1e9), "reproduced", "recovered"),
        (EFFECT, statistic(0.45, 0.2, ci=(0.35, 0.55)), "not testable", "missed"),
        (EFFECT, statistic(0.49, 0.2, ci=(0.46, 0.52)), "differs", "missed"),
        (EFFECT, statistic(0.7, 0.99, ci=(0.6, 0.8)), "differs", "missed"),
        (NO_EFFECT, statistic(0.51, ci=(0.47, 0.55)), "reproduced", "recovered"),
        (NO_EFFECT, statistic(0.5, 0.5, ci=(0.4, 0.6)), "not testable", "missed"),
        (NO_EFFECT, statistic(0.5, 0.5), "not testable", "missed"),
        (NO_EFFECT, statistic(0.54, ci=(0.51, 0.57)), "not testable", "missed"),
        # A one-sided p is large for a strong effect in the other direction.
        (NO_EFFECT, statistic(0.91, 1.0, ci=(0.88, 0.94)), "differs", "missed"),
        # Too little data must not pass for evidence of no effect.
        ({"p_at_least": 0.05}, statistic(p=0.5, n=3), "not testable", "missed"),
        ({"p_at_least": 0.05}, statistic(p=math.nan), "not testable", "missed"),
        ({"above": 0}, {}, "not testable", "missed"),
    ],
)
def test_verdicts(check, statistics, recorded, simulated):
    assert judge(claim(check), statistics, simulated=False)["verdict"] == recorded
    assert judge(claim(check), statistics, simulated=True)["verdict"] == simulated


def test_a_claim_applies_only_under_its_settings_and_conditions():
    narrow = claim({}, settings={"task": ["a"]}, when=[{"statistic": "x", "above": 0}])
    assert applies(narrow, statistic(), {"task": "a"})
    assert not applies(narrow, statistic(), {"task": "b"})
    assert not applies(narrow, statistic(0), {"task": "a"})


def test_a_claim_means_nothing_without_the_effect_that_it_qualifies():
    qualifying, found = claim(NO_EFFECT, given=["b"]), statistic(0.5, ci=(0.49, 0.51))
    assert judge(qualifying, found, {"b"}, simulated=False)["verdict"] == "reproduced"
    alone = judge(qualifying, found, {"c"}, simulated=False)
    assert alone["verdict"] == "not testable"
    assert alone["obtained"].endswith("needs the effect that it qualifies (b)")


@pytest.mark.parametrize("study", studies())
def test_each_claim_comes_after_those_that_it_qualifies(study):
    claims = load_claims(study, "recorded")
    for number, own in enumerate(claims):
        assert set(own.given) <= {earlier.id for earlier in claims[:number]}


def test_a_stricter_check_counts_only_with_enough_units():
    both = [{"statistic": "x", "p_below": 0.05}, {"statistic": "y", "p_below": 0.05, "from_n": 6}]
    strict = Claim(id="a", claim="A", published="B", require=both, min_n=5)
    for n, verdict in ((3, "reproduced"), (6, "not testable")):
        found = statistic() | {"y": statistic(p=0.4, n=n)["x"]}
        assert judge(strict, found, simulated=False)["verdict"] == verdict
    rough = claim({"about": 50, "cannot_refute": True})
    assert judge(rough, statistic(10), simulated=False)["verdict"] == "not testable"


def test_a_weaker_check_stands_in_only_where_the_stricter_is_lacking():
    both = [
        {"statistic": "x", "stands_in": True, **NO_EFFECT},
        {"statistic": "y", "from_n": 6, **NO_EFFECT},
    ]
    own = Claim(id="a", claim="A", published="B", require=both, without_stricter="beware")
    for n, verdict in ((3, "differs"), (6, "reproduced")):
        found = statistic(0.8, ci=(0.7, 0.9)) | {"y": statistic(0.5, n=n, ci=(0.49, 0.51))["x"]}
        row = judge(own, found, simulated=False)
        assert (row["verdict"], row["obtained"].endswith("beware")) == (verdict, n == 3)
