"""Each reference in each mode, against the same analysis of a file that MNE has re-referenced."""

import mne
import numpy as np
import pytest
from scipy import signal

from one_session import CAP, MODES, SFREQ, TIMES_S, Session, main_result, pink
from rhythmlab.errors import InputError
from rhythmlab.preparation.in_words import preparation_sentences
from rhythmlab.studies.spec import modes
from support import bench_on, save_raw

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
    assert f"not named like its other electrodes ({', '.join(leads)})" in with_leads.said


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


SHAFT = ["STN0", "STN1", "STN2", "STN3"]


def on_file(folder, data, names, kinds, channels, **prepare):
    path = save_raw(folder / "mixed_raw.fif", data, SFREQ, names, kinds)
    params = {"channels": channels, "bands": {"alpha": [8, 13]}, "n_permutations": 100}
    bench = bench_on(folder, "eeg_coherence", [{"path": path}], params, prepare=prepare)
    return bench.analyze().run("collect")


@pytest.mark.parametrize(
    ("kind", "reference"), [("dbs", "average"), ("eeg", "average"), ("dbs", ["T7", "T8"])]
)
def test_a_scalp_reference_gives_depth_contacts_no_coherence(tmp_path, rng, kind, reference):
    data = np.vstack([SESSION.eeg, pink(rng, 4)])
    kinds = ["eeg"] * len(CAP) + [kind] * 4
    channels = ["C3", "O1", "STN1", "STN2"]
    bench = on_file(tmp_path, data, CAP + SHAFT, kinds, channels, reference=reference)
    assert coherence_of(bench, "STN1--STN2") < 0.03
    assert coherence_of(bench, "O1--STN1") < 0.03
    assert "stay as recorded" in bench.said
    assert "as recorded (STN1, STN2)" in preparation_sentences(bench.table("preparation"))


@pytest.mark.parametrize("kind", ["seeg", "eeg"])
@pytest.mark.parametrize("n_contacts", [4, 12])
def test_a_cap_and_shafts_are_each_paired_by_their_own_rule(tmp_path, rng, kind, n_contacts):
    contacts = [f"{shaft}{n}" for shaft in ("LH", "A") for n in range(1, n_contacts + 1)]
    data = np.vstack([SESSION.eeg, pink(rng, len(contacts))])
    kinds = ["eeg"] * len(CAP) + [kind] * len(contacts)
    channels = ["F3", "LH2", "A1"]
    bench = on_file(tmp_path, data, CAP + contacts, kinds, channels, reference="bipolar")
    pairs = bench.table("preparation")["bipolar_pairs"].item()
    assert pairs == "Fp1-F3, F3-C3, LH1-LH2, LH2-LH3, A1-A2"


def test_a_cap_that_lacks_its_recording_reference_is_no_strip(tmp_path, rng):
    row = ["FC1", "FC2", "FC3", "FC4"]
    data = np.vstack([SESSION.eeg, pink(rng, 4)])
    bench = on_file(tmp_path, data, CAP + row, "eeg", ["C3", "FC1"], reference="laplacian")
    assert bench.table("preparation")["n_reference_channels"].item() == 23


def test_a_pair_that_stands_in_for_the_usual_one_is_named(tmp_path):
    bench = SESSION.run(
        tmp_path, "beta_events", cells={"bad_channels": "P3"}, prepare={"reference": "bipolar"}
    )
    assert "another pair is analysed (C3-F3)" in bench.said
    assert "(C3-F3)" in preparation_sentences(bench.table("preparation"))


@pytest.mark.parametrize("reference", ["average", ["M1", "M2"]])
def test_mastoids_that_the_file_was_referred_to_are_no_copies(tmp_path, rng, reference):
    names = [*CAP, "M1", "M2"]
    data = np.vstack([SESSION.eeg, pink(rng, 2)])
    data -= data[-2:].mean(axis=0)
    bench = on_file(tmp_path, data, names, "eeg", ["C3", "O1"], reference=reference)
    expected = data - data.mean(axis=0) if reference == "average" else data
    assert bench.table("exclusions").empty
    assert coherence_of(bench, "C3--O1") == pytest.approx(
        scipy_coherence(expected, "C3", "O1", (8, 13)), abs=0.003
    )


def test_a_recording_reference_with_no_position_gets_its_laplacian(tmp_path):
    whole = SESSION.raw().set_montage("standard_1020")
    whole.save(tmp_path / "whole_raw.fif")
    whole.set_eeg_reference(["Cz"], verbose=False).drop_channels(["Cz"])
    whole.save(tmp_path / "lacking_raw.fif")
    found = {}
    for name, more in (("whole", {}), ("lacking", {"reference_electrode": "Cz"})):
        (tmp_path / name).mkdir()
        rows = [{"path": str(tmp_path / f"{name}_raw.fif")}]
        params = {"channels": ["C3", "Cz"], "bands": {"alpha": [8, 13]}}
        prepare = {"reference": "laplacian", **more}
        bench = bench_on(tmp_path / name, "eeg_coherence", rows, params, prepare=prepare)
        found[name] = coherence_of(bench.analyze().run("collect"), "C3--Cz")
    assert found["lacking"] == pytest.approx(found["whole"], abs=0.02)
    assert "has no position for Cz" in bench.said


def test_a_recording_reference_that_takes_no_part_is_not_said_to(tmp_path):
    prepare = {"reference": ["T7", "T8"], "reference_electrode": "FCz"}
    bench = SESSION.run(tmp_path, CAP_MODE, prepare=prepare)
    assert "FCz" not in preparation_sentences(bench.table("preparation"))


def test_a_sweep_that_the_sheet_overrules_is_refused(tmp_path):
    with pytest.raises(InputError, match="the sheet's column 'ica_exclude' overrules it"):
        SESSION.run(
            tmp_path, CAP_MODE, cells={"ica_exclude": "1"}, sweep={"ica_exclude": [[], [0]]}
        )
