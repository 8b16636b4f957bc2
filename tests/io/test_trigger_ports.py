"""Ports that latch, rest high, share their lines with buttons, or are voltages."""

import mne
import numpy as np
import pytest

from rhythmlab.errors import InputError, InputWarning
from written_formats import edf, listed, opened

pytestmark = pytest.mark.filterwarnings("ignore::rhythmlab.errors.InputWarning")
ONSETS = np.arange(1, 11)


def pulses(codes=(1, 2), rest=0, length=30):
    trace = np.full(1200, float(rest))
    trace[np.add.outer(100 * ONSETS, range(length))] = np.resize(codes, 10)[:, None]
    return trace


def expected(*labels):
    return list(zip(ONSETS, np.resize(labels, 10), strict=True))


@pytest.fixture
def events_of(tmp_path):
    def read(trace, row=(), **settings):
        raw = mne.io.RawArray([trace], mne.create_info(["T"], 100, "stim"), verbose=False)
        raw.save(tmp_path / "a_raw.fif", overwrite=True, verbose=False)
        return listed(opened(tmp_path / "a_raw.fif", row, **settings))

    return read


@pytest.mark.parametrize(("button", "mask"), [(256, None), (8, 3)])
@pytest.mark.parametrize("lag", [-5, 10])
def test_a_button_that_is_pressed_during_a_code_makes_no_second_event(events_of, button, mask, lag):
    trace = pulses()
    trace[np.add.outer(100 * ONSETS + lag, range(10))] += button
    assert events_of(trace, codes={"T": {1: "a", 2: "b"}}, trigger_mask=mask) == expected("a", "b")


def test_a_port_that_latches_has_no_resting_code(events_of):
    assert events_of(pulses(rest=2, length=100)) == expected("1", "2")


@pytest.mark.parametrize("rest", [128, 65280])
def test_a_port_that_rests_high_after_a_few_zeros_and_passes_through_a_code(events_of, rest):
    trace = pulses((rest + 1, rest + 3), rest)
    trace[:3], trace[100 * ONSETS[1::2]] = 0, rest + 1
    assert events_of(trace) == expected(str(rest + 1), str(rest + 3))


@pytest.mark.parametrize("length", [2, 30])
def test_a_code_that_was_on_before_the_first_sample_is_no_event(events_of, length):
    trace = pulses(length=length)
    trace[:20] = 1
    assert events_of(trace, codes={"T": {1: "a", 2: "b"}}) == expected("a", "b")


@pytest.mark.parametrize("volts", [3.5, 0.3, 0.02])
def test_a_noisy_voltage_with_two_levels(events_of, rng, volts):
    trace = volts * (pulses([1]) + 0.03 * rng.standard_normal(1200))
    assert events_of(trace, codes={"T": {1: "cue"}}) == expected("cue")
    noise = volts * rng.standard_normal(1200)
    assert events_of(noise) == []
    with pytest.raises(InputError, match="is a voltage"):
        events_of(noise, codes={"T": {1: "cue"}})


def test_a_table_of_bad_spans_goes_along_with_the_named_codes(events_of, tmp_path):
    (tmp_path / "e.csv").write_text("onset,duration,trial_type\n11,1,BAD\n")
    found = events_of(pulses(), {"events": tmp_path / "e.csv"}, codes={"T": {}})
    assert found == [*expected("1", "2"), (11, "BAD")]


def test_codes_in_microvolts_and_behind_a_remark(tmp_path):
    (tmp_path / "c.csv").write_text("name,type\nDC1,TRIG\n")
    signals, row = [("DC1", "uV", 100, pulses())], {"channels": tmp_path / "c.csv"}
    assert listed(opened(edf(tmp_path / "a.edf", signals), row)) == expected("1", "2")
    with pytest.warns(InputWarning, match=r"10 triggers in DC1.*read\.codes"):
        opened(edf(tmp_path / "a.edf", signals, None, [(0, "Recording starts")]), row)
