"""Files of epochs, the phase-lag index, and every channel of a cap."""

import mne
import numpy as np
import pandas as pd
import pytest
from mne_connectivity import spectral_connectivity_epochs
from scipy import signal

from rhythmlab.errors import InputError
from rhythmlab.methods.welch_coherence import hamming
from support import bench_on, public_path, reference_path

PLAIN = {"epoch_s": 1, "wavelet_levels": None, "eog": [], "n_permutations": 9999}
NAMES = ["F3", "F4", "C3", "C4", "Cz"]


def save_epochs(path, data, sfreq=256, names=NAMES, labels=None):
    codes = np.ones(len(data), int) if labels is None else labels
    events = np.column_stack([1000 * np.arange(len(data)), np.zeros_like(codes), codes])
    mne.EpochsArray(
        1e-5 * data, mne.create_info(names, sfreq, "eeg"), events, tmin=-0.25, verbose=False
    ).save(path, fmt="double", verbose=False)
    return str(path)


def lagged(rng, n_trials=60, n_samples=256):
    """F4 follows F3, and C4 shares a source with C3 at no lag."""
    data = rng.standard_normal((n_trials, 5, n_samples))
    data[:, 1] += np.roll(data[:, 0], 5, axis=1)
    data[:, 3] += data[:, 2]
    return data


@pytest.mark.parametrize("pairs", [{"channels": "all"}, {"pairs": ["F3--F4", "C3--C4"]}])
def test_the_phase_lag_index_equals_mne_connectivitys_and_ignores_what_has_no_lag(
    tmp_path, rng, pairs
):
    data = lagged(rng)
    bench = bench_on(
        tmp_path,
        "eeg_coherence",
        [save_epochs(tmp_path / "a-epo.fif", data)],
        PLAIN | pairs | {"bands": {"b": [8, 20]}},
    )
    ours = (
        bench.analyze()
        .run("collect")
        .table("coherence")
        .set_index("pair")
        .loc[["F3--F4", "C3--C4"]]
    )
    # It tapers by a Hann window, so it gets the data times our Hamming over that, on a padded axis.
    tapered = np.pad(
        (data - data.mean(axis=2, keepdims=True)) * hamming(256), ((0, 0), (0, 0), (128, 128))
    )
    window = np.hanning(512).clip(1e-9)
    given = tapered / window
    given[..., 0] -= given.sum(axis=2)
    theirs = spectral_connectivity_epochs(
        given,
        sfreq=256,
        method=["wpli2_debiased", "coh"],
        mode="fourier",
        indices=([0, 2], [1, 3]),
        fmin=8,
        fmax=19,
        verbose=False,
    )
    wpli, magnitude = (own.get_data()[:, ::2] for own in theirs)
    np.testing.assert_allclose(ours["debiased_wpli"], wpli.mean(axis=1), atol=1e-6)
    np.testing.assert_allclose(ours["coherence"], (magnitude**2).mean(axis=1), atol=1e-6)
    assert ours["debiased_wpli"].tolist() == pytest.approx([0.85, 0], abs=0.1)


def test_no_epoch_crosses_trials_and_a_window_and_a_trial_type_choose_among_them(tmp_path, rng):
    data, labels = rng.standard_normal((40, 5, 1251)), 1 + np.arange(40) % 2
    data[labels == 2, 1, 125:] += 3 * data[labels == 2, 0, 125:]
    path = save_epochs(
        tmp_path / "a-epo.fif", data + 50 * rng.standard_normal((40, 1, 1)), 500, labels=labels
    )
    rows = [
        {"path": path, "trial_type": label, "subject": "s", "condition": label} for label in "12"
    ]
    bench = (
        bench_on(
            tmp_path, "eeg_coherence", rows, {"pairs": ["F3--F4"], "epoch_s": 1, "window_s": [0, 2]}
        )
        .analyze()
        .run("collect")
    )
    table = bench.table("coherence").groupby("condition")
    assert table["n_epochs"].max().tolist() == [60, 60]
    assert table["debiased_coherence"].mean().tolist() == pytest.approx([0, 0.9], abs=0.05)
    assert "same samples" not in bench.said
    with pytest.raises(InputError, match=r"Set params.epoch_s to 1.5"):
        bench_on(
            tmp_path, "eeg_coherence", rows, {"pairs": ["F3--F4"], "window_s": [0, 1.5]}
        ).analyze()


def test_the_average_reference_and_a_missing_channel_on_a_cap_with_its_own_positions(tmp_path, rng):
    montage = mne.channels.make_standard_montage("GSN-HydroCel-32")
    data = 1e-5 * (rng.standard_normal((32, 256 * 30)) + rng.standard_normal(256 * 30))
    rows = []
    for name, order in (("a", np.arange(32)), ("b", np.arange(31)[::-1])):
        info = mne.create_info([montage.ch_names[n] for n in order], 256, "eeg").set_montage(
            montage
        )
        rows.append(str(tmp_path / f"{name}_raw.fif"))
        mne.io.RawArray(data[order, :: 1 if name == "a" else -1], info, verbose=False).save(
            rows[-1], verbose=False
        )
    params = {
        "channels": "all",
        "reference": "average",
        "wavelet_levels": None,
        "bands": {"b": [8, 12]},
    }
    bench = bench_on(tmp_path, "eeg_coherence", rows, params).analyze().run("collect", "compare")
    table = bench.table("coherence").set_index(["recording", "pair"])
    referenced = data - data.mean(axis=0)
    expected = signal.coherence(referenced[1], referenced[9], 256, "hamming", 512)[1][16:24].mean()
    assert table["coherence"]["r0", "E2--E10"] == pytest.approx(expected, abs=1e-5)
    assert table["reason"].value_counts().to_dict() == {
        "": 496 + 465,
        "a channel is not in the file": 31,
    }
    places = bench.analysis("r0")["places"].set_index("channel")
    assert places["x"]["E5"] < -0.2 < 0.2 < places["x"]["E6"]  # they stand for C3 and C4
    assert len(bench.draw()) == 3


def test_uci_alcohol_is_within_a_hundredth_of_its_reference(tmp_path):
    reference = pd.read_csv(reference_path("uci_alcohol_coherence.tsv"), sep="\t")
    files = sorted(public_path("uci_alcohol").glob("*.fif"), reverse=True)
    rows = [
        {
            "recording": path.name[:11],
            "path": str(path),
            "group": {"a": "alcoholic", "c": "control"}[path.name[3]],
        }
        for path in files
    ]
    bench = (
        bench_on(tmp_path, "eeg_coherence", rows, PLAIN | {"pairs": ["F4-C4--F3-C3"]}, screen=False)
        .analyze()
        .run("collect", "compare")
    )
    both = reference.melt(["recording", "group"], var_name="band", value_name="coherence").merge(
        bench.table("coherence"), on=["recording", "band"]
    )
    assert len(both) == 40
    np.testing.assert_allclose(both["coherence_x"], both["coherence_y"], atol=0.01)
    assert bench.table("comparisons").set_index("band")["p"]["low_theta"] == pytest.approx(
        0.38, abs=0.05
    )


def test_the_average_is_over_the_whole_cap_whichever_channels_are_listed(tmp_path, rng):
    path, params = (
        save_epochs(tmp_path / "a-epo.fif", lagged(rng)),
        PLAIN | {"reference": "average"},
    )
    every, two = (
        bench_on(tmp_path / str(n), "eeg_coherence", [path], params | {"channels": channels})
        .analyze()
        .run("collect")
        .table("coherence")
        for n, channels in enumerate(("all", ["F3", "F4"]))
    )
    np.testing.assert_allclose(two["coherence"], every.query("pair == 'F3--F4'")["coherence"])


@pytest.mark.parametrize(("step", "is_said"), [(64, True), (256, False)])
def test_trials_that_overlap_in_time_are_pointed_out(tmp_path, rng, step, is_said):
    whole = rng.standard_normal((5, 256 * 40))
    trials = np.array(
        [whole[:, at : at + 256] - whole[:, [at]] for at in range(0, 30 * step, step)]
    )
    bench = bench_on(
        tmp_path,
        "eeg_coherence",
        [save_epochs(tmp_path / "a-epo.fif", trials)],
        PLAIN | {"channels": "all"},
    )
    assert ("repeat 75% of" in bench.analyze().said) == is_said
