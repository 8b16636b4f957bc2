"""Each reference in each mode, against the same analysis of a file that MNE has re-referenced."""

import mne
import numpy as np
import pytest
from scipy import signal

from one_session import CAP, MODES, SFREQ, TIMES_S, Session, main_result, pink
from rhythmlab.errors import InputError
from rhythmlab.studies.spec import modes

SESSION = Session.make()
RECORDED = {"reference": "recorded"}
CAP_MODE = "eeg_coherence/lab"


def by_mne(session, reference):
    raw = session.raw()
    if reference == "laplacian":
        raw.set_montage("spherical_1005")
        density = mne.preprocessing.compute_current_source_density(raw, verbose=False).get_data()
        return session.with_eeg(density / 2**10)  # to the size of EEG, with no rounding
    return session.with_eeg(raw.set_eeg_reference(reference, verbose=False).get_data())


def assert_same(found, expected):
    assert np.isfinite(expected).any()
    np.testing.assert_allclose(found, expected, rtol=2e-3, atol=2e-4)


def test_the_session_has_every_mode():
    assert set(MODES) == set(modes())


@pytest.mark.parametrize("key", MODES)
def test_a_reference_gives_what_mnes_does(tmp_path, key):
    as_recorded = main_result(SESSION.run(tmp_path / "recorded", key, prepare=RECORDED))
    for number, reference in enumerate(["average", "laplacian", ["T7", "T8"]]):
        ours = SESSION.run(
            tmp_path / f"ours{number}", key, prepare={"reference": reference}, screen=False
        )
        mnes = by_mne(SESSION, reference).run(
            tmp_path / f"mne{number}", key, prepare=RECORDED, screen=False
        )
        assert_same(main_result(ours), main_result(mnes))
        assert not np.allclose(main_result(ours), as_recorded, rtol=0.01)


@pytest.mark.parametrize(
    "key", ["beta_events", "emg_coherence", "phase_coding", "phase_coding/lab"]
)
def test_bipolar_takes_a_single_channel_against_the_next(tmp_path, key):
    eeg = SESSION.eeg.copy()
    for front, back in (("C3", "P3"), ("C4", "P4")):
        eeg[CAP.index(front)] -= eeg[CAP.index(back)]
    ours = SESSION.run(tmp_path / "ours", key, prepare={"reference": "bipolar"})
    assert_same(main_result(ours), main_result(SESSION.with_eeg(eeg).run(tmp_path / "made", key)))


@pytest.mark.parametrize(
    ("key", "setting"),
    [
        ("beta_events/lab", "channels"),
        (CAP_MODE, "channels"),
        ("emg_coherence/lab", "lfp_channels"),
        ("ecog_activation", "electrodes"),
    ],
)
def test_bipolar_gives_the_pairs_of_the_listed_channels(tmp_path, key, setting):
    pairs = [("F3", "C3"), ("C3", "P3"), ("F4", "C4"), ("C4", "P4")]
    made = mne.set_bipolar_reference(
        SESSION.raw(), *map(list, zip(*pairs, strict=True)), verbose=False
    )
    names = [f"pair{number}" for number in range(4)]
    session = SESSION.with_eeg(made.get_data(["-".join(pair) for pair in pairs]), names)
    listed = ["F3", "C3", "P3", "F4", "C4", "P4"] if key == "ecog_activation" else ["C3", "C4"]
    ours = SESSION.run(tmp_path / "ours", key, {setting: listed}, prepare={"reference": "bipolar"})
    mnes = session.run(tmp_path / "mne", key, {setting: names}, prepare=RECORDED, screen=False)
    assert_same(np.sort(main_result(ours)), np.sort(main_result(mnes)))


def test_the_protocols_pairs_must_name_both_electrodes_under_a_bipolar_reference(tmp_path):
    with pytest.raises(InputError, match="Name both electrodes"):
        SESSION.run(tmp_path, "eeg_coherence", prepare={"reference": "bipolar"})


@pytest.mark.parametrize("key", MODES)
def test_a_channel_that_the_sheet_marks_bad_stays_out_of_the_average(tmp_path, key):
    others = [name for name in CAP if name != "Pz"]
    without = SESSION.with_eeg(SESSION.raw().get_data(others), others)
    average = {"reference": "average"}
    marked = SESSION.run(tmp_path / "marked", key, cells={"bad_channels": "Pz"}, prepare=average)
    assert_same(
        main_result(marked), main_result(without.run(tmp_path / "absent", key, prepare=average))
    )
    assert marked.table("preparation")["n_reference_channels"].item() == 18


def scipy_coherence(eeg, first, second, band_hz):
    traces = eeg[CAP.index(first)], eeg[CAP.index(second)]
    freqs_hz, coherence = signal.coherence(*traces, SFREQ, "hamming", 2 * SFREQ)
    return coherence[(freqs_hz >= band_hz[0]) & (freqs_hz < band_hz[1])].mean()


def coherence_of(bench, pair):
    table = bench.table("coherence").set_index("pair")
    return table["coherence"].get(pair, table["coherence"].get("--".join(pair.split("--")[::-1])))


@pytest.mark.parametrize("stored", ["as zeros", "not at all"])
def test_the_recording_reference_counts_in_the_average(tmp_path, stored):
    against_cz = SESSION.eeg - SESSION.eeg[CAP.index("Cz")]
    session = SESSION.with_eeg(against_cz)
    prepare = {"reference": "average"}
    if stored == "not at all":
        session = session.with_eeg(
            np.delete(against_cz, CAP.index("Cz"), 0), [n for n in CAP if n != "Cz"]
        )
        prepare["reference_electrode"] = "Cz"
    bench = session.run(
        tmp_path, CAP_MODE, {"channels": "all", "bands": {"beta": [18, 24]}}, prepare=prepare
    )
    average = SESSION.eeg - SESSION.eeg.mean(axis=0)
    for first, second in (("C3", "Cz"), ("C3", "C4")):
        expected = scipy_coherence(average, first, second, (18, 24))
        assert coherence_of(bench, f"{first}--{second}") == pytest.approx(expected, abs=0.003)
    assert bench.table("preparation")["reference_electrode"].item() == "Cz"


@pytest.mark.parametrize("key", [CAP_MODE, "ecog_activation"])
@pytest.mark.parametrize("leads", [["EXG1", "EXG2", "EXG3"], ["Chin", "Resp", "Photic"]])
def test_leads_off_the_scalp_stay_out_of_the_average(tmp_path, rng, key, leads):
    further = pink(rng, 3) + 2 * pink(rng, 1)
    session = SESSION.with_eeg(np.vstack([SESSION.eeg, further]), CAP + leads)
    with_leads = session.run(tmp_path / "leads", key, prepare={"reference": "average"})
    scalp_only = SESSION.run(tmp_path / "scalp", key, prepare={"reference": "average"})
    found = with_leads.table(MODES[key].table)
    found = found[~found["electrode"].isin(leads)] if "electrode" in found else found
    assert_same(found[MODES[key].column], main_result(scalp_only))
    assert f"{', '.join(leads)} are not named like its other electrodes" in with_leads.said


def test_an_artefact_on_one_channel_of_the_average_reaches_no_other(tmp_path):
    eeg = SESSION.eeg.copy()
    for onset_s in (20, 50, 80):
        eeg[CAP.index("O1")] += 3e-3 * np.exp(-(((TIMES_S - onset_s) / 0.05) ** 2))
    average = {"reference": "average"}
    spoilt = SESSION.with_eeg(eeg).run(tmp_path / "spoilt", CAP_MODE, prepare=average)
    clean = SESSION.run(tmp_path / "clean", CAP_MODE, prepare=average)
    np.testing.assert_allclose(main_result(spoilt), main_result(clean), atol=0.005)
    assert spoilt.table("coherence")["n_epochs"].equals(clean.table("coherence")["n_epochs"])


@pytest.mark.parametrize(
    ("prepare", "message"),
    [
        ({"reference": "avrage"}, "neither one of recorded, average"),
        ({"reference": ["C3", "M1"]}, "M1"),
        ({"reference": ["EMG"]}, "analysed as a muscle"),
        ({"reference": "average", "reference_electrode": "Cz"}, "Cz holds a signal"),
        ({"refrence": "average"}, "prepare.refrence is not a setting. Did you mean 'reference'"),
        ({"ica_exclude": [40]}, "has the ICA components 0 to 18"),
    ],
)
def test_a_preparation_that_cannot_be_done_is_explained(tmp_path, prepare, message):
    with pytest.raises(InputError, match=message):
        SESSION.run(tmp_path, "emg_coherence/lab", prepare=prepare)


def test_a_setting_may_stand_in_params_but_not_in_both_blocks(tmp_path):
    average = {"reference": "average"}
    in_params = SESSION.run(tmp_path / "params", CAP_MODE, average)
    assert in_params.table("preparation")["reference"].item() == "average"
    with pytest.raises(InputError, match="reference is set both in params and beside it"):
        SESSION.run(tmp_path / "both", CAP_MODE, average, prepare=average)
