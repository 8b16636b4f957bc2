"""Each system's samples, gains, rate, events and pauses, against what was written."""

from functools import partial

import numpy as np
import pytest

import written_formats as write
from rhythmlab.cli.init import init
from rhythmlab.errors import InputError, InputWarning
from rhythmlab.io.formats import catalogue
from rhythmlab.io.recording import at_rate_of
from rhythmlab.io.tables.sheet import read_sheet
from written_formats import listed, opened, samples

pytestmark = pytest.mark.filterwarnings("ignore::rhythmlab.errors.InputWarning")
STEPS, RISES = np.random.default_rng(0).integers(-500, 500, (2, 4096)), np.array([300, 1500, 3000])
SYSTEMS = {
    # How it is written, its file, the channels, volts a step, the events' label, and any pause.
    "Open Ephys": (write.open_ephys, "", ("CH1", "CH2"), 0.195e-6, "TTL Input/3", True),
    "Open Ephys 0.5": (
        partial(write.open_ephys, is_old=True),
        "",
        ("CH1", "CH2"),
        0.195e-6,
        "TTL Input/3",
        True,
    ),
    "Open Ephys legacy": (write.open_ephys_legacy, "", ("CH1", "CH2"), 0.195e-6, "TTL/3", False),
    "SpikeGLX": (write.spikeglx, "", ("LF0", "LF1"), 0.6 / 512 / 250, "XD9/1", False),
    "Intan": (write.intan, "a.rhd", ("A-00", "A-01"), 0.195e-6, "DIN-02/1", False),
    "Neuralynx": (write.neuralynx, "", ("CSC1", "CSC2"), 0.195e-6, "TTL/12", True),
    "Blackrock": (write.blackrock, "a.ns2", ("e1", "e2"), 0.25e-6, "digital_input_port/12", False),
    "Plexon": (write.plexon, "a.plx", ("FP01", "FP02"), 5 / 32768 / 1000, "Strobed/12", True),
    "Spike2": (
        write.spike2,
        "a.smr",
        ("EMG", "LFP"),
        np.array([[1e-6], [2e-6]]),
        "Keyboard/h",
        False,
    ),
    "TDT": (write.tdt, "", ("LFP1 1", "LFP1 2"), 1e-6, "Cue_/12", False),
    "Micromed": (write.micromed, "a.trc", ("Fz", "Cz"), 0.1e-6, "Trigger/12", True),
}


@pytest.mark.parametrize("system", SYSTEMS)
def test_samples_units_rate_events_and_pauses(tmp_path, system):
    writer, name, channels, volts, label, is_paused = SYSTEMS[system]
    path = writer(tmp_path / name, STEPS, RISES)
    found = opened(path)
    assert (found.channels[:2], found.units[:2]) == (channels, ("V", "V"))
    assert (found.sfreq, found.n_samples) == (pytest.approx(1000), 4096)
    assert "stim" not in found.kinds
    np.testing.assert_allclose(samples(found)[:2], volts * STEPS, 1e-5, 1e-12)
    np.testing.assert_array_equal(found.read([1, 0], 2000, 2100), samples(found)[[1, 0], 2000:2100])
    expected = [(at / 1000, label) for at in RISES] + [(2.048, "BAD boundary")] * is_paused
    assert listed(found) == sorted(expected)
    line, _, code = label.partition("/")
    named = opened(path, codes={line: {code: "hit"}})
    assert [at for at, own in listed(named) if own == "hit"] == [0.3, 1.5, 3]


@pytest.mark.parametrize("system", SYSTEMS)
def test_init_lists_each_recording_once(tmp_path, monkeypatch, system):
    writer, name, *_ = SYSTEMS[system]
    (tmp_path / "lab/day1").mkdir(parents=True)
    writer(tmp_path / "lab/day1" / name, STEPS, RISES)
    monkeypatch.chdir(tmp_path)
    init("emg_coherence", tmp_path / "lab", None)
    rows = read_sheet(tmp_path / "lab.tsv")
    assert sum(opened(row["path"]).n_samples for row in rows) == 4096


def test_channels_at_other_rates_come_along_at_the_rate_of_those_used(tmp_path):
    found = opened(write.spike2(tmp_path / "a.smr", STEPS, RISES))
    assert found.rates_hz == pytest.approx((1000, 1000, 250))
    slow = at_rate_of(found, ["Force"])
    np.testing.assert_allclose(slow.read([2], 0, 1024)[0], STEPS[0, ::4] / 6553.6e3, 1e-6)


@pytest.mark.parametrize(("clock", "onset_s"), [("elapsed", 13), ("samples", 3), (None, 13)])
def test_a_tables_times_may_or_may_not_count_the_pauses(tmp_path, clock, onset_s):
    folder = write.neuralynx(tmp_path, STEPS, RISES)
    (tmp_path / "e.csv").write_text(f"onset,trial_type\n1,a\n{onset_s},b\n")
    (tmp_path / "s.csv").write_text(f"electrode,time\nCSC1,1\nCSC1,{onset_s}\n")
    found = opened(
        folder, {"events": tmp_path / "e.csv", "spikes": tmp_path / "s.csv"}, clock=clock
    )
    assert listed(found) == [(1, "a"), (2.048, "BAD boundary"), (3, "b")]
    assert found.spikes["time"].tolist() == pytest.approx([1, 3])
    if clock is None:
        with pytest.warns(InputWarning, match="paused for 10 s.*read.clock"):
            opened(folder, {"events": tmp_path / "e.csv"})


def test_a_missing_library_comes_with_its_install_command(tmp_path, monkeypatch):
    monkeypatch.setattr(catalogue, "find_spec", lambda _: None)
    with pytest.raises(InputError, match=r'Intan.*neo.*pip install "rhythmlab\[formats\]"'):
        opened(write.intan(tmp_path / "a.rhd", STEPS, RISES))


def test_an_unknown_stream_is_refused_with_those_that_there_are(tmp_path):
    with pytest.raises(InputError, match=r"no stream 'imec0\.ap'.*imec0\.lf"):
        opened(write.spikeglx(tmp_path, STEPS, RISES), signal="imec0.ap")


def test_a_saved_subset_of_spikeglx_channels_keeps_its_own_gains(tmp_path):
    path = write.spikeglx(tmp_path, STEPS, RISES)
    meta = path.with_suffix(".meta")
    text = meta.read_text().replace("(1 0 0 500 250 1)", "(1 0 0 500 250 1)(2 0 0 500 125 1)")
    meta.write_text(text.replace("(LF1;", "(LF2;"))
    np.testing.assert_allclose(samples(opened(path.parent)), STEPS * 0.6 / 512 / [[250], [125]])
