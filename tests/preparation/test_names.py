from pathlib import Path

import pytest

from rhythmlab.errors import InputError
from rhythmlab.io.recording import Signals
from rhythmlab.preparation.names import match_electrodes


def matched(labels, electrodes, **stated):
    signals = Signals(path=Path("a.edf"), sfreq=1, channels=tuple(labels), units=(), kinds=())
    return {
        name: labels[m.index] for name, m in match_electrodes(signals, electrodes, stated).items()
    }


@pytest.mark.parametrize(
    ("label", "electrode"),
    [
        ("EEG Fp1", "Fp1"),
        ("FP1-LE", "Fp1"),
        ("EEG Fp1-REF", "Fp1"),
        ("C3..", "C3"),
        ("Fz:A1A2", "Fz"),
        ("EEG T3", "T7"),
        ("T4", "T8"),
        ("t5-m2", "P7"),
        ("P8", "T6"),
    ],
)
def test_labels_as_labs_write_them(label, electrode):
    assert matched(["Fp10", "FC3", label, "ECG"], [electrode]) == {electrode: label}


def test_a_bipolar_channel_is_not_its_first_electrode_but_a_shared_reference_is_fine():
    assert matched(["Fp1-F7", "F7-T7", "T7-P7", "P7-O1"], ["Fp1", "F7"]) == {}
    assert matched(["Fp1-Cz", "F7-Cz", "T7-Cz", "ECG"], ["F7"]) == {"F7": "F7-Cz"}


@pytest.mark.parametrize("labels", [["T3", "T7"], ["T7-LE", "T7-REF"]])
def test_an_ambiguous_match_is_refused_until_the_user_chooses(labels):
    with pytest.raises(InputError, match=r"a.edf: T7 could be any of.*params.electrode_labels"):
        matched(labels, ["T7"])
    assert matched(labels, ["T7"], T7=labels[1]) == {"T7": labels[1]}
