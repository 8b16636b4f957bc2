from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from rhythmlab.errors import InputError
from rhythmlab.studies.beta_events.params import Selection
from rhythmlab.studies.beta_events.recording import mouse_selection
from rhythmlab.studies.beta_events.recording.selection import apply_selection, code_labels


def marks(text, *letters):
    return np.array([letter in letters for letter in text])


def test_impulsive_stretches_lie_between_false_alarms_with_no_pause_in_licking():
    # Hit, Miss, False alarm, Correct rejection
    trials = "HFHHFMFHCFFH"
    found = mouse_selection.impulsive(marks(trials, "H", "F"), marks(trials, "F", "C"))
    assert (found == marks(".xxxx....xx.", "x")).all()


def test_disengaged_stretches_span_three_missed_strong_stimuli_with_no_hit():
    # Capitals are strong stimuli.
    trials = "MmMhMmMcMMmHMM"
    found = mouse_selection.disengaged(marks(trials, "H", "h"), marks(trials, "H", "M"))
    assert (found == marks("....xxxxxx....", "x")).all()


def test_matching_equalises_histograms_and_keeps_as_many_trials_as_it_can(rng):
    amplitude = rng.uniform(0, 1, 400)
    hit = rng.random(400) < amplitude
    kept = mouse_selection.match_amplitudes(amplitude, hit, 1.0, 15, rng)

    def counts(which):
        return np.histogram(amplitude[which], 15, (0, 1))[0].tolist()

    most = np.minimum(counts(hit), counts(~hit)).tolist()
    assert counts(kept & hit) == counts(kept & ~hit) == most


def test_outcomes_come_from_licks():
    stimuli = {"onset": 10.0 * np.arange(1, 8), "amplitude": [0, 0.2, 0.4, 0.5, 0.6, 0.7, 1]}
    licks = {"onset": [20.8, 30.7, 39.1, 40.3, 48.9, 50.2, 70.2], "trial_type": "lick"}
    events = pd.concat([pd.DataFrame(stimuli).assign(trial_type="go"), pd.DataFrame(licks)])
    scored = mouse_selection.score_session(events.reset_index(), Selection(), Path("a"))
    assert scored["label"].tolist() == [0, 0, 1, 1, 1, 0, 1]
    early = "lick before the stimulus"
    assert scored["reason"].tolist() == ["catch trial", "", "", early, "", "", "maximal stimulus"]


def test_the_last_trials_of_each_outcome_are_counted_among_usable_ones():
    trials = pd.DataFrame({"label": [1, 1, 0, 1, 0, 0, 1], "reason": [""] * 6 + ["BAD span"]})
    apply_selection(trials, Selection(last_n=2), None)
    assert trials.index[trials["reason"] == ""].tolist() == [1, 3, 4, 5]


@pytest.mark.parametrize("labels", [["1", "0"], ["TRUE", "false"], ["Hit", " miss"], ["yes", "no"]])
def test_labels_in_any_usual_form(labels):
    assert code_labels(labels, ("hit", "miss"), Path("a")).tolist() == [1, 0]


def test_codes_of_unknown_meaning_must_be_named():
    with pytest.raises(InputError, match=r"it has: 1, 2.*params.conditions"):
        code_labels(["1", "2"], ("hit", "miss"), Path("a"))
    assert code_labels(["1", "2"], ("2", "1"), Path("a")).tolist() == [0, 1]
