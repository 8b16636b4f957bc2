"""The report's sentences say what the tables hold, and name only the steps that ran."""

import numpy as np
import pandas as pd
import pytest

from rhythmlab.preparation.settings import Prepare
from rhythmlab.report.headline import main_result
from rhythmlab.report.methods_text import Facts, methods_paragraph
from rhythmlab.report.overview import recording_rows
from rhythmlab.report.statistics import Statistic, statistics_frame
from rhythmlab.screening.in_words import criteria_sentences, hum_sentence
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.spec import modes


def paragraph(mode, changed=(), preparation="", **columns):
    defaults = modes()[mode].params().model_dump(mode="json")
    facts = Facts(
        lambda **_: "", preparation, lambda table, name: columns.get(name, []), is_compared=True
    )
    return methods_paragraph(mode, defaults | dict(changed), defaults, facts)


def headline(mode, statistics, params=(), **tables):
    rows = [Statistic(name, "", value, 7, p=p) for name, (value, p) in statistics.items()]
    tables["statistics"] = statistics_frame(rows)
    return main_result(mode, dict(params), tables.__getitem__)


@pytest.mark.parametrize("mode", modes())
def test_methods_mark_every_changed_setting_and_nothing_else(mode):
    assert "<mark>" not in paragraph(mode)
    assert "<mark>" not in paragraph(mode, preparation="As by default.")
    assert "<mark>&lt;b&gt;</mark>" in paragraph(mode, {"reference": ["<b>"]}, preparation="<b>")
    of_method = modes()[mode].params().model_dump(mode="json", exclude=set(Prepare.model_fields))
    for key, value in of_method.items():
        changed = 12345 if isinstance(value, int | float) else "<b>12,345"
        text = paragraph(mode, {key: [3, 12345] if key == "wavelet_levels" else changed})
        assert "12,345" in text.partition("<mark>")[2]
        assert "<b>" not in text
        assert not (mode.endswith("/lab") and "[paper" in text)


@pytest.mark.parametrize("mode", modes())
def test_a_filter_that_is_off_is_not_described(mode):
    keys = [k for k in modes()[mode].params.model_fields if "pass_hz" in k or "levels" in k]
    text = paragraph(mode, dict.fromkeys(keys)).partition("Other settings")[0]
    assert "none" not in text


@pytest.mark.parametrize("mode", ["eeg_coherence", "eeg_coherence/lab"])
def test_eeg_methods_follow_what_happened_to_the_recordings(mode):
    short = paragraph(mode, interval_s=[60, 100], ocular_correction=["skipped"] * 2)
    assert "60–100 s was taken from each recording." in short
    assert "No ocular correction" in short
    assert "cut to the length" not in short
    long = paragraph(
        mode,
        interval_s=[60, 256],
        ocular_correction=["applied", "skipped"],
        n_epochs_compared=[np.nan, 59, np.nan],
    )
    for words in ("256 s, and any rest was not used", "in 1 of 2 rec", "In 1 of 3 comparisons"):
        assert words in long


def test_steps_with_nothing_to_work_on_are_not_named():
    assert "reconstruction" in paragraph("eeg_coherence")
    assert "reconstruction" not in paragraph("eeg_coherence", {"pairs": ["F4--F3"]})
    assert "overlap of two maps" in paragraph("ecog_activation", z=[4.0])
    assert "overlap of two maps" not in paragraph("ecog_activation")
    for slope, is_named in ((0.3, True), (np.nan, False)):
        text = paragraph("ecog_activation", name=["ratio_of_rest.hfb.slope"], value=[slope])
        assert ("Imagery" in text) == is_named


def test_a_list_of_two_is_not_a_range():
    text = paragraph("beta_events", {"sweep_thresholds": [2, 6], "band": [16, 26]})
    assert "sweep_thresholds = 2, 6" in text
    assert "16 to 26" in text


def test_the_screening_is_described_with_the_limits_of_the_manual():
    text = criteria_sentences(Screen(), spares_bursts=True, has_muscles=False)
    assert "(3.5 times on most channels at once; 3 times if mainly above 30 Hz; 48 times" in text
    assert "artefact" not in criteria_sentences(
        Screen(artefact_ratio=None), spares_bursts=True, has_muscles=True
    )
    hum = hum_sentence(Screen(), ["50.0, 100.1", "", "49.9"])
    assert "(50, 100 Hz)" in hum
    assert "2 of 3" in hum


def test_strong_activations_of_opposite_sign_do_not_cancel():
    maps = pd.DataFrame(
        {
            "subject": list("aabbab"),
            "trial_type": ["hand"] * 4 + ["tongue"] * 2,
            "activation": [0.88, -0.1, 0.2, -0.92, 0.3, 0.4],
        }
    ).assign(band="lfb", condition="movement")
    text = headline("ecog_activation", {}, activation=maps)
    assert text.endswith("was −0.92 to 0.88 in the low band (movement, hand).")


def test_a_headline_keeps_the_groups_together_and_says_what_it_cuts():
    bands = {f"band{n}": (n, n + 1) for n in range(6)}
    statistics = {
        f"{group}.{band}.debiased_coherence": (value, np.nan)
        for group, value in (("ctl", 0.1), ("pat", 0.2))
        for band in bands
    }
    text = headline("eeg_coherence/lab", statistics, {"bands": bands})
    assert text.count("0.1 (ctl) and 0.2 (pat) in band") == 4
    assert text.endswith("statistics.tsv has 4 more.")


def test_a_one_sided_p_comes_with_its_direction():
    statistics = {"n_events.label1": (1.1, np.nan), "n_events.label0": (0.4, np.nan)}
    statistics["n_events.difference"] = (0.7, 1.0)
    text = headline("beta_events", statistics, {"conditions": ["seen", "unseen"]})
    assert text.endswith("0.7, p = 1.00 (one-sided, for fewer on seen; n = 7).")


def standing_out(groups, values, amplitudes):
    names = [f"r{n}" for n in range(len(groups))]
    sheet = pd.DataFrame(
        {"recording": names, "subject": names, "group": list(groups), "condition": ""}
    )
    screening = {"lost_percent": 0.0, "channels_left_out": "", "amplitude_unit": "µV"}
    tables = {
        "recordings": sheet,
        "screening": sheet.assign(**screening, amplitude=amplitudes),
        "losses": sheet.assign(n_found=100, n_lost=0),
        "main": sheet.assign(value=values),
    }
    rows = recording_rows(tables.__getitem__, [("main", "value", "Size")], {n: [] for n in names})
    return {row["name"]: list(row["odd"]) for row in rows if row["odd"]}


def test_ruined_recordings_stand_out_in_small_groups_and_a_groups_effect_does_not():
    groups, values = "aaaaabbb", np.array([10, 11, 9, 12, 8, 40, 42, 39]) / 100
    assert standing_out(groups, values, 10.0) == {}
    values[1] = 0.97
    assert standing_out(groups, values, [10, 12, 8, 0.5, 9, 20, 11, 7]) == {
        "r1": ["Size"],
        "r3": ["Amplitude (µV)"],
    }
