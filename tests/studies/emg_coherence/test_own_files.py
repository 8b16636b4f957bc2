import subprocess
import sys

import numpy as np
import pytest
from scipy import signal

from rhythmlab.errors import InputError
from rhythmlab.io.formats.writers import write_edf
from rhythmlab.preparation.first_look import look_at_headers
from rhythmlab.preparation.plan import plan_preparation
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.preparation.settings import Prepare
from rhythmlab.project import ROOT
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.emg_coherence.params import Chain
from rhythmlab.studies.emg_coherence.recording import chain
from rhythmlab.studies.emg_coherence.recording.request import request_pair
from rhythmlab.studies.experiments import continuous_row
from support import Bench

SFREQ = 1000


def through_chain(data, sfreq, **settings):
    row = continuous_row({"recording": "a"}, data, sfreq, ["emg", "lfp"], "misc")
    request = request_pair(row.recording, Chain(**settings))
    plan = plan_preparation(row.recording, request, Prepare(), row)
    prepared = Prepared(row.recording, look_at_headers(row.recording, plan, Screen(), []))
    made = chain.SignalChain(prepared, prepared.brain, Chain(**settings))
    lfp, emg = made.read_all()
    return np.array([emg, lfp]), made.sfreq


@pytest.mark.parametrize("sfreq", [25_000, 24414.0625])
def test_the_chain_demodulates_with_no_phase_shift_and_no_aliasing(sfreq):
    def rhythm(times):
        return np.cos(2 * np.pi * 31 * times + 1)

    times = np.arange(int(3 * sfreq)) / sfreq
    emg = (2 + rhythm(times)) * np.sin(2 * np.pi * 1237.3 * times) + 5 * np.sin(
        2 * np.pi * 20 * times
    )
    lfp = rhythm(times) + np.sin(2 * np.pi * 220 * times)
    result, rate = through_chain(np.array([emg, lfp]), sfreq, lfp_highpass_hz=None)
    expected, middle = rhythm(np.arange(len(result[1])) / rate), slice(40, -40)
    np.testing.assert_allclose(result[1][middle], expected[middle], atol=1e-3)
    np.testing.assert_allclose(result[0][middle], (2 + expected[middle]) * 2 / np.pi, atol=0.01)


def test_pieces_give_what_one_pass_gives(rng, monkeypatch):
    data = rng.standard_normal((2, 100_017))
    whole, _ = through_chain(data, 10_000)
    monkeypatch.setattr(chain, "_BATCH_S", 1)
    pieces, _ = through_chain(data, 10_000)
    # The LFP's high-pass is given two cycles to settle, which leaves exp(−4π) of a step.
    np.testing.assert_allclose(pieces, whole, atol=np.exp(-4 * np.pi))


@pytest.mark.parametrize("freq_hz", [0.25, 1, 9])
def test_the_lfp_has_a_single_pole_high_pass_at_1_hz_both_ways(freq_hz):
    wave = np.cos(2 * np.pi * freq_hz * np.arange(40 * SFREQ) / SFREQ)
    (_, lfp), rate = through_chain(np.array([wave, wave + 50]), SFREQ)
    expected = np.cos(2 * np.pi * freq_hz * np.arange(len(lfp)) / rate) / (1 + freq_hz**-2)
    np.testing.assert_allclose(lfp[2000:-2000], expected[2000:-2000], atol=1e-3)


@pytest.mark.skipif(sys.platform != "linux", reason="reads peak memory from /proc")
@pytest.mark.slow
def test_half_an_hour_of_four_channels_at_25_khz_needs_under_1_gb(tmp_path, rng):
    path = tmp_path / "long.edf"
    write_edf(path, rng.standard_normal((4, 25_000)), 25_000, ["EMG1", "EMG2", "LFP1", "LFP2"])
    content = path.read_bytes()
    with path.open("wb") as file:  # the one second, 1,800 times
        file.write(content[:236] + b"1800    " + content[244:1280])
        file.writelines([content[1280:]] * 1800)
    (tmp_path / "s.tsv").write_text("recording\tpath\na\tlong.edf\n")
    code = (
        f"import sys; sys.path.insert(0, {str(ROOT / 'tests')!r}); from support import Bench;"
        "bench = Bench('out', 'emg_coherence', recordings='s.tsv', params={'n_permutations': 100});"
        "print(bench.analyze().run('spectra').table('quality')['n_epochs'][0]);"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    n_epochs, peak_kb = map(
        int, subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path).split()
    )
    path.unlink()
    assert n_epochs == 1800
    assert peak_kb < 1_000_000


def locked(rng, seconds, magnitude):
    """An envelope and an LFP."""
    rhythms = signal.sosfilt(
        signal.butter(2, [6, 12], "bandpass", fs=SFREQ, output="sos"),
        rng.standard_normal((2, seconds * SFREQ)),
    )
    return np.array([rhythms[0], magnitude * rhythms[0] + np.sqrt(1 - magnitude**2) * rhythms[1]])


def bench_of(folder, rows, header="recording\tpath\tevents", **params):
    (folder / "s.tsv").write_text("\n".join([header, *rows]))
    params = {"emg_is_envelope": True, "n_permutations": 999} | params
    read = {"sfreq": SFREQ, "channels": ["EMG", "LFP"]}
    bench = Bench(
        folder / "out", "emg_coherence", recordings=str(folder / "s.tsv"), read=read, params=params
    )
    return bench.analyze().run("spectra", "compare")


def one_file(folder, data, events="", **params):
    np.save(folder / "a.npy", data)
    (folder / "e.csv").write_text(f"onset,duration,trial_type\n{events}")
    return bench_of(folder, [f"a\ta.npy\t{'e.csv' if events else ''}"], **params)


def test_more_amplitude_is_told_from_more_locking(tmp_path, rng):
    data = np.hstack(
        [locked(rng, 100, 0.2), locked(rng, 30, 0.2) * [[1], [2]], locked(rng, 60, 0.6)]
    )
    bench = one_file(tmp_path, data, "0,100,calm\n100,30,loud\n130,60,locked", rewarded="locked")
    table = bench.table("comparisons").query("unit == ''").set_index(["contrast", "measure"])
    changed = table["p"] < 0.01
    assert changed["loud / calm"].tolist() == [False, True, True]
    assert changed["locked / calm"].tolist() == [True, False, False]
    assert table["ratio"]["loud / calm", "lfp_power"] == pytest.approx(4, rel=0.3)


def test_a_subjects_recordings_of_one_condition_each_are_compared(tmp_path, rng):
    for name, magnitude in (("off", 0.25), ("on", 0.75)):
        np.save(tmp_path / f"{name}.npy", locked(rng, 600, magnitude))
    rows = [f"{name}\t{name}.npy\trat\t{name}" for name in ("off", "on")]
    bench = bench_of(tmp_path, rows, "recording\tpath\tsubject\tcondition", rewarded="on")
    assert set(bench.table("comparisons")["unit"]) == {"rat", ""}
    assert bench.verdicts() == {
        "locking_triples": "reproduced",
        "locking_rises": "reproduced",
        "amplitude_unchanged": "reproduced",
    }


def test_epochs_stay_inside_spans_and_clear_of_faults(tmp_path, rng):
    data = locked(rng, 30, 0.5)
    data[0, 5500], data[1, 7300:7600] = np.nan, 0
    events = "0,10.5,a\n9,3,A\n2.4,0.2,BAD\n15,0.5,a\n27,5,a\n20,1,b\n3,0,cue"
    bench = one_file(tmp_path, data, events)
    quality = bench.table("quality").set_index("condition")
    counts = ["n_epochs", "n_bad_span", "n_flat_or_nan", "n_outside", "n_short_spans"]
    assert quality.loc["a", counts].tolist() == [12, 1, 2, 2, 1]
    assert bench.table("coherence")["magnitude"].notna().all()
    assert any("b is left out" in note for note in bench.notes)
    assert any("1 events with no duration" in note for note in bench.notes)


@pytest.mark.parametrize(
    ("events", "params", "message"),
    [
        (
            "",
            {"emg_is_envelope": False, "emg_highpass_hz": 600},
            "Set params.emg_highpass_hz below",
        ),
        ("", {"lowpass_hz": 500}, "Set params.lowpass_hz below"),
        ("", {"epoch_s": 8}, "too few usable epochs"),
        ("", {"lfp": "EMG"}, "name a channel twice"),
        ("", {"rewarded": "al"}, "Did you mean 'all'"),
        ("1,0,cue", {}, "none of its events has a duration"),
        ("1,5,a", {"conditions": "b"}, r"none of params.conditions \(it has: a\)"),
    ],
)
def test_what_cannot_be_analysed_names_the_setting(tmp_path, rng, events, params, message):
    with pytest.raises(InputError, match=message):
        one_file(tmp_path, locked(rng, 10, 0.5), events, **params)
