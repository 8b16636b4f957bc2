import re
import subprocess
import sys

import mne
import numpy as np
import pytest
from scipy import signal, stats

from rhythmlab import api
from rhythmlab.project import ROOT
from support import noise_raw

MANUAL = (ROOT / "docs/api.md").read_text()


def test_the_manuals_examples_hold_and_cover_the_api():
    code = "\n".join(re.findall(r"(?s)```python\n(.*?)```", MANUAL))
    exec(compile(code, "docs/api.md", "exec"), {})
    assert set(re.findall(r"api\.(\w+)\(", code)) == set(api.__all__)


def test_another_snakefile_can_use_the_workflow_as_a_module(tmp_path):
    (tmp_path / "Snakefile").write_text(re.search(r"(?s)```snakemake\n(.*?)```", MANUAL)[1])
    command = [sys.executable, "-m", "snakemake", "n_events.txt", "-c1"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert int((tmp_path / "n_events.txt").read_text()) > 100


def test_pair_coherence_equals_scipys_for_a_raw_and_an_array(rng):
    raw = noise_raw(rng)
    data = raw.get_data()
    freqs_hz, expected = signal.coherence(data[0] - data[1], data[2] - data[1], 256, "hamming", 512)
    for found in (
        api.pair_coherence(raw, derivations=[("F3", "C3"), ("F4", "C3")]),
        api.pair_coherence(data, 256, derivations=[(0, 1), (2, 1)]),
    ):
        np.testing.assert_allclose(found.coherence[:, 0, 1], expected, atol=1e-10)
        np.testing.assert_array_equal(found.freqs_hz, freqs_hz)


def test_band_activation_equals_a_t_test_on_scipys_spectra(rng):
    epochs = rng.standard_normal((25, 3, 400))
    epochs[:10, 0] *= 1.5
    spectra = signal.welch(epochs, 200, "hann", 50, 20, 200)[1][..., 8:33]
    power = (spectra / spectra.mean(axis=0)).mean(axis=2)
    expected = np.minimum(3 * stats.ttest_ind(power[:10], power[10:]).pvalue, 1)
    found = api.band_activation(epochs[:10], epochs[10:], (8, 32), 200)
    np.testing.assert_allclose(found["p"], expected, rtol=1e-6)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x: api.beta_events(x), "needs sfreq"),
        (lambda x: api.beta_events(x[0], 500), "must be trials × samples"),
        (lambda x: api.beta_events(x * np.nan, 500), "NaN"),
        (lambda x: api.beta_events(x, 100), "below sfreq / 2"),
        (lambda x: api.multitaper_coherence(x[:1], x[:1], 500), "two or more epochs"),
        (lambda x: api.pair_coherence(x, 250), "two or more epochs"),
        (lambda x: api.spike_phases(x, [0], [400], [3], 500), "in seconds"),
        (lambda x: api.spike_phases(x, [-1], [0.5], [3], 500), "counting from 0"),
        (lambda x: api.map_overlap(x[0], x[1, 1:]), "the same electrodes"),
    ],
)
def test_unusable_input_is_refused(rng, call, message):
    with pytest.raises(ValueError, match=message):
        call(rng.standard_normal((4, 500)))


def test_what_an_mne_object_marks_as_bad_is_not_used_silently(rng):
    raw = noise_raw(rng).set_annotations(mne.Annotations([1], [2], ["BAD_move"]))
    with pytest.raises(ValueError, match="BAD spans"):
        api.pair_coherence(raw)
    raw.info["bads"] = ["C3"]
    with pytest.raises(ValueError, match="marks C3 as bad"):
        api.pair_coherence(raw)
