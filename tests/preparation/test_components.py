"""ICA in every mode, on a session with one large source that is not the brain's."""

import shutil

import numpy as np
import pytest

from one_session import CAP, MODES, TIMES_S, Session, main_result, rhythm
from rhythmlab.io.read_settings import Read
from rhythmlab.io.results import Bundle
from rhythmlab.preparation.prepared import open_prepared

CLEAN = Session.make()
_RNG = np.random.default_rng(1)
ARTEFACT = 40e-6 * rhythm(_RNG, [3, 40]) * (np.sin(2 * np.pi * 0.31 * TIMES_S) > 0)
WEIGHTS = _RNG.uniform(0.5, 1.5, len(CAP)) * np.resize([1, -1, 1], len(CAP))
SPOILT = CLEAN.with_eeg(CLEAN.eeg + WEIGHTS[:, None] * ARTEFACT)
# Any removal takes one direction out of the brain's signal too. This is the least that it can.
_FILTER = np.linalg.solve(np.cov(CLEAN.eeg), WEIGHTS)
IDEAL = CLEAN.with_eeg(CLEAN.eeg - np.outer(WEIGHTS, _FILTER @ CLEAN.eeg) / (_FILTER @ WEIGHTS))
RECORDED = {"reference": "recorded"}
REMOVED = RECORDED | {"ica_exclude": [0]}


@pytest.mark.parametrize("key", MODES)
def test_removing_the_component_gives_what_knowing_its_weights_would(tmp_path, key):
    def error(bench):
        return np.abs(main_result(bench) - ideal).mean()

    ideal = main_result(IDEAL.run(tmp_path / "ideal", key, prepare=RECORDED))
    kept = SPOILT.run(tmp_path / "kept", key, prepare=RECORDED, screen=False)
    removed = SPOILT.run(tmp_path / "removed", key, cells={"ica_exclude": "0"}, prepare=RECORDED)
    assert error(removed) < error(kept) / 3
    assert removed.table("preparation")["components_removed"].item() == "0"


def test_the_component_is_the_planted_source_and_is_gone_from_the_signal(tmp_path):
    bench = SPOILT.run(tmp_path, "beta_events", prepare=REMOVED)
    weights = bench.table("ica_weights").query("component == 0").set_index("channel")["weight"]
    assert abs(np.corrcoef(weights[CAP], WEIGHTS)[0, 1]) > 0.99
    screening = Bundle(bench.folder / "work/screening/r0.npz")
    prepared = open_prepared(bench.dataset.rows["r0"], Read(), screening)
    (cleaned,) = prepared.read(["C3"], 0, len(TIMES_S))
    assert abs(np.corrcoef(cleaned, ARTEFACT)[0, 1]) < 0.1
    assert np.corrcoef(cleaned, CLEAN.eeg[CAP.index("C3")])[0, 1] > 0.95


def test_exclusions_that_are_fed_back_leave_the_components_and_results_as_they_were(tmp_path):
    eeg = SPOILT.eeg.copy()
    eeg[CAP.index("O1"), 5000:5200] = np.nan
    eeg[CAP.index("C3")] += 4e-4 * np.exp(-(((TIMES_S - 60) / 0.05) ** 2))
    eeg[CAP.index("C4")] += 4e-4 * np.exp(-(((TIMES_S - 80) / 0.05) ** 2))
    session = SPOILT.with_eeg(eeg)
    first = session.run(tmp_path / "first", "eeg_coherence/lab", prepare=REMOVED)
    assert first.table("exclusions")["channel"].str.endswith("after ICA").any()
    table = shutil.copy(first.folder / "tables/exclusions.tsv", tmp_path)
    again = session.run(
        tmp_path / "again", "eeg_coherence/lab", prepare=REMOVED, screen={"exclusions": str(table)}
    )
    assert again.table("ica_components").equals(first.table("ica_components"))
    assert again.table("coherence").equals(first.table("coherence"))


def test_the_variance_that_is_reported_is_the_brains(tmp_path):
    belt = 2e-3 * np.sign(np.sin(2 * np.pi * 0.23 * TIMES_S)) + 1e-6 * _RNG.normal(
        size=len(TIMES_S)
    )
    session = CLEAN.with_eeg(np.vstack([CLEAN.eeg, belt]), [*CAP, "Resp"])
    bench = session.run(tmp_path, "eeg_coherence/lab", prepare=REMOVED)
    assert bench.table("ica_components")["variance_percent"][0] > 99
    assert bench.table("preparation")["variance_removed_percent"].item() < 1
    assert "ICA also takes in Resp" in bench.said
