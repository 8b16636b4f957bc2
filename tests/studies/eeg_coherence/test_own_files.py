import struct

import edfio
import mne
import numpy as np
import pytest
from scipy import signal

from rhythmlab.errors import InputError, InputWarning
from rhythmlab.studies.eeg_coherence.params import Params
from rhythmlab.studies.eeg_coherence.recording.montage import load_montage
from support import Bench

SFREQ = 256
LABELS = ["F3", "C3", "F4", "C4", "P3", "P4"]
FRONT, BACK = "F4-C4--F3-C3", "C4-P4--C3-P3"
STAGES = ["layout", "spectra", "collect", "checks", "compare"]


@pytest.fixture
def data(rng):
    """Forty seconds, in volts."""
    return (
        1e-5
        * (np.eye(6) + 0.4 * rng.standard_normal((6, 6)))
        @ rng.standard_normal((6, 40 * SFREQ))
    )


def raw_of(data, labels=LABELS, sfreq=SFREQ):
    return mne.io.RawArray(data, mne.create_info(labels, sfreq, "eeg"), verbose=False)


def bench_of(folder, rows, header="recording\tpath", read=None, **params):
    (folder / "sheet.tsv").write_text("\n".join([header, *rows]))
    params = {"pairs": [FRONT, BACK], "n_permutations": 999} | params
    sheet = str(folder / "sheet.tsv")
    bench = Bench(folder / "out", "eeg_coherence", recordings=sheet, params=params, read=read)
    return bench.analyze().run(*STAGES)


def analysed(folder, raw, bad_channels="", **params):
    raw.save(folder / "a_raw.fif", fmt="double", overwrite=True, verbose=False)
    return bench_of(
        folder, [f"a\ta_raw.fif\t{bad_channels}"], "recording\tpath\tbad_channels", **params
    )


def write_cnt(path, data):
    """The least that a 32-bit Neuroscan file needs."""
    samples = np.rint(data.T * 1e9).astype("<i4").tobytes()
    header = bytearray(900 + 75 * len(LABELS))
    struct.pack_into("<H4xH", header, 370, len(LABELS), SFREQ)
    struct.pack_into("<i", header, 864, data.shape[1])
    struct.pack_into("<i", header, 886, len(header) + len(samples))
    for number, label in enumerate(LABELS):
        start = 900 + 75 * number
        struct.pack_into("<10s9xff", header, start, label.encode(), number % 2, number // 2)
        struct.pack_into("<f8xf", header, start + 59, 204.8, 1e-3)
    path.write_bytes(header + samples + struct.pack("<Bii", 2, 0, 0))


def test_unfiltered_the_table_is_scipys_coherence_over_the_half_open_band(tmp_path, data):
    found = analysed(tmp_path, raw_of(data), wavelet_levels=None).table("coherence")
    freqs, theirs = signal.coherence(data[2] - data[3], data[0] - data[1], SFREQ, "hamming", 512)
    expected = [theirs[(freqs >= low) & (freqs < low + 2)].mean() for low in (3, 5)]
    assert found["coherence"][:2].tolist() == pytest.approx(expected, abs=1e-10)


def test_every_format_gives_the_same_table(tmp_path, data):
    raw = raw_of(data)
    raw.save(tmp_path / "a_raw.fif")
    for ending in ("edf", "vhdr", "set"):
        mne.export.export_raw(tmp_path / f"a.{ending}", raw, verbose="error")
    signals = zip(LABELS, data * 1e6, strict=True)
    edfio.Bdf(
        [edfio.BdfSignal(x, SFREQ, label=n, physical_dimension="uV") for n, x in signals]
    ).write(tmp_path / "a.bdf")
    write_cnt(tmp_path / "a.cnt", data)
    files = ["a_raw.fif", "a.edf", "a.bdf", "a.vhdr", "a.set", "a.cnt"]
    wide = bench_of(tmp_path, [f"{name}\t{name}" for name in files]).table("coherence_wide")
    values = wide.filter(like="theta").to_numpy()
    assert values.shape == (6, 4)
    np.testing.assert_allclose(values, np.tile(values[0], (6, 1)), atol=1e-4)


def test_a_neuroscan_header_with_no_length_gets_its_sample_size_from_the_samples(tmp_path, data):
    write_cnt(tmp_path / "a.cnt", data)
    content = bytearray((tmp_path / "a.cnt").read_bytes())
    content[864:868] = bytes(4)
    (tmp_path / "a.cnt").write_bytes(content)
    assert "seem to have 32 bits" in bench_of(tmp_path, ["a\ta.cnt"]).said
    with pytest.raises(InputError, match=r"read.cnt_bits"):
        bench_of(tmp_path, ["a\ta.cnt"], read={"cnt_bits": 16})
    assert (
        bench_of(tmp_path, ["a\ta.cnt"], read={"cnt_bits": 32}).table("quality")["n_epochs"][0]
        == 39
    )


def test_what_lies_in_a_bad_span_or_beside_a_gap_does_not_leak(tmp_path, data):
    def with_artefact(size):
        damaged = data.copy()
        damaged[0, 10 * SFREQ : 12 * SFREQ] *= size
        damaged[1, 20 * SFREQ + 5] = np.nan
        damaged[:, -SFREQ // 2 :] = 0
        return analysed(
            tmp_path, raw_of(damaged).set_annotations(mne.Annotations(10, 2, "bad move"))
        )

    clean = with_artefact(1).table("coherence")["coherence"]
    bench = with_artefact(1e6)
    assert bench.table("coherence")["coherence"].tolist() == clean.tolist()
    counts = ["n_epochs_found", "n_bad_span", "n_flat_or_nan", "n_epochs", "n_independent"]
    assert bench.table("quality").loc[0, counts].tolist() == [39, 3, 3, 33, 18]


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ("flat", "P4 is flat or NaN"),
        ("half NaN", "P4 is flat or NaN"),
        ("absent", "P4 is not in the file"),
        ("file", "P4 is marked bad"),
        ("sheet", "P4 is marked bad"),
        ("bridged", "P4 is a copy of P3; P3 is a copy of P4"),
        ("reference", "C4 and P4 have different references"),
    ],
)
def test_a_pair_with_a_faulty_electrode_is_missing_with_its_reason(tmp_path, data, fault, reason):
    clean = analysed(tmp_path, raw_of(data)).table("coherence")
    data[5] = {"flat": 0, "bridged": data[4]}.get(fault, data[5])
    if fault == "half NaN":
        data[5, ::2] = np.nan
    raw = raw_of(data)
    names = {"absent": {"P4": "X"}, "reference": {"P4": "P4-A1", "C4": "C4-A2"}}
    raw.rename_channels(names.get(fault, {})).info["bads"] = ["P4"] * (fault == "file")
    bench = analysed(tmp_path, raw, "p4" * (fault == "sheet"))
    found = bench.table("coherence")
    assert found["reason"].tolist() == ["", "", reason, reason]
    assert found["coherence"][2:].isna().all()
    assert found["coherence"][:2].tolist() == pytest.approx(clean["coherence"][:2].tolist())
    assert all(cause in bench.said for cause in reason.split("; "))


def test_the_reference_electrode_counts_as_zero(tmp_path, data):
    expected = analysed(tmp_path, raw_of(data)).table("coherence")["coherence"]
    found = analysed(tmp_path, raw_of(data - data[3]), reference_electrode="C4").table("coherence")
    assert found["coherence"].tolist() == pytest.approx(expected.tolist())


def test_an_interval_by_time_or_by_label_equals_the_cropped_file(tmp_path, data):
    expected = analysed(tmp_path, raw_of(data[:, 5 * SFREQ : 25 * SFREQ])).table("coherence")
    raw = raw_of(data).set_annotations(mne.Annotations(5, 20, "closed"))
    for params in ({"start_s": 5, "duration_s": 20}, {"trial_type": "closed"}):
        assert analysed(tmp_path, raw, **params).table("coherence").equals(expected)


def test_a_band_outside_the_filter_widens_it_and_one_recording_is_drawn(tmp_path, data):
    with pytest.warns(InputWarning, match="passes 1–64 Hz"):
        bench = analysed(tmp_path, raw_of(data), bands={"delta": [1, 4], "gamma": [30, 45]})
    assert bench.table("coherence")["coherence"].notna().all()
    assert len(bench.run("example").draw()) == 6


def test_conditions_are_paired_by_subject_whatever_the_order_and_length(tmp_path, rng):
    rows = []
    for subject in range(9):
        for condition, seconds, shared in (("rest", 90, 0), ("task", 20, 1)):
            data = rng.standard_normal((6, seconds * SFREQ))
            data[[0, 2]] += 2 * shared * rng.standard_normal(data.shape[1])
            name = f"{condition}{subject}"
            raw_of(data).save(tmp_path / f"{name}_raw.fif", verbose=False)
            rows.append(f"{name}\t{name}_raw.fif\ts{subject}\t{condition}\t{20 + subject}")
    rows = rows[::2] + rows[:2:-2]  # s0 has no task
    bench = bench_of(tmp_path, rows, "recording\tpath\tsubject\tcondition\tage")
    found = bench.table("comparisons")
    assert set(found["n_first"]) == {8}
    assert any("s0 left out" in note for note in bench.notes)
    assert (found["p_corrected"] < 0.05).tolist() == [True, True, False, False]
    assert bench.table("coherence")["age"][0] == "20"


@pytest.mark.parametrize(
    ("seconds", "params", "message"),
    [
        (2, {}, "only 1 of 1 epochs"),
        (1, {}, "only 0 of 0 epochs"),
        (40, {"start_s": 50}, "before params.start_s"),
        (40, {"pairs": ["O1--O2"]}, "none of the electrodes"),
        (40, {"pairs": ["F3--O2"]}, "no pair can be computed"),
        (40, {"eog": ["VEOG"]}, "no channel 'VEOG'"),
        (40, {"bad_channels": "F33"}, "Did you mean 'F3'"),
        (40, {"reference_electrode": "C4"}, "holds a signal"),
        (40, {"pairs": ["F4-C4-F3-C3"]}, "is not a pair"),
        (40, {"pairs": [FRONT, "C3-F3--F4-C4"]}, "repeats"),
        (40, {"bands": {"a": [3.1, 3.4]}}, "holds no bin"),
        (40, {"bands": {"a": [30, 45]}, "wavelet_levels": [3, 6]}, "outside the filter's 2–32 Hz"),
    ],
)
def test_what_cannot_be_analysed_says_why(tmp_path, data, seconds, params, message):
    with pytest.raises(InputError, match=message):
        analysed(tmp_path, raw_of(data[:, : seconds * SFREQ]), **params)


def test_the_shipped_montage_and_a_users_own(tmp_path):
    derivations, pairs = load_montage(Params())
    assert [d.origin for d in derivations] == ["protocol"] * 32 + ["chosen"] * 6
    assert {p.first for p in pairs} | {p.second for p in pairs} <= {
        d.electrodes for d in derivations
    }
    assert load_montage(Params(pairs=[p.name for p in pairs]))[1] == pairs  # classes by geometry
    assert len(load_montage(Params(pairs="all"))[1]) == 38 * 37 // 2
    (tmp_path / "p.csv").write_text("Pair;Class\nT4-T6 -- T3-T5;Temporal\n")
    (own,) = load_montage(Params(pairs=str(tmp_path / "p.csv")))[1]
    assert (own.name, own.first, own.pair_class) == ("T4-T6--T3-T5", ("T8", "P8"), "temporal")
