"""Every cortical channel against every muscle."""

import numpy as np
import pytest
import yaml
from mne_connectivity import spectral_connectivity_epochs
from scipy import stats

from rhythmlab.methods.block_coherence import BlockSums
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.methods.permutation import tail_p
from rhythmlab.project import ROOT
from rhythmlab.studies.emg_coherence.recording import chain
from support import Bench, bench_on, plausible_rate, save_raw

NAMES = ["C3", "C4", "Cz", "EMG1", "EMG2"]


def coupled(rng, duration_s=100, sfreq=1000):
    data = shaped_noise((5, duration_s * sfreq), sfreq, one_over_f, rng)
    beta = shaped_noise(data.shape[1:], sfreq, lambda f: 0.1 * (abs(f - 20) < 5), rng)
    data[0] += beta
    data[3:] = rng.standard_normal(data[3:].shape)
    data[3] = data[3] * (1 + 0.3 * np.roll(beta, 10)) + 0.1 * np.roll(beta, 10)
    return 1e-5 * data


def collected(folder, path, params):
    return (
        bench_on(folder, "emg_coherence", [path], {"lfp_channels": "all"} | params)
        .analyze()
        .run("collect")
    )


@pytest.mark.parametrize("rectify", [True, False])
def test_each_pair_equals_that_pair_alone_wherever_the_file_is_cut(
    tmp_path, rng, monkeypatch, rectify
):
    monkeypatch.setattr(chain, "_BATCH_S", 7)
    path, params = (
        save_raw(tmp_path / "a_raw.fif", coupled(rng), 1000, NAMES),
        {"rectify": rectify, "pad_factor": 4},
    )
    many = collected(tmp_path / "many", path, params | {"lfp_channels": ["C3-Cz", "C4"]})
    alone = bench_on(
        tmp_path / "one",
        "emg_coherence",
        [path],
        params | {"lfp": ["C3", "Cz"], "emg": "EMG1", "n_permutations": 100},
    )
    both = (
        alone.analyze()
        .run("spectra")
        .table("coherence")
        .merge(many.table("coherence"), on=["lfp", "emg", "freq_hz"])
        .query("freq_hz > 5")
    )
    assert len(both) == 380
    np.testing.assert_allclose(both["magnitude_x"], both["magnitude_y"], atol=0.003)
    np.testing.assert_allclose(both["lfp_power_per_hz_x"], both["lfp_power_per_hz_y"], rtol=0.01)
    assert (both["magnitude_sd_y"] / both["magnitude_sd_x"]).median() == pytest.approx(1, abs=0.1)
    best = many.table("peaks").sort_values("band_coherence").iloc[-1]
    assert (best["lfp"], best["emg"], best["p_corrected"] < 0.001) == ("C3-Cz", "EMG1", True)
    assert best["phase_rad"] == pytest.approx(2 * np.pi * best["freq_hz"] * 0.01, abs=0.3)


def test_unrectified_coherence_equals_mne_connectivity_and_a_gap_costs_only_its_pairs(
    tmp_path, rng
):
    data = coupled(rng, sfreq=200)
    whole = spectral_connectivity_epochs(
        data.reshape(5, 100, 200).swapaxes(0, 1),
        sfreq=200,
        method="coh",
        indices=([0], [3]),
        mt_bandwidth=6,
        fmin=8,
        fmax=60,
        verbose=False,
    )
    data[1, 4100:8100] = np.nan
    params = {"rectify": False, "lowpass_hz": None, "lfp_highpass_hz": None}
    table = collected(tmp_path, save_raw(tmp_path / "a_raw.fif", data, 200, NAMES), params).table(
        "coherence"
    )
    ours = table.query("lfp == 'C3' and emg == 'EMG1' and 8 <= freq_hz <= 60")["magnitude"]
    np.testing.assert_allclose(ours, whole.get_data()[0], atol=0.005)  # MNE weights its tapers
    assert table.groupby("lfp")["n_epochs"].max().to_dict() == {"C3": 100, "C4": 79, "Cz": 100}
    tested = table.dropna(subset="p_corrected")
    assert (
        (tested["magnitude"] > tested["corrected_level"]) == (tested["p_corrected"] <= 0.05)
    ).all()


def test_the_corrected_level_holds_for_narrow_rhythms_that_wax_and_wane_together(rng):
    n_false, total = 0, []
    for _ in range(300):
        # The tapers of a narrow rhythm all see one amplitude.
        rhythm = rng.standard_normal((8, 40, 1, 12)).view(complex) * rng.lognormal(
            0, 0.5, (40, 1, 1)
        )
        spectra = rhythm * np.array([1, 0.7, 0.5])[:, None] + 0.3 * rng.standard_normal(
            (8, 40, 3, 12)
        ).view(complex)
        spectra[:6] += spectra[0]
        sums = BlockSums(20, 6, 2, 6)
        for block, own in enumerate(np.split(spectra, 20, axis=1)):
            sums.add(block, own[:6], own[6:], np.ones((6, 2), bool), np.ones((2, 2), bool))
        found = [sums.estimates(first) for first in range(6)]
        largest = sums.largest_by_chance(np.ones(6, bool), 199, rng)
        n_false += tail_p(largest, max(own["strength"].max() for own in found)) <= 0.05
        total.append(np.mean([own["debiased_coherence"] for own in found]))
    assert plausible_rate(n_false, 300, 0.05)
    assert abs(np.mean(total)) < 3.5 * stats.sem(total)


@pytest.mark.parametrize("magnitude", [0.4, 0])
def test_the_example_config_finds_a_planted_focus_and_none_where_there_is_none(tmp_path, magnitude):
    (entry,) = yaml.safe_load((ROOT / "config/corticomuscular.yaml").read_text())["datasets"]
    simulate = {
        "n_recordings": 7,
        "n_blocks": 4,
        "hold_magnitude": magnitude,
        "flaws": {"hum50": 1, "pop": 40},
    }
    bench = (
        Bench(tmp_path, "emg_coherence", simulate=simulate, params=entry["params"])
        .analyze()
        .run("collect", "compare")
    )
    assert set(bench.verdicts().values()) == {"recovered"}
    focus = bench.table("comparisons").set_index(["lfp", "emg"]).loc["C3", "EMG right"]
    assert (focus["p_corrected"] < 0.05) == bool(magnitude)


def test_a_longer_side_is_cut_to_the_length_of_the_other(tmp_path, rng):
    params = {
        "lfp_channels": "all",
        "emg_is_envelope": True,
        "lowpass_hz": None,
        "lfp_highpass_hz": None,
        "epoch_s": 2,
        "n_permutations": 100,
    }
    data = 1e-5 * rng.standard_normal((6, 5, 100 * 120))

    def compared(name, long_s):
        rows = [
            {
                "path": save_raw(
                    tmp_path / f"{name}{n}_raw.fif",
                    own[:, : 100 * (long_s if n % 2 else 30)],
                    100,
                    NAMES,
                ),
                "group": "ab"[n % 2],
            }
            for n, own in enumerate(data)
        ]
        return (
            bench_on(tmp_path / name, "emg_coherence", rows, params, screen=False)
            .analyze()
            .run("collect", "compare")
            .table("comparisons")
        )

    unequal, equal = compared("unequal", 120), compared("equal", 30)
    assert unequal["n_epochs_compared"].notna().all()
    assert equal["n_epochs_compared"].isna().all()
    np.testing.assert_allclose(unequal["difference"], equal["difference"], atol=1e-6)
