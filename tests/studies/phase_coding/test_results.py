import numpy as np
import pytest

from rhythmlab.studies.phase_coding.recording.lfp import Lfp
from support import Bench

STAGES = ["inclusion", "rates", "power", "synchrony", "coding", "joint", "error_trials", "coupling"]
QUICK = {"n_permutations": 999, "n_bootstraps": 200, "n_replacements": 10}


def simulated(folder, **planted):
    simulate = {"n_sites": 16, "rate_hz": 20} | planted
    return Bench(folder, "phase_coding", simulate=simulate, params=QUICK).analyze().run(*STAGES)


@pytest.mark.slow
def test_everything_planted_is_recovered_and_drawn(tmp_path):
    bench = simulated(tmp_path)
    claims = ["optimal_phases", "order", "not_just_rate", "fades", "locking", "coupling", "errors"]
    assert bench.verdicts() == dict.fromkeys(claims, "recovered")
    sites = bench.table("sites")
    assert (sites["distance_mm"] == 1).all()
    assert sites["informative"].tolist() == [True, True, True, False] * 4
    fast = bench.table("optimal_phase").query("freq_hz == 32")
    assert (fast["p_cluster"] < 0.05).all()
    for control in ("eight_bins", "evoked_kept", "mutual"):
        assert bench.statistic(f"coding.fast.{control}.order_rad")["p"] < 0.05
    slow = bench.table("power").query("freq_hz == 4 and time_s == 0.1").set_index("evoked")
    assert slow["power_per_hz"]["kept"] > 1.3 * slow["power_per_hz"]["removed"]
    assert len(bench.draw()) == 12


@pytest.mark.slow
def test_with_no_order_coupling_or_loss_on_errors_none_is_found(tmp_path):
    bench = simulated(tmp_path, order_deg=0, coupling=0, error_loss=0)
    assert bench.verdicts()["optimal_phases"] == "recovered"
    names = [
        "coding.fast.main.order_rad",
        "coupling.near.trials_percent",
        "errors.fast.object1.coding_loss",
    ]
    assert all(bench.statistic(name)["p"] > 0.05 / 3 for name in names)
    assert bench.statistic("coupling.near.samples_percent")["value"] > 50


@pytest.mark.slow
def test_locking_alone_fools_the_main_analysis_but_not_equalised_counts(tmp_path):
    bench = simulated(tmp_path, n_sites=8, fast_coding=0, slow_coding=0, locking=0.7)
    assert bench.statistic("coding.fast.main.object1.pdi")["p"] < 0.01
    assert bench.verdicts()["no_coding"] == "recovered"


def test_spynal_runs_what_applies_and_agrees_with_the_independent_check(tmp_path, monkeypatch):
    def first_unit(bench):
        table = bench.table("pair_synchrony").query("site == 'ch1' and period == 'delay'")
        return table.set_index("freq_hz")

    bench = (
        Bench(tmp_path / "a", "phase_coding", public="spynal", params=QUICK).analyze().run(*STAGES)
    )
    found = first_unit(bench)
    assert (found["n_spikes"][3], found["lfp_electrode"][3]) == (1180, "ch2")
    assert found["plv"][3] == pytest.approx(0.066, abs=0.001)
    assert np.degrees(found["phase_rad"][3]) == pytest.approx(-86, abs=1)
    assert found["p"][3] < 0.01 < 0.05 < found["p"][32]
    assert set(bench.verdicts().values()) == {"not testable"}
    assert len(bench.draw()) == 12

    # The check's 0.027 at 32 Hz is what spikes rounded to the LFP's samples give. We do not round.
    exact = Lfp.position
    monkeypatch.setattr(Lfp, "position", lambda self, time_s: np.rint(exact(self, time_s)))
    rounded = Bench(tmp_path / "b", "phase_coding", public="spynal", params=QUICK).analyze()
    assert first_unit(rounded.run("synchrony"))["plv"][32] == pytest.approx(0.027, abs=0.001)
