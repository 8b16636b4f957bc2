"""Formats and faults beyond those of test_recordings.py."""

import warnings

import edfio
import numpy as np
import pytest
from scipy.io import loadmat, savemat

from rhythmlab.errors import InputError, InputWarning
from rhythmlab.io import limits
from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.tables.sheet import read_sheet
from rhythmlab.io.tables.side_tables import read_channels
from support import noise_raw


def samples(path, **read):
    recording = open_recording({"path": str(path)}, Read(**read))
    return recording.read(range(len(recording.channels)), 0, recording.n_samples), recording


def write_edf(path, *signals):
    edfio.Edf(
        [
            edfio.EdfSignal(values, rate, label=f"c{n}", physical_dimension=unit)
            for n, (values, rate, unit) in enumerate(signals)
        ]
    ).write(path)
    return path


def tone(sfreq):
    return 50 * np.sin(2 * np.pi * 7 * np.arange(10 * sfreq) / sfreq)


@pytest.mark.parametrize(("unit", "read"), [("uV", {}), ("uv", {}), ("", {"unit": "uV"})])
def test_microvolts_in_an_edf_however_they_are_stated(tmp_path, unit, read):
    data, recording = samples(write_edf(tmp_path / "a.edf", (tone(200), 200, unit)), **read)
    np.testing.assert_allclose(data[0], 1e-6 * tone(200), atol=2e-9)
    assert recording.units == ("V",)


def test_a_blank_unit_is_never_taken_for_volts(tmp_path):
    with pytest.warns(InputWarning, match="gives no unit for c0"):
        _, recording = samples(write_edf(tmp_path / "a.edf", (tone(200), 200, "")))
    assert recording.units == ("a.u.",)


def test_mixed_rates_leave_the_chosen_rate_untouched_and_resample_the_rest_aloud(tmp_path):
    path = write_edf(tmp_path / "a.edf", *((tone(r), r, "uV") for r in (200, 500, 200, 100)))
    with pytest.warns(InputWarning, match="was resampled from"):
        data, recording = samples(path, sfreq=200)
    assert recording.sfreq == 200
    np.testing.assert_allclose(data[[0, 2]], [1e-6 * tone(200)] * 2, atol=2e-9)
    np.testing.assert_allclose(data[[1, 3], 100:-100], data[[0, 2], 100:-100], atol=1e-7)


@pytest.mark.parametrize(
    ("delimiter", "decimal", "encoding"),
    [(",", ".", "utf-8"), (";", ",", "utf-8-sig"), ("\t", ".", "utf-16")],
)
def test_a_text_file_with_a_time_column(tmp_path, rng, delimiter, decimal, encoding):
    data = rng.standard_normal((2, 600)).round(6)
    rows = [
        ("Time", "emg", "lfp"),
        *zip((np.arange(600) / 300).round(5), *data, strict=True),
        [""] * 3,
    ]
    text = "\r\n".join(delimiter.join(map(str, row)) for row in rows).replace(".", decimal)
    (tmp_path / "a.csv").write_bytes(text.encode(encoding))
    found, recording = samples(tmp_path / "a.csv")
    np.testing.assert_allclose(found, data)
    assert (recording.sfreq, recording.channels) == (300, ("emg", "lfp"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,a\n0,1\n4,2\n8,3\n", "not in seconds"),
        ("time,a\n" + "".join(f"{t**2 / 1000},1\n" for t in range(30)), "not evenly spaced"),
        ("time\ta\n0.00\t1,082\n0.01\t880\n", "decimals or thousands"),
        ('time,a\n0,"1,082.5"\n0.01,"1,080.5"\n', "row 1 of the column a is '1,082.5'"),
        ("time,a\n0,(3)\n0.01,1\n0.02,2\n0.03,3\n", "among its first samples"),
        ("time,a\n0,1\n0.01,x\n", "row 2 of the column a is 'x'"),
        ("time,a,a\n0,1,1\n", "names a column twice"),
        ("time,a\n0,1,5\n0.01,2,5\n", "more cells than"),
        ("time,a\n", "no samples"),
    ],
)
def test_a_faulty_text_file_is_refused(tmp_path, text, message):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        samples(tmp_path / "a.csv")


@pytest.mark.parametrize("options", [{"format": "4"}, {"format": "5"}, {"do_compression": True}])
def test_old_mat_versions(tmp_path, rng, options):
    data = rng.standard_normal((300, 2))
    savemat(tmp_path / "a.mat", {"x": data, "fs": 250.0}, **options)
    found, recording = samples(tmp_path / "a.mat", signal="x", sfreq="fs", channels=["a", "b"])
    np.testing.assert_array_equal(found, data.T)
    assert recording.sfreq == 250


def test_eeglab_names_its_missing_data_file(tmp_path, rng):
    with warnings.catch_warnings(action="ignore"):
        noise_raw(rng).export(tmp_path / "a.set", verbose="error")
    content = {k: v for k, v in loadmat(tmp_path / "a.set").items() if not k.startswith("__")}
    savemat(tmp_path / "a.set", content | {"data": "a.fdt"})
    with pytest.raises(InputError, match=r"a\.fdt"):
        samples(tmp_path / "a.set")


def test_a_status_that_is_neither_good_nor_bad_is_refused(tmp_path):
    (tmp_path / "c.tsv").write_text("name\tstatus\nF3\tGood\nF4\tn/a\nC3\tnoisy\n")
    with pytest.raises(InputError, match=r"line 4.*'noisy'"):
        read_channels(tmp_path / "c.tsv")


def test_sizes_past_the_limits_are_refused_before_they_are_read(tmp_path):
    for name, size_mb in (("s.tsv", limits.LARGEST_TABLE_MB), ("a.csv", limits.LARGEST_LOADED_MB)):
        with (tmp_path / name).open("wb") as file:
            file.truncate(int(1.01e6 * size_mb))  # sparse, so it takes no space
    with pytest.raises(InputError, match="the limit for its kind"):
        read_sheet(tmp_path / "s.tsv")
    with pytest.raises(InputError, match="the limit for its kind"):
        samples(tmp_path / "a.csv")
    (tmp_path / "s.tsv").write_text("recording\tpath\n" + "a\tb\n" * (limits.MOST_RECORDINGS + 1))
    with pytest.raises(InputError, match="the limit is"):
        read_sheet(tmp_path / "s.tsv")
    np.save(tmp_path / "a.npy", np.zeros((limits.MOST_CHANNELS + 1, 8)))
    with pytest.raises(InputError, match=str(limits.MOST_CHANNELS)):
        samples(tmp_path / "a.npy", sfreq=100, axes=["channels", "time"])
