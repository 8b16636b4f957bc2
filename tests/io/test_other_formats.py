"""FIF, EEGLAB, FieldTrip, BCI2000, XDF and the rest, each against a reading of its own."""

import struct

import mne
import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

import written_formats as write
from rhythmlab.cli.inspect_file import describe
from rhythmlab.errors import InputError, InputWarning
from support import noise_raw, public_path
from written_formats import listed, opened, samples

pytestmark = pytest.mark.filterwarnings("ignore::rhythmlab.errors.InputWarning")


def cells(items):
    return np.array([*items, None], object)[:-1]


def test_pending_projectors_apply_alike_to_continuous_data_and_epochs(tmp_path, rng):
    raw = noise_raw(rng).set_eeg_reference(projection=True, verbose=False)
    raw.save(tmp_path / "a_raw.fif", verbose=False)
    mne.make_fixed_length_epochs(raw, proj=False, verbose=False).save(
        tmp_path / "a-epo.fif", verbose=False
    )
    stored = raw.get_data()
    for projectors, expected in ((True, stored - stored.mean(axis=0)), (False, stored)):
        whole, cut = (
            opened(tmp_path / n, projectors=projectors) for n in ("a_raw.fif", "a-epo.fif")
        )
        np.testing.assert_allclose(samples(whole), expected, atol=1e-11)
        np.testing.assert_allclose(np.hstack(cut.data), expected, atol=1e-11)


def test_active_shielding_is_read_with_a_warning(tmp_path):
    raw = mne.io.RawArray(np.ones((1, 100)), mne.create_info(1, 100.0, "mag"), verbose=False)
    with raw.info._unlock():
        raw.info["maxshield"] = True
    raw.save(tmp_path / "a_raw.fif", verbose=False)
    with pytest.warns(InputWarning, match="Maxwell"):
        assert opened(tmp_path / "a_raw.fif").units == ("T",)


def test_the_metadata_of_epochs_can_label_them(tmp_path, rng):
    epochs = mne.make_fixed_length_epochs(noise_raw(rng), 5, verbose=False)
    epochs.metadata = pd.DataFrame({"outcome": list("abab"), "ok": [1, 0, 1, 1]})
    epochs.save(tmp_path / "a-epo.fif", verbose=False)
    found = opened(tmp_path / "a-epo.fif", labels="outcome", columns={"correct": "ok"})
    assert (found.labels, found.columns["correct"].tolist()) == (tuple("abab"), list("1011"))


def test_eeglab_epochs(tmp_path, rng):
    raw = noise_raw(rng).set_annotations(mne.Annotations([3, 8, 13], 0, ["hit", "miss", "hit"]))
    epochs = mne.Epochs(raw, tmin=-1, tmax=0.25, baseline=None, preload=True, verbose=False)
    epochs.export(tmp_path / "a.set", verbose="error")
    found = opened(tmp_path / "a.set")
    assert (found.labels, found.tmin, found.sfreq) == (("hit", "miss", "hit"), -1, 256)
    np.testing.assert_allclose(found.data, epochs.get_data(), 1e-6)


def test_a_brainvision_marker_is_an_instant_and_a_new_segment_a_join(tmp_path, rng):
    noise_raw(rng).export(tmp_path / "a.vhdr", verbose="error")
    with (tmp_path / "a.vmrk").open("a") as file:
        file.write("Mk1=New Segment,,1,1,0\nMk2=Stimulus,S  1,257,1,0\nMk3=New Segment,,513,1,0\n")
    found = opened(tmp_path / "a.vhdr", codes={"Stimulus": {"S  1": "hand"}})
    assert found.events.to_numpy().tolist() == [[1, 0, "hand"], [2, 0, "New Segment/"]]


def fieldtrip(path, trials, firsts_s, **fields):
    times_s = [
        first + np.arange(own.shape[1]) / 500 for own, first in zip(trials, firsts_s, strict=True)
    ]
    labels = ["C3", "EMG"][: len(trials[0])]
    header = {"label": cells(["X", "EMG", "C3"]), "chanunit": cells(["V", "mV", "uV"])}
    header["chantype"] = cells(["trigger", "emg", "eeg"])
    struct = {"trial": cells(trials), "time": cells(times_s), "label": cells(labels), "hdr": header}
    savemat(path, {"data": struct | {"fsample": 500.0, "cfg": {"sr": 30000}} | fields})
    return path


@pytest.mark.parametrize("n_channels", [1, 2])
def test_fieldtrip_trials_need_no_read_block(tmp_path, rng, n_channels):
    trials = rng.standard_normal((3, n_channels, 100))
    path = fieldtrip(tmp_path / "a.mat", trials, [-0.1] * 3, trialinfo=[[1, 7], [0, 8], [1, 9]])
    found = opened(path)
    assert (found.labels, found.tmin, found.sfreq) == (("1", "0", "1"), -0.1, 500)
    assert (found.channels, found.kinds) == (
        ("C3", "EMG")[:n_channels],
        ("eeg", "emg")[:n_channels],
    )
    np.testing.assert_allclose(found.data, trials * np.array([[1e-6], [1e-3]])[:n_channels])
    assert opened(path, labels="trialinfo2").labels == ("7", "8", "9")
    assert "needs no `read:` block" in describe(path)


def test_fieldtrip_trials_of_unequal_length_are_events_between_joins(tmp_path, rng):
    trials = [rng.standard_normal((2, n)) for n in (500, 1000)]
    found = opened(fieldtrip(tmp_path / "a.mat", trials, [-0.2, -1], trialinfo=[[5], [6]]))
    assert listed(found) == [(0.2, "5"), (1, "BAD boundary"), (2, "6")]
    np.testing.assert_allclose(samples(found)[0], 1e-6 * np.hstack(trials)[0])


def test_a_fieldtrip_struct_can_still_be_read_as_bare_arrays(tmp_path, rng):
    path = fieldtrip(tmp_path / "a.mat", rng.standard_normal((3, 2, 100)), [0] * 3)
    found = opened(path, signal="data.trial", axes=["trials", "channels", "time"], sfreq=500)
    assert found.channels == ("ch1", "ch2")


def test_a_real_fieldtrip_file_and_its_wave_clus_spikes():
    folder = public_path("guth2024")
    found = opened(folder / "LFP.mat", {"spikes": folder / "Spikes.mat"}, unit="uV")
    assert (found.channels, found.sfreq, found.duration_s) == (("chan33",), 2000, 200)
    assert (len(found.spikes), 190 < found.spikes["time"].max() < 200) == (509, True)
    assert "sfreq" not in describe(folder / "Spikes.mat").partition("complete:")[2]


def test_a_spike_clock_is_not_guessed_for_the_lfps_rate(tmp_path):
    variables = {"spike_fs": 30000, "spike_waveforms": np.ones((900, 32)), "lfp": np.ones(9000)}
    savemat(tmp_path / "a.mat", variables)
    assert "signal: lfp\n  # sfreq: 1000  # needed" in describe(tmp_path / "a.mat")
    savemat(tmp_path / "a.mat", variables | {"fs": 30000, "lfp_fs": 1250})
    assert "sfreq: lfp_fs  # unsure" in describe(tmp_path / "a.mat")


def test_bci2000_with_its_gains_names_and_states(tmp_path, rng):
    steps, codes = rng.integers(-99, 99, (2, 1000)), np.repeat([0, 21, 0, 3], 250)
    path = write.bci2000(tmp_path / "a.dat", steps, codes)
    found = opened(path)
    assert (found.channels, found.sfreq, found.units) == (("C3", "left EMG"), 250, ("V", "V"))
    np.testing.assert_allclose(samples(found), [1e-7 * steps[0], 2e-6 * (steps[1] - 10)])
    assert found.events.to_numpy().tolist() == [[1, 1, "21"], [3, 1, "3"]]
    assert listed(opened(path, codes={"StimulusCode": {3: "hand"}})) == [(3, "hand")]


def test_a_real_bci2000_file_agrees_with_mne_but_for_the_gains_that_it_drops():
    path = public_path("formats") / "eeg1_1.dat"
    found, raw = opened(path), mne.io.read_raw_bci2k(path, preload=True, verbose="error")
    assert np.corrcoef(samples(found)[5], raw.get_data()[5])[0, 1] == pytest.approx(1)
    assert 5e-6 < samples(found)[5].std() < 1e-4
    expected = mne.find_events(raw, verbose="error")
    assert listed(found) == [(round(at / 160, 6), str(code)) for at, _, code in expected]


def test_xdf_with_a_pause_and_a_clock_that_runs_fast(tmp_path, rng):
    steps = rng.integers(-99, 99, (2, 2000))
    times_s = 500 + np.arange(2000) / 100.2 + 30 * (np.arange(2000) >= 1000)
    markers = [(times_s[400], "hit"), (520, "lost"), (times_s[1900], "miss")]
    found = opened(write.xdf(tmp_path / "a.xdf", steps, times_s, markers))
    assert (found.channels, found.kinds, found.sfreq) == (("Cz", "Eye"), ("eeg", "eog"), 100)
    np.testing.assert_allclose(samples(found), 1e-6 * steps, 1e-6)
    assert listed(found) == [(4, "hit"), (10, "BAD boundary"), (19, "miss")]


@pytest.mark.parametrize("lost_s", [0, 0.1, 0.8, 4])
def test_xdf_tells_lost_samples_from_samples_that_came_late_in_bunches(tmp_path, rng, lost_s):
    true_s = 500 + np.arange(6000) / 100 + lost_s * (np.arange(6000) >= 2000)
    times_s = true_s + rng.normal(0, 0.003, 750).repeat(8)
    markers = [(true_s[at], "hit") for at in (500, 1900, 2100, 5500)]
    found = opened(write.xdf(tmp_path / "a.xdf", np.zeros((2, 6000)), times_s, markers))
    expected = sorted([5, 19, 21, 55] + [20] * bool(lost_s))
    assert (found.sfreq, found.events["onset"].tolist()) == (
        100,
        pytest.approx(expected, abs=0.003),
    )


def test_the_xdf_example_has_its_documented_values():
    found = opened(public_path("formats") / "minimal.xdf")
    assert samples(found)[:, :2].T.tolist() == [[192, 255, 238], [12, 22, 32]]
    assert (found.sfreq, len(found.events)) == (10, 9)


def test_a_real_fif_trigger_channel_agrees_with_mne():
    path = public_path("formats") / "test_bin_raw.fif"
    raw = mne.io.read_raw(path, verbose="error")
    expected = mne.find_events(raw, verbose="error")
    assert listed(opened(path)) == [
        ((at - raw.first_samp) / 1000, str(code)) for at, _, code in expected
    ]


def test_a_real_nicolet_file_against_its_bytes():
    path = public_path("formats") / "test_nicolet_raw.data"
    found = opened(path)
    assert (found.sfreq, found.channels[:2], found.units[0]) == (256, ("FP1", "FP2"), "V")
    np.testing.assert_allclose(
        samples(found), 0.179e-6 * np.fromfile(path, "<i2").reshape(-1, 29).T, 1e-6
    )


def test_a_real_egi_file_against_its_bytes():
    path = public_path("formats") / "test_egi.raw"
    sfreq, n_channels, _, _, _, n_samples, n_codes = struct.unpack_from(
        ">5hih", path.read_bytes(), 20
    )
    stored = np.fromfile(path, ">f4", offset=36 + 4 * n_codes).reshape(n_samples, -1).T
    found = opened(path)
    assert (found.sfreq, found.kinds[0]) == (sfreq, "eeg")
    np.testing.assert_allclose(samples(found)[:n_channels], 1e-6 * stored[:n_channels], 1e-6)
    assert found.events["onset"].tolist() == sorted(np.nonzero(stored[n_channels:])[1] / sfreq)


@pytest.mark.parametrize("states_length", [True, False])
@pytest.mark.parametrize("bits", [16, 32])
def test_neuroscan_refuses_a_wrong_sample_size(tmp_path, rng, bits, states_length):
    steps = rng.normal(0, 900, (1000, 2)).astype(f"<i{bits // 8}")
    header = bytearray(900 + 2 * 75)
    header[:11], header[225:245] = b"Version 3.0", b"01/01/20\0\0" + b"12:00:00\0\0"
    fields = {
        370: ("H", 2),
        376: ("H", 250),
        864: ("i", 1000 * states_length),
        886: ("i", len(header) + steps.nbytes),
    }
    for number in (0, 1):
        at = 900 + 75 * number
        fields |= {
            at: ("2s", b"C%d" % (number + 3)),
            at + 19: ("f", number),
            at + 23: ("f", 1 - number),
        }
        fields |= {at + 59: ("f", 204.8), at + 71: ("f", 0.1)}
    for at, (kind, value) in fields.items():
        struct.pack_into(f"<{kind}", header, at, value)
    (tmp_path / "a.cnt").write_bytes(header + steps.tobytes() + struct.pack("<Bii", 2, 0, 0))
    for read in ({}, {"cnt_bits": bits}):
        np.testing.assert_allclose(
            samples(opened(tmp_path / "a.cnt", **read)), 1e-7 * steps.T, 1e-6
        )
    with pytest.raises(InputError, match=f"have {bits} bits, but read.cnt_bits"):
        opened(tmp_path / "a.cnt", cnt_bits=48 - bits)


@pytest.mark.parametrize(
    ("before", "between", "after", "volts"),
    [
        ("Session 4,,\n,,\n", "", "", None),
        ("sep=,\n", "", "", None),
        ("# made by X\nRate,1000\nGains,1,1\n1000,,\n\n", "", "", None),
        ("", "s,uV,uV\n", "", 1e-6),
        ("Title\n", "(s),[µV],[µV]\n", "", 1e-6),
        ("", "", ",ok", None),
    ],
)
def test_text_as_instruments_export_it(tmp_path, rng, before, between, after, volts):
    data = rng.standard_normal((2, 50)).round(4)
    body = "".join(f"{n / 1000},{a},{b}{after}\n" for n, (a, b) in enumerate(data.T))
    header = f"Time (s),EMG,LFP{',Remarks' * bool(after)}\n"
    (tmp_path / "a.csv").write_text(before + header + between + body, encoding="utf-8")
    found = opened(tmp_path / "a.csv")
    assert (found.channels, found.sfreq, found.units[0]) == (
        ("EMG", "LFP"),
        1000,
        "V" if volts else "a.u.",
    )
    np.testing.assert_allclose(samples(found), data * (volts or 1))


def test_a_column_of_text_can_hold_the_events(tmp_path):
    rows = [f"{2 * n};0,{n};{'go' * (n == 7)}" for n in range(20)]
    (tmp_path / "a.csv").write_text("\n".join(["time_ms;EMG;Marker", *rows]))
    found = opened(tmp_path / "a.csv", codes={"Marker": {}})
    assert (found.sfreq, listed(found), samples(found)[0, 3]) == (500, [(0.014, "go")], 0.3)


@pytest.mark.parametrize(("per_s", "read"), [(1, {}), (1, {"sfreq": 100}), (1000, {"sfreq": 100})])
def test_a_gap_in_the_time_column_is_a_join(tmp_path, per_s, read):
    rows = [f"{per_s * n / 100},{n}" for n in (*range(50), *range(350, 400))]
    (tmp_path / "a.csv").write_text("\n".join(["time,EMG", *rows]))
    found = opened(tmp_path / "a.csv", **read)
    assert (found.sfreq, listed(found)) == (100, [(0.5, "BAD boundary")])
    with pytest.raises(InputError, match=r"but read\.sfreq is 50"):
        opened(tmp_path / "a.csv", sfreq=50)


@pytest.mark.parametrize(
    ("header", "per_s", "names", "volts"),
    [
        ("Interval=,0.001 s\nChannelTitle=,EMG,LFP\nRange=,10.0 V,2.0 mV", 1, ("EMG", "LFP"), 1),
        ("a.acq\nEMG\nmV\nmilliSec,CH1,CH2\n,50,50", 1000, ("CH1", "CH2"), 1),
        ("Time,EMG (mV),LFP [mV]\nmilliseconds,,", 1000, ("EMG (mV)", "LFP [mV]"), 1e-3),
    ],
)
def test_the_headers_of_chart_recorders(tmp_path, header, per_s, names, volts):
    rows = [f"{per_s * n / 1000},−{n},7" for n in range(50)]
    (tmp_path / "a.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    found = opened(tmp_path / "a.csv")
    assert (found.sfreq, found.channels) == (1000, names)
    np.testing.assert_allclose(samples(found)[0], -volts * np.arange(50))


@pytest.mark.parametrize("index", [True, False])
def test_the_numbers_that_pandas_heads_a_table_with_are_no_sample(tmp_path, rng, index):
    data = rng.standard_normal((50, 2))
    pd.DataFrame(data).to_csv(tmp_path / "a.csv", index=index)
    np.testing.assert_allclose(
        samples(opened(tmp_path / "a.csv", sfreq=9, channels=["a", "b"])), data.T
    )


def test_fieldtrips_own_events_with_their_durations(tmp_path):
    fields = [(name, object) for name in ("type", "value", "sample", "duration")]
    events = np.array(
        [("cue", "a", 1501.0, 500.0), ("note", [], [], []), ("trigger", 3, 2001.0, [])], fields
    )
    more = {"cfg": {"event": events}, "hdr": {"Fs": 500.0}, "sampleinfo": [1001, 3000]}
    found = opened(fieldtrip(tmp_path / "a.mat", [np.ones((2, 2000))], [2], **more))
    assert found.events.round(6).to_numpy().tolist() == [[1, 1, "cue/a"], [2, 0, "trigger/3"]]
