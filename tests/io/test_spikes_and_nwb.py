"""NWB's links, series, clocks and units, and spikes from sorters and arrays."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pynwb
import pytest
from pynwb.ecephys import LFP, ElectricalSeries, FilteredEphys
from scipy.io import savemat

from rhythmlab.errors import InputError
from rhythmlab.io.tables.side_tables import read_spikes
from support import Bench
from written_formats import listed, opened, samples

pytestmark = pytest.mark.filterwarnings("ignore::rhythmlab.errors.InputWarning")


def new_file():
    file = pynwb.NWBFile("made up", "a", datetime(2020, 1, 1, tzinfo=UTC))
    group = file.create_electrode_group("g", "probe", "cortex", file.create_device("d"))
    for number in range(2):
        file.add_electrode(group=group, location="cortex", x=1000.0 * number, y=0.0, z=0.0)
    return file


def series(file, data, name="ElectricalSeries", **clock):
    electrodes = file.create_electrode_table_region([0, 1], "all")
    return ElectricalSeries(
        name=name, data=data, electrodes=electrodes, **(clock or {"rate": 250.0})
    )


def saved(file, path):
    with pynwb.NWBHDF5IO(path, "w") as io:
        io.write(file)
    return path


def test_a_linked_series_is_read_from_its_own_file(tmp_path):
    first, second = new_file(), new_file()
    first.add_acquisition(series(first, np.full((99, 2), 1.0)))
    with pynwb.NWBHDF5IO(saved(first, tmp_path / "raw.nwb")) as io:
        second.add_acquisition(series(second, np.full((99, 2), 7.0)))
        second.add_acquisition(
            series(second, io.read().acquisition["ElectricalSeries"].data, "other")
        )
        saved(second, tmp_path / "b.nwb")
    assert samples(opened(tmp_path / "b.nwb", signal="other")).max() == 1


def test_series_are_told_apart_by_their_place_and_a_filtered_one_is_not_the_lfp(tmp_path):
    def with_containers(name, **kinds):
        file = new_file()
        for value, (module, kind) in enumerate(kinds.items()):
            file.create_processing_module(module, "-").add(container := kind())
            container.add_electrical_series(series(file, np.full((99, 2), float(value))))
        return saved(file, tmp_path / name)

    path = with_containers("two.nwb", a=LFP, b=LFP)
    with pytest.raises(InputError, match="a/LFP/ElectricalSeries, b/LFP/ElectricalSeries"):
        opened(path, signal="LFP/ElectricalSeries")
    assert samples(opened(path, signal="b/LFP/ElectricalSeries")).min() == 1
    with pytest.raises(InputError, match="only filtered series"):
        opened(with_containers("gamma.nwb", a=FilteredEphys))


def test_a_gap_in_the_timestamps_is_a_join_for_trials_and_spikes_alike(tmp_path):
    file, times_s = new_file(), 100 + np.arange(1000) / 100 + 20 * (np.arange(1000) >= 400)
    file.add_acquisition(series(file, np.zeros((1000, 2)), timestamps=times_s))
    file.add_trial(times_s[700], times_s[800])
    file.add_unit(spike_times=[101.0, 110.0, times_s[700]], electrodes=[1])
    found = opened(saved(file, tmp_path / "a.nwb"))
    assert (found.sfreq, listed(found)) == (100, [(4, "BAD boundary"), (7, "")])
    assert found.spikes["time"].tolist() == pytest.approx([1, 7])


def test_noise_units_and_unobserved_trials_stay_out_of_the_rate(tmp_path, rng):
    file, times_s = new_file(), np.arange(0, 180, 0.05) + 0.01
    file.add_acquisition(series(file, rng.normal(0, 1e-4, (185 * 250, 2))))
    file.add_unit_column("quality", "-")
    for onset_s in 1.0 + 3 * np.arange(60):
        file.add_trial(onset_s, onset_s + 1)
    # Two gaps of three trials each, which are too short to pass for a lost cell.
    spans_s = [[0.0, 30.0], [39.0, 90.0], [99.0, 185.0]]
    seen = (times_s < 30) | ((times_s > 39) & (times_s < 90)) | (times_s > 99)
    file.add_unit(spike_times=times_s[seen], obs_intervals=spans_s, electrodes=[0], quality="good")
    file.add_unit(
        spike_times=times_s + 0.02, obs_intervals=[[0.0, 9.0]], electrodes=[0], quality="noise"
    )
    saved(file, tmp_path / "a.nwb")
    (tmp_path / "s.csv").write_text("recording,path\na,a.nwb\n")
    params = {"trial_s": [0, 1], "baseline_s": [0, 1], "delay_s": [0, 1], "min_trials": 20}
    params |= {"fmax_hz": 40, "filter_hz": None, "n_permutations": 100}
    bench = Bench(
        tmp_path / "out", "phase_coding", recordings=str(tmp_path / "s.csv"), params=params
    )
    site = bench.analyze().analysis("a")["sites"].iloc[0]
    assert (site["n_trials"], site["delay_rate_hz"]) == (54, 20)


@pytest.fixture
def lfp(tmp_path):
    np.save(tmp_path / "lfp.npy", np.zeros((3, 25_000)))
    return lambda spikes, **read: opened(
        tmp_path / "lfp.npy", {"spikes": spikes}, sfreq=2500.1, channels=list("abc"), **read
    )


@pytest.fixture
def phy(tmp_path):
    """Templates 0 and 1 were merged into cluster 5, and 2 is noise. Channel b was not sorted."""
    folder, templates = tmp_path / "phy", np.zeros((3, 9, 2))
    folder.mkdir()
    templates[[0, 1, 2], 4, [1, 0, 0]] = -1
    arrays = {"spike_times": np.array([[3000], [6000], [150_006], [270_000]], np.uint64)}
    arrays |= {
        "spike_templates": [0, 1, 0, 2],
        "spike_clusters": [5, 5, 5, 2],
        "templates": templates,
    }
    arrays |= {"channel_map": [0, 2], "channel_positions": [[0, 0], [0, 40]]}
    for name, values in arrays.items():
        np.save(folder / f"{name}.npy", values)
    (folder / "params.py").write_text(
        "raise SystemExit\nn_channels_dat = 3\nsample_rate = 30000.\n"
    )
    (folder / "cluster_KSLabel.tsv").write_text("cluster_id\tKSLabel\n2\tgood\n5\tmua\n")
    (folder / "cluster_group.tsv").write_text("cluster_id\tgroup\n2\tnoise\n")
    return folder


def test_phy_spikes_keep_their_curation_and_the_recordings_own_clock(lfp, phy):
    found = lfp(phy)
    assert found.spikes[["electrode", "unit"]].drop_duplicates().to_numpy().tolist() == [["c", "5"]]
    assert found.spikes["time"].iloc[-1] * found.sfreq == pytest.approx(150_006 / 12)
    assert found.electrodes.loc["c", "y"] == 0.04
    with pytest.raises(InputError, match="no unit is left"):
        lfp(phy, unit_labels=["good"])


def test_a_sorted_file_with_other_channels_is_refused(lfp, phy):
    (phy / "params.py").write_text("n_channels_dat = 4\nsample_rate = 30000")
    with pytest.raises(InputError, match="sorted from 4 channels"):
        lfp(phy)


def test_rounded_timestamps_early_trials_and_two_columns_of_labels(tmp_path):
    file = new_file()
    file.add_acquisition(
        series(file, np.zeros((8000, 2)), timestamps=(5 + np.arange(8000) / 800).round(3))
    )
    file.add_trial_column("cue_s", "-")
    file.add_trial(3.0, 8.0, cue_s=2.5)
    for name in ("KSLabel", "quality"):
        file.add_unit_column(name, "-")
    for time_s, by_sorter, curated in ((6.0, "good", "noise"), (7.0, "mua", "good")):
        file.add_unit(spike_times=[time_s], electrodes=[0], KSLabel=by_sorter, quality=curated)
    found = opened(saved(file, tmp_path / "a.nwb"), columns={"duration": "cue_s"})
    assert found.sfreq == pytest.approx(800, rel=1e-4)
    assert found.events[["onset", "duration"]].to_numpy().tolist() == [[-2, 2.5]]
    assert found.spikes["time"].tolist() == pytest.approx([2])


def test_spikes_that_were_sorted_over_several_sessions_are_refused(lfp, phy):
    np.save(phy / "spike_times.npy", [1, 2, 900_000, 900_001])
    with pytest.raises(InputError, match="sorted together"):
        lfp(phy)


@pytest.mark.parametrize(
    ("unit", "per_s"), [("s", 1), ("ms", 1e3), ("samples", 2500.1), (30000, 3e4)]
)
def test_a_vector_of_times_with_its_unit(tmp_path, lfp, unit, per_s):
    np.save(tmp_path / "t.npy", per_s * np.array([1, 9.5]))
    found = lfp(tmp_path / "t.npy", spike_unit=unit, spike_electrodes="b")
    assert found.spikes["time"].tolist() == pytest.approx([1, 9.5])
    with pytest.raises(InputError, match=r"read\.spike_unit"):
        lfp(tmp_path / "t.npy", spike_electrodes="b")


def test_spikes_in_a_struct_array(tmp_path):
    units = np.empty((2, 3), [("times", object), ("label", object)])
    for index in np.ndindex(units.shape):
        units[index] = (np.array([0.1 * index[1], 0.5 + index[0]]), "x")
    savemat(tmp_path / "a.mat", {"lfp": np.zeros((3, 2, 50)), "units": units})
    read = {"signal": "lfp", "axes": ["trials", "channels", "time"], "sfreq": 25, "tmin": 0}
    spikes = opened(tmp_path / "a.mat", spikes="units.times", **read).spikes
    assert spikes.query("electrode == 'ch2' and trial == 2")["time"].tolist() == [0.2, 1.5]
    for name in ("units", "units.label"):
        with pytest.raises(InputError, match=r"read\.spikes"):
            opened(tmp_path / "a.mat", spikes=name, **read)


def test_a_plain_spikes_table_reads_as_a_hand_edited_one_does(tmp_path):
    text = "unit,electrode,time\n007,NA,0.1\n1,tt 2,1e-3\n1.0,tt 2,12345.678901234567\n"
    (tmp_path / "plain.csv").write_text(text)
    (tmp_path / "edited.csv").write_text(text.replace(",", ", "))
    plain, edited = (read_spikes(tmp_path / f"{name}.csv") for name in ("plain", "edited"))
    pd.testing.assert_frame_equal(plain, edited, rtol=1e-15)
    assert plain["unit"].tolist() == ["007", "1", "1.0"]
