"""Tasks that are not laid out as the paper's was."""

import numpy as np
import pandas as pd
import pytest

from rhythmlab.errors import InputError
from rhythmlab.report.ledger import verdicts
from rhythmlab.report.statistics import statistics_frame
from rhythmlab.studies.ecog_activation.group.feedback_runs import feedback_statistics
from rhythmlab.studies.ecog_activation.group.overlaps import overlap_statistics
from support import Bench

SFREQ = 250


def bench_of(folder, data, events, params=None, **columns):
    np.save(folder / "a.npy", data)
    pd.DataFrame(events).to_csv(folder / "e.csv", index=False)
    row = {"recording": "a", "path": "a.npy", "events": "e.csv", **columns}
    pd.DataFrame([row]).to_csv(folder / "s.csv", index=False)
    entry = {"read": {"sfreq": SFREQ, "axes": ["channels", "time"]}, "params": params or {}}
    return Bench(folder / "out", "ecog_activation", recordings=str(folder / "s.csv"), **entry)


def test_accuracy_counts_the_hits_that_came_too_soon_to_analyse(tmp_path, rng):
    is_hit = rng.permutation(40) < 32
    duration_s = np.where(is_hit, rng.uniform(1.2, 2.6, 40), 5)
    events = {"onset": 6 * np.arange(40), "duration": duration_s, "correct": 1 * is_hit}
    events["trial_type"] = ["active", "passive"] * 20
    bench = bench_of(tmp_path, rng.standard_normal((8, 240 * SFREQ)), events, condition="feedback")
    (run,) = bench.analyze().run("feedback").table("feedback_runs").itertuples()
    assert run.accuracy_percent == 80
    assert run.n_trials < 30


@pytest.mark.parametrize("duration_s", [3, 0])
def test_a_cue_that_is_not_selected_is_no_rest_but_a_marker_may_lie_in_one(
    tmp_path, rng, duration_s
):
    def analysed(other_s, other_lasts):
        rows = [(0, duration_s, "hand"), (other_s, duration_s * other_lasts, "other")]
        rows += [(3, 0, "rest"), *[(other_s + 3, 0, "rest")] * other_lasts] * (not duration_s)
        events = [(12 * n + at_s, *rest) for n in range(10) for at_s, *rest in sorted(rows)]
        events = pd.DataFrame(events, columns=["onset", "duration", "trial_type"])
        data = rng.standard_normal((8, 120 * SFREQ))
        return bench_of(tmp_path, data, events, {"cues": {"hand": "hand"}}).analyze().run("maps")

    assert analysed(4, other_lasts=False).table("activation")["n_rest"].min() == 10
    assert analysed(6, other_lasts=True).table("activation")["n_rest"].min() == 10
    with pytest.raises(InputError, match="10 another cue in its rest"):
        analysed(4, other_lasts=True)


def test_a_greater_fall_in_the_high_band_is_not_more_activation():
    runs = pd.DataFrame(
        {"subject": ["a"], "trial_type": "", "activation": 0, "accuracy_percent": 0}
    )
    cases = pd.DataFrame({"activation": [-0.4, 0.4, 0.4, 0.4], "movement": [-0.2, 0.2, -0.2, 0.8]})
    cases = cases.assign(relative=cases["activation"] / cases["movement"], condition="feedback")
    bands = {"lfb": (8, 32), "hfb": (76, 100)}
    found = feedback_statistics(
        runs, pd.concat([cases.assign(band=b, is_significant=True) for b in bands]), bands
    )
    assert [row.value for row in found if "exceeds" in row.name] == [25, 50]


@pytest.mark.parametrize(("both_active", "verdict"), [(False, "not testable"), (True, "differs")])
def test_only_active_maps_can_count_against_an_overlap(both_active, verdict):
    table = pd.DataFrame({"p_reshuffle": [0.01, 0.4, 0.5, 0.6], "both_active": both_active})
    table = table.assign(kind="movement_imagery", band="hfb", z=0.0, p_smooth=table["p_reshuffle"])
    found = verdicts(
        "ecog_activation", "recorded", statistics_frame(overlap_statistics(table)), (), {}
    )
    assert found.set_index("id")["verdict"]["imagery_overlaps_high"] == verdict
