"""EDF and BDF as recorders write them, and events in trigger channels."""

import mne
import numpy as np
import pytest

from rhythmlab.errors import InputError, InputWarning
from rhythmlab.io.recording import at_rate_of
from support import Bench, public_path
from written_formats import edf, listed, opened, samples

pytestmark = pytest.mark.filterwarnings("ignore::rhythmlab.errors.InputWarning")


def test_events_after_a_pause_fall_on_their_samples(tmp_path):
    steps = np.zeros(6000)
    steps[2500] = 1000
    starts_s = [0.5 + at for at in (*range(20), *range(30, 70))]
    path = edf(
        tmp_path / "a.edf", [("C3", "uV", 100, steps)], starts_s, [(35.5, "pulse"), (65.5, "late")]
    )
    found = opened(path)
    assert listed(found) == [(20, "BAD boundary"), (25, "pulse"), (55, "late")]
    assert samples(found).argmax() == 2500


def test_records_that_abut_have_no_join_and_a_clock_that_runs_back_is_refused(tmp_path):
    signals = [("C3", "uV", 100, np.zeros(300))]
    assert listed(opened(edf(tmp_path / "a.edf", signals, [0, 1, 2]))) == []
    with pytest.raises(InputError, match="runs backwards"):
        opened(edf(tmp_path / "a.edf", signals, [5, 6, 2]))


@pytest.mark.parametrize(
    ("unit", "volts"), [("uV", 1e-6), ("µV", 1e-6), ("mV", 1e-3), ("nV", 1e-9)]
)
def test_a_unit_that_is_padded_with_zeros(tmp_path, unit, volts):
    found = opened(edf(tmp_path / "a.edf", [("C3", unit, 100, np.full(100, 50))], pad=b"\0"))
    assert (found.units, samples(found)[0, 0]) == (("V",), pytest.approx(50 * volts))


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_annotations_in_either_encoding(tmp_path, encoding):
    path = edf(
        tmp_path / "a.edf",
        [("C3", "uV", 9, np.zeros(27))],
        None,
        [(1, "geöffnet")],
        encoding=encoding,
    )
    assert listed(opened(path)) == [(1, "geöffnet")]


def test_a_file_that_was_never_closed_keeps_its_whole_records(tmp_path):
    path = edf(tmp_path / "a.edf", [("C3", "uV", 100, np.arange(500))], n_records=-1)
    assert opened(path).n_samples == 500
    path.write_bytes(path.read_bytes()[:-50])
    with pytest.warns(InputWarning, match="last record is partial"):
        np.testing.assert_allclose(samples(opened(path))[0], 1e-6 * np.arange(400))


@pytest.mark.parametrize("name", ["a.edf", "a.bdf"])
def test_samples_and_triggers_agree_with_mne(tmp_path, rng, name):
    status = np.zeros(3000, int)
    status[500:510], status[1500:1501], status[2000:2400] = 1, 2, 200
    path = edf(
        tmp_path / name,
        [("C3", "uV", 100, rng.integers(-999, 999, 3000)), ("Status", "", 100, status)],
    )
    found, raw = opened(path), mne.io.read_raw(path, verbose="error")
    np.testing.assert_allclose(samples(found), raw.get_data(), atol=1e-15)
    assert list(found.kinds) == raw.get_channel_types()
    expected = mne.find_events(raw, shortest_event=1, verbose="error")
    assert listed(found) == [(at / 100, str(code)) for at, _, code in expected]
    named = opened(path, codes={"status": {1: "hit", 200: "block"}})
    assert named.events.to_numpy().tolist() == [[5, pytest.approx(0.1), "hit"], [20, 4, "block"]]


def test_biosemis_flags_are_no_part_of_a_code_but_mark_a_pause(tmp_path):
    status = np.full(3000, 1 << 20)
    status[:100] += 1 << 16
    status[1000:1100] += 1 << 16
    status[1500:1510] += 7
    status[1499] += 3  # two of the three lines switch first
    found = opened(
        edf(tmp_path / "a.bdf", [("C3", "uV", 100, np.zeros(3000)), ("Status", "", 100, status)])
    )
    assert listed(found) == [(10, "BAD boundary"), (14.99, "7")]


def test_triggers_stay_out_of_a_files_annotations_unless_they_are_named(tmp_path):
    marker = np.repeat([0, 4, 0], 10)
    signals = [
        ("C3", "uV", 100, np.zeros(300)),
        ("Status", "", 10, marker),
        ("DC1", "uV", 10, marker),
    ]
    path = edf(tmp_path / "a.edf", signals, None, [(0.5, "cue")])
    assert listed(opened(path)) == [(0.5, "cue")]
    assert listed(opened(path, codes={"Status": {}})) == [(1, "4")]
    by_other = opened(path, codes={"DC1": {4: "hit"}})
    assert (listed(by_other), by_other.kinds[2]) == ([(1, "hit")], "stim")
    with pytest.raises(InputError, match=r"no 'Statos', which read\.codes names.*'Status'"):
        opened(path, codes={"Statos": {}})


def test_only_the_channels_that_are_used_settle_the_rate(tmp_path, rng):
    rates = {"EMG": 1000, "LFP": 250, "Cz": 250, "Pz": 250, "Audio": 4000}
    signals = [(name, "uV", rate, rng.normal(0, 300, 20 * rate)) for name, rate in rates.items()]
    (tmp_path / "s.csv").write_text("recording,path\ntwo,two.edf\nall,all.edf\n")
    edf(tmp_path / "two.edf", signals[:2])
    found = opened(edf(tmp_path / "all.edf", signals))
    assert [at_rate_of(found, names).sfreq for names in (["Cz"], ["EMG", "LFP"])] == [250, 1000]
    assert at_rate_of(opened(tmp_path / "all.edf", sfreq=250), ["EMG"]).sfreq == 250
    bench = Bench(tmp_path / "out", "emg_coherence", recordings=str(tmp_path / "s.csv")).analyze()
    for name in ("envelope", "lfp"):
        np.testing.assert_array_equal(bench.analysis("two")[name], bench.analysis("all")[name])


@pytest.mark.parametrize(
    "read", [{"scale": 1000}, {"channels": ["X"]}, {"signal": "x"}, {"tmin": -1}, {"cnt_bits": 16}]
)
def test_a_key_that_does_not_apply_is_refused(tmp_path, read):
    with pytest.raises(InputError, match=f"read.{next(iter(read))} does not apply to this EDF"):
        opened(edf(tmp_path / "a.edf", [("C3", "uV", 9, np.zeros(9))]), **read)


def test_in_a_sheet_of_several_formats_a_key_need_only_apply_to_some(tmp_path, rng):
    data = rng.normal(0, 300, (4, 20_000))
    edf(tmp_path / "a.edf", [("EMG", "uV", 1000, data[0]), ("LFP", "uV", 1000, data[1])])
    np.save(tmp_path / "b.npy", data[2:])
    (tmp_path / "s.csv").write_text("recording,path\na,a.edf\nb,b.npy\n")
    entry = {
        "recordings": str(tmp_path / "s.csv"),
        "read": {"sfreq": 1000, "channels": ["EMG", "LFP"]},
    }
    assert len(Bench(tmp_path / "out", "emg_coherence", **entry).analyze().table("recordings")) == 2
    entry["read"]["cnt_bits"] = 16
    with pytest.raises(InputError, match=r"read\.cnt_bits does not apply to any"):
        Bench(tmp_path / "out", "emg_coherence", **entry)


def test_a_real_bdf_with_a_record_count_of_minus_one():
    path = public_path("formats") / "test.bdf"
    found, raw = opened(path), mne.io.read_raw(path, verbose="error")
    np.testing.assert_allclose(samples(found)[:-1], raw.get_data()[:-1], rtol=1e-9)
    rises = np.flatnonzero(np.diff(raw.get_data("stim")[0].astype(int) & 1) > 0) + 1
    assert listed(found) == [(round(at / 256, 6), "255") for at in rises]
