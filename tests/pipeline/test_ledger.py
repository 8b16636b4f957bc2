import math

import pytest

from rhythmlab.report.ledger import Claim, applies, judge


def statistic(value=1.0, p=0.01, n=10):
    return {"x": {"value": value, "p": p, "n": n, "ci_low": math.nan, "ci_high": math.nan}}


def claim(check, **more):
    require = [{"statistic": "x", **check}]
    return Claim(id="a", claim="A", published="B", require=require, min_n=5, **more)


@pytest.mark.parametrize(
    ("check", "statistics", "recorded", "simulated"),
    [
        ({"p_below": 0.05}, statistic(), "reproduced", "recovered"),
        ({"p_below": 0.05}, statistic(p=0.05), "differs", "missed"),
        ({"p_below": 0.05, "below": 0}, statistic(), "differs", "missed"),
        ({"about": 50}, statistic(60), "reproduced", "recovered"),
        ({"about": 50}, statistic(39), "differs", "missed"),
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
