import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

from rhythmlab.errors import InputError
from rhythmlab.io.formats.nwb_writer import VOLTS_PER_STEP, write_nwb
from support import Bench

SFREQ, N_TRIALS, TRIAL_S = 1000, 36, 4
NAMES = ["a", "b", "c"]
POSITIONS = "name,x,y,z\na,0,0,0\nb,1,0,0\nc,3,0,0\n"
PARAMS = {
    "trial_s": [-0.5, 1],
    "baseline_s": [-0.5, 0],
    "delay_s": [0, 1],
    "min_trials": 20,
    "n_permutations": 100,
    "n_bootstraps": 100,
    "n_rate_permutations": 200,
    "n_replacements": 10,
}
STAGES = ["inclusion", "rates", "power", "synchrony", "coding", "joint", "error_trials", "coupling"]


class Files:
    """A session whose spikes on `a` fall 1 rad after the peaks of a 32 Hz cosine on `b`."""

    def __init__(self, folder, rng):
        self.folder = folder
        times = np.arange(N_TRIALS * TRIAL_S * SFREQ) / SFREQ
        self.steps = np.rint(rng.normal(0, 100, (3, len(times))))
        self.steps[1] += np.rint(1000 * np.cos(2 * np.pi * 32.03 * times))
        self.onsets = 2.0 + TRIAL_S * np.arange(N_TRIALS)
        self.trials = pd.DataFrame({"onset": self.onsets, "object1": np.arange(N_TRIALS) % 2 + 1})
        self.trials["correct"] = np.arange(N_TRIALS) % 9 > 0
        cycles = (np.arange(int(times[-1] * 32)) + 1 / (2 * np.pi)) / 32.03
        chance = np.where(cycles // TRIAL_S % 2, 0.8, 0.3)
        self.spikes = {"a": cycles[rng.random(len(cycles)) < chance], "b": self.onsets + 0.5}

    def run(self, columns, read, stages=("inclusion", "synchrony"), **params):
        sheet = self.folder / "sheet.csv"
        sheet.write_text(pd.DataFrame([{"recording": "r", **columns}]).to_csv(index=False))
        bench = Bench(
            self.folder / "out",
            "phase_coding",
            recordings=str(sheet),
            read=read,
            params=PARAMS | params,
        )
        return bench.analyze().run(*stages)

    def continuous(self, without=(), **params):
        np.save(self.folder / "lfp.npy", self.steps * VOLTS_PER_STEP)
        self.trials.to_csv(self.folder / "events.csv", index=False)
        (self.folder / "electrodes.csv").write_text(POSITIONS)
        frames = [pd.DataFrame({"electrode": name, "time": t}) for name, t in self.spikes.items()]
        pd.concat(frames).to_csv(self.folder / "spikes.csv", index=False)
        tables = {
            name: f"{name}.csv"
            for name in ("events", "electrodes", "spikes")
            if name not in without
        }
        return self.run(
            {"path": "lfp.npy", **tables},
            {"sfreq": SFREQ, "channels": NAMES, "unit": "V"},
            **params,
        )

    def nwb(self):
        trials = self.trials.rename(columns={"onset": "cue"}).assign(
            start_time=self.onsets - 1, stop_time=self.onsets + 1
        )
        units = {name: [t[::2], t[1::2]] for name, t in self.spikes.items()}
        positions = dict(zip(NAMES, [(0, 0, 0), (1, 0, 0), (3, 0, 0)], strict=True))
        write_nwb(
            self.folder / "s.nwb", self.steps.T.astype(np.int16), SFREQ, positions, units, trials
        )
        return self.run({"path": "s.nwb"}, {"columns": {"onset": "cue"}})

    def mat(self):
        cells = np.empty((N_TRIALS, 2), dtype=object)
        for (trial, unit), _ in np.ndenumerate(cells):
            since = self.spikes[NAMES[unit]] - self.onsets[trial]
            cells[trial, unit] = since[np.abs(since) < 2]
        lfp = self.steps.reshape(3, N_TRIALS, -1) * VOLTS_PER_STEP
        savemat(
            self.folder / "s.mat", {"d": {"lfp": lfp, "spk": cells, **self.trials.to_dict("list")}}
        )
        read = {
            "signal": "d.lfp",
            "labels": "d.object1",
            "columns": {"correct": "d.correct"},
            "spikes": "d.spk",
        }
        read |= {
            "sfreq": SFREQ,
            "tmin": -2,
            "channels": NAMES,
            "spike_electrodes": ["a", "b"],
            "unit": "V",
        }
        return self.run({"path": "s.mat"}, read, pairs={"a": "b"})


@pytest.fixture
def files(tmp_path, rng):
    return Files(tmp_path, rng)


def locking(bench):
    table = bench.table("pair_synchrony")
    return table.query("distance == 'near' and period == 'delay' and freq_hz == 32").iloc[0]


def test_the_three_kinds_of_input_agree_and_give_the_known_phase(files):
    found = [locking(make()) for make in (files.continuous, files.nwb, files.mat)]
    assert len({row["n_spikes"] for row in found}) == 1
    assert [row["phase_rad"] for row in found] == pytest.approx(
        [found[0]["phase_rad"]] * 3, abs=1e-4
    )
    assert found[0]["phase_rad"] == pytest.approx(1, abs=np.radians(2))
    assert found[0]["plv"] > 0.99


def test_sites_and_trials_that_are_left_out_have_their_reasons(files):
    files.trials.loc[3, "object1"] = np.nan
    files.trials.loc[N_TRIALS - 1, "onset"] = 1000
    files.spikes["a"] = np.r_[files.spikes["a"][files.spikes["a"] > 8], 5000]
    bench = files.continuous()
    sites = bench.table("sites")
    assert sites["reason"].tolist() == ["", "firing under 2 Hz (min_rate_hz)", "with no spikes"]
    assert sites.loc[0, ["n_trials", "lfp_electrode", "far_electrode"]].tolist() == [29, "b", "c"]
    assert set(bench.table("trials")["reason"]) == {"", "no object1", "outside the recording"}
    assert any("1 spikes lie outside" in note for note in bench.notes)
    assert bench.table("behaviour")["correct_percent"][0] == pytest.approx(100 * 32 / 36)


def test_a_site_is_paired_with_its_own_electrode_only_when_asked(files):
    assert locking(files.continuous(distance_mm=0))["lfp_electrode"] == "a"
    files.steps[1] = 0
    bench = files.continuous(stages=STAGES)
    assert bench.table("sites")["lfp_electrode"][0] == ""
    assert any("no usable LFP to pair with a" in note for note in bench.notes)
    assert len(bench.draw()) == 12


def test_the_transfer_function_undoes_the_recording_systems_delay(files):
    files.steps = np.roll(files.steps, 4, axis=1)
    assert locking(files.continuous())["phase_rad"] == pytest.approx(
        1 - 2 * np.pi * 32 * 0.004, abs=0.04
    )
    freqs = np.arange(0, 451, 10)
    table = {
        "freq_hz": freqs,
        "gain": 1,
        "phase_rad": np.angle(np.exp(-2j * np.pi * freqs * 0.004)),
    }
    pd.DataFrame(table).to_csv(files.folder / "h.csv", index=False)
    corrected = files.continuous(transfer_function=str(files.folder / "h.csv"))
    assert locking(corrected)["phase_rad"] == pytest.approx(1, abs=0.04)


def test_an_lfp_with_no_spikes_still_gives_power_and_coupling(files):
    bench = files.continuous(without=["spikes"], stages=STAGES)
    assert bench.table("coupling").query("distance == 'near'")["site"].tolist() == ["a", "b"]
    power = bench.table("power").query("evoked == 'kept'").groupby("freq_hz")["power_per_hz"].mean()
    assert power.idxmax() == pytest.approx(32, rel=0.13)
    assert len(bench.draw()) == 12


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"without": ["electrodes"]}, "no electrode positions"),
        ({"without": ["events"]}, "has no trials"),
        ({"min_trials": 200}, "no site meets the inclusion rules"),
        ({"filter_hz": [1, 600]}, "params.filter_hz to end below 500"),
        ({"pairs": {"aa": "b"}}, "Did you mean 'a'"),
    ],
)
def test_what_cannot_be_analysed_says_why(files, change, message):
    with pytest.raises(InputError, match=message):
        files.continuous(**change)


def test_spikes_in_milliseconds_or_on_an_unknown_electrode_are_refused(files):
    files.spikes["z"] = np.array([3.0])
    with pytest.raises(InputError, match="spikes on 'z'"):
        files.continuous()
    files.spikes = {"a": 1000 * files.spikes["a"]}
    with pytest.raises(InputError, match="milliseconds"):
        files.continuous()


def test_trials_in_which_a_site_was_lost_do_not_lower_its_rate(tmp_path, rng):
    files = Files(tmp_path, rng)
    whole = files.continuous().table("sites").iloc[0]
    files.spikes["a"] = files.spikes["a"][np.abs(files.spikes["a"] - 60) > 20]
    bench = files.continuous()
    assert bench.table("sites")["delay_rate_hz"][0] == pytest.approx(
        whole["delay_rate_hz"], rel=0.1
    )
    assert "a falls silent in mid-session, so it skips 10 trials" in bench.said


def test_sorted_units_can_be_sites_and_more_cycles_narrow_the_spectrum(tmp_path, rng):
    files = Files(tmp_path, rng)
    pooled = (
        files.continuous()
        .table("pair_synchrony")
        .query("site == 'a' and period == 'trial' and distance == 'near'")
    )
    spikes = pd.read_csv(tmp_path / "spikes.csv")
    spikes.assign(unit=np.arange(len(spikes)) % 2).to_csv(tmp_path / "sorted.csv", index=False)
    columns = {"path": "lfp.npy", "events": "events.csv", "spikes": "sorted.csv"}
    bench = files.run(
        columns, {"sfreq": SFREQ, "channels": NAMES}, pool_units=False, cycles=7, pairs={"a": "b"}
    )
    sites = bench.table("sites").query("included")
    assert sites[["site", "lfp_electrode", "stability"]].to_numpy().tolist() == [
        ["a:0", "b", "stable"],
        ["a:1", "b", "stable"],
    ]
    apart = bench.table("pair_synchrony").query("site == 'a:0' and period == 'trial'")
    wide, narrow = (own.set_index("freq_hz")["plv"] for own in (pooled, apart))
    assert min(wide[32], narrow[32], wide[64]) > 0.8 > 0.5 > narrow[64]


def test_two_channels_with_no_positions_are_not_paired_and_a_fading_site_is_flagged(tmp_path, rng):
    files = Files(tmp_path, rng)
    files.spikes["a"] = files.spikes["a"][
        rng.random(len(files.spikes["a"])) > files.spikes["a"] / 160
    ]
    files.continuous()
    np.save(tmp_path / "two.npy", files.steps[:2])
    columns = {"path": "two.npy", "events": "events.csv", "spikes": "spikes.csv"}
    bench = files.run(columns, {"sfreq": SFREQ, "channels": NAMES[:2]})
    assert set(bench.table("sites")["lfp_electrode"]) == {""}
    assert "Until then nothing is paired" in bench.said
    assert "not steady in a (drifts)" in bench.said
