"""The benchmarks' answers, without their timing. The others' peers are in tests/methods."""

import runpy

import pytest

from rhythmlab.project import ROOT
from support import public_path


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    "name", ["beta_events", "eeg_coherence", "multitaper_coherence", "overlap"]
)
def test_the_api_agrees_with_its_peer(name):
    if name == "beta_events":
        public_path("shin2017")
    race = runpy.run_path(ROOT / "benchmarks/estimators.py")[name]()
    assert race.difference(race.ours(), race.peer()) <= race.allowed
