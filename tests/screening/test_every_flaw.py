"""Every kind of flaw in every mode. benchmarks/flaws.py does the same at more sizes."""

import re
from typing import get_args

import pytest

from flawed_runs import RUNS, fits, outcome
from rhythmlab.studies.spec import Flaw

pytestmark = pytest.mark.slow

SIZES = {
    **dict.fromkeys(("join", "bad_span", "jump", "pop", "movement"), 100),
    **dict.fromkeys(("saturation", "muscle", "noisy", "noisy_at_times"), 20),
    **dict.fromkeys(("nan", "flat", "zeros"), 0.3),
    **dict.fromkeys(("hum50", "hum60", "gain"), 5),
    **dict.fromkeys(("copy", "repeated"), 1),
    "bridge": 0.02,
    "double_triggers": 0.004,
    "double_spikes": 0.0001,
}
NAMED_AS = {
    "noisy": "noisy",
    "bridge": "bridged with",
    "copy": "copy of|bridged with",
    "repeated": "same samples",
}


@pytest.mark.parametrize("study", RUNS)
def test_clean_data_loses_nothing_and_raises_no_alarm(study):
    screened = outcome(study)
    assert screened.n_stretches == 0
    assert not re.search(
        "artefact|the screening|same samples|flat spectrum|may be noisy", screened.messages
    )


@pytest.mark.parametrize(
    ("study", "kind"), [(s, k) for s in RUNS for k in get_args(Flaw) if fits(s, k)]
)
def test_a_flaw_gives_the_clean_result_or_a_message_that_names_it(study, kind):
    clean, found = outcome(study), outcome(study, kind, SIZES[kind])
    if kind in NAMED_AS:
        assert re.search(NAMED_AS[kind], found.messages)
    else:
        assert found.is_found
        assert abs(found.value - clean.value) < clean.error


@pytest.mark.parametrize(
    ("study", "kind"),
    [
        ("beta_events", "noisy_at_times"),
        ("eeg_coherence", "movement"),
        ("emg_coherence", "noisy_at_times"),
        ("ecog_activation", "muscle"),
        ("phase_coding", "hum50"),
    ],
)
def test_without_the_screening_such_a_flaw_does_mislead(study, kind):
    clean, unscreened = outcome(study), outcome(study, kind, SIZES[kind], screen=False)
    assert abs(unscreened.value - clean.value) > 2 * clean.error
