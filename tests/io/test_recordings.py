import h5py
import mne
import numpy as np
import pytest
from scipy.io import savemat

from rhythmlab.errors import InputError
from rhythmlab.io.formats.companions import companion_files
from rhythmlab.io.formats.stored_array import StoredArray
from rhythmlab.io.formats.variables import load_variables
from rhythmlab.io.formats.writers import write_edf
from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from support import public_path


def opened(path, events="", **read):
    return open_recording({"path": str(path), "events": str(events)}, Read(**read))


@pytest.mark.parametrize("transposed", [False, True])
@pytest.mark.parametrize("labels", [[1, 0, 1], [True, False, True], ["1", "0", "1"]])
def test_trials_in_a_nested_struct_in_either_orientation(tmp_path, rng, transposed, labels):
    trials = rng.standard_normal((3, 50))
    savemat(
        tmp_path / "a.mat", {"s": {"x": trials.T if transposed else trials, "y": labels, "fs": 250}}
    )
    found = opened(tmp_path / "a.mat", signal="s.x", labels="s.y", sfreq="s.fs", unit="uV")
    np.testing.assert_allclose(found.data[:, 0], 1e-6 * trials)
    assert (found.labels, found.sfreq, found.units) == (("1", "0", "1"), 250, ("V",))


def test_several_variables_are_a_channel_each(tmp_path):
    np.savez(tmp_path / "a.npz", emg=np.arange(9), lfp=-np.arange(9))
    found = opened(tmp_path / "a.npz", signal=["emg", "lfp"], sfreq=10)
    assert found.read([found.channel_index("LFP", "")], 2, 4).tolist() == [[-2, -3]]


@pytest.mark.parametrize("name", ["a.npy", "a.mat"])
def test_a_large_array_is_read_piece_by_piece(tmp_path, rng, name):
    data = rng.integers(-99, 99, (60_000, 3), dtype=np.int16)
    np.save(tmp_path / "a.npy", data)
    with h5py.File(tmp_path / "a.mat", "w", userblock_size=512) as file:
        file["array"] = data.T
        file["array"].attrs["MATLAB_class"] = np.bytes_("int16")
    with (tmp_path / "a.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
    assert isinstance(load_variables(tmp_path / name)["array"], StoredArray)
    found = opened(tmp_path / name, sfreq=100, axes=["time", "channels"], unit="mV")
    np.testing.assert_allclose(found.read([2, 0], 70, 75), 1e-3 * data[70:75, [2, 0]].T)


def test_mat_7_3_has_the_documented_shape():
    path = public_path("spynal") / "example_WM_data.mat"
    found = opened(path, signal="lfp", labels="trialInfo/sample", channels=["a", "b"], sfreq=1000)
    assert found.data.shape == (40, 2, 5001)
    assert len(set(found.labels)) == 2


@pytest.mark.parametrize(
    ("read", "message"),
    [
        ({"signal": "sqare"}, "no variable 'sqare'.*Did you mean 'square'"),
        ({"signal": "square", "labels": "four"}, "cannot tell which axis.*read.axes"),
        ({"signal": "wide"}, "cannot tell which axis"),
        ({"signal": "wide", "labels": "four"}, r"shape \(3, 50\), which does not fit 4 labels"),
        ({"signal": "wide", "axes": ["time"]}, "read.axes names 1 axes"),
        ({"signal": "four", "sfreq": None}, "read.sfreq"),
        ({"signal": "text"}, "not one array of real numbers"),
        ({}, "Name the one with the signal"),
    ],
)
def test_an_array_that_is_not_described_is_refused(tmp_path, read, message):
    variables = {"square": np.eye(4), "wide": np.ones((3, 50)), "four": [1, 0, 1, 0], "text": "hi"}
    savemat(tmp_path / "a.mat", variables)
    with pytest.raises(InputError, match=f"a.mat.*{message}"):
        opened(tmp_path / "a.mat", **{"sfreq": 100} | read)


def test_pickled_arrays_are_not_loaded(tmp_path):
    np.save(tmp_path / "a.npy", np.array([{"a": 1}]))
    with pytest.raises(InputError, match="objects in place of arrays"):
        opened(tmp_path / "a.npy", sfreq=100)


@pytest.fixture
def ramp():
    raw = mne.io.RawArray(
        np.arange(1000.0)[None], mne.create_info(["a"], 100, "eeg"), verbose=False
    )
    return raw.set_annotations(mne.Annotations([5, 7], [0, 1], ["hit", "BAD_move"]))


@pytest.mark.parametrize("date", [None, 1e9])
def test_onsets_of_a_cropped_file_count_from_its_first_sample(tmp_path, ramp, date):
    ramp.set_meas_date(date).crop(2).save(tmp_path / "a_raw.fif")
    found = opened(tmp_path / "a_raw.fif")
    assert found.events["onset"].tolist() == [3, 5]
    assert found.read([0], 300, 301) == 500


def test_an_events_table_replaces_annotations_but_not_bad_spans(tmp_path, ramp):
    ramp.save(tmp_path / "a_raw.fif")
    (tmp_path / "e.tsv").write_text("onset\ttrial_type\n1\tmiss\n")
    found = opened(tmp_path / "a_raw.fif", tmp_path / "e.tsv")
    assert found.events["trial_type"].tolist() == ["miss", "BAD_move"]


def test_onsets_in_milliseconds_are_refused(tmp_path, ramp):
    ramp.save(tmp_path / "a_raw.fif")
    (tmp_path / "e.tsv").write_text("onset\n1000\n5000\n")
    with pytest.raises(InputError, match="milliseconds or samples"):
        opened(tmp_path / "a_raw.fif", tmp_path / "e.tsv")


def test_epochs_bring_their_labels_and_times(tmp_path, ramp):
    mne.Epochs(ramp, event_id="hit", tmin=-1, tmax=0, baseline=None).save(tmp_path / "a-epo.fif")
    found = opened(tmp_path / "a-epo.fif")
    assert (found.labels, found.tmin, found.data[0, 0, 0]) == (("hit",), -1, 400)


@pytest.mark.parametrize("name", ["a.edf", "a_raw.fif", "a.mat"])
def test_a_truncated_file_is_refused(tmp_path, rng, ramp, name):
    write_edf(tmp_path / "a.edf", rng.standard_normal((1, 1000)), 100, ["a"])
    ramp.save(tmp_path / "a_raw.fif")
    savemat(tmp_path / "a.mat", {"x": rng.standard_normal(1000)})
    assert opened(tmp_path / name, sfreq=100).n_samples == 1000
    (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:-900])
    with pytest.raises(InputError, match=name):
        opened(tmp_path / name, sfreq=100)


def test_brainvision_companions_are_found_or_missed_by_name(tmp_path):
    (tmp_path / "a.vhdr").write_text("[Common Infos]\r\nDataFile=b.eeg\r\nMarkerFile=\r\n")
    with pytest.raises(InputError, match=r"b\.eeg is missing"):
        companion_files(tmp_path / "a.vhdr")
    (tmp_path / "b.eeg").touch()
    assert companion_files(tmp_path / "a.vhdr") == [tmp_path / "b.eeg"]
