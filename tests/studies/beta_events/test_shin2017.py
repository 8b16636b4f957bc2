"""The paper's own recordings, against an independent analysis."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from rhythmlab.report.published import published_table
from support import Bench, reference_path


@pytest.fixture(scope="module")
def shin(tmp_path_factory):
    bench = Bench(tmp_path_factory.mktemp("shin"), "beta_events", public="shin2017").analyze()
    stages = ["behaviour", "regression", "distributions", "timing", "regularity", "thresholds"]
    return bench.run(
        "collect",
        *stages,
        "time_courses",
        "event_number",
        "matching",
        "non_overlapping",
        "rhythmicity",
    )


def test_events_equal_the_reference(shin):
    order = ["recording", "trial", "time_s", "freq_hz"]
    expected = pd.read_csv(reference_path("shin2017_events.tsv"), sep="\t").sort_values(order)
    found = shin.table("events").sort_values(order)
    assert len(found) == len(expected) == 2705
    for column in ("recording", "trial", "label", "freq_hz", "fspan_hz"):
        assert found[column].tolist() == expected[column].tolist()
    for column in ("time_s", "duration_s"):  # the reference has six decimals
        np.testing.assert_allclose(found[column], expected[column], atol=1e-6, rtol=0)
    np.testing.assert_allclose(found["power_fom"], expected["power_fom"], rtol=1e-4)


@pytest.mark.parametrize(
    ("name", "column", "figure"),
    [
        ("n_events.label1", "value", "1.161"),
        ("n_events.label0", "value", "1.544"),
        ("n_events.difference", "p", "0.0098"),
        ("mean_power_fom.detect_probability", "value", "0.421"),
        ("n_events.detect_probability", "value", "0.428"),
        ("last_time_s.detect_probability", "value", "0.439"),
        ("n_events.r", "value", "0.749"),
        ("maxima_above_threshold_percent", "value", "18"),
        ("fano_factor.above_one_percent", "value", "100"),
        ("events.pooled_mean_duration_s", "value", "0.167"),
        ("area_power_r.best_threshold_fom", "value", "4"),
    ],
)
def test_statistics_round_to_the_independent_figures(shin, name, column, figure):
    decimals = len(figure.partition(".")[2])
    assert f"{shin.statistic(name)[column]:.{decimals}f}" == figure


def test_the_ledger_judges_the_published_paper_and_marks_the_preprint(shin):
    verdicts = shin.verdicts()
    for claim in (
        "number_higher",
        "timing_predicts",
        "duration_as_published",
        "fano_above_cv_squared",
    ):
        assert verdicts[claim] == "reproduced"
    assert verdicts["other_features_do_not_predict"] == "not testable"
    claims = shin.table("claims").set_index("id")
    for claim in ("duration", "frequency_span", "fano_below_cv_squared"):
        assert claims["verdict"][claim] == "differs"
        assert "corrected by the authors" in claims["superseded"][claim]


def test_each_printed_number_agrees_or_has_a_note(shin):
    table = published_table("shin2017", shin.table("statistics")).set_index("quantity")
    assert table["obtained"].notna().all()
    assert table["agrees"][["Mean duration (ms)", "Its p", "p of number at matched timing"]].all()
    assert not table["agrees"]["Mean frequency span (Hz)"]
    assert (table["note"][~table["agrees"]] != "").all()


def test_the_papers_tests_equal_scipys(shin):
    means = shin.table("grand_averages").query("feature == 'n_events'")
    expected = stats.ttest_rel(
        means["mean_label1"], means["mean_label0"], alternative="less"
    ).pvalue
    for name in ("paired_t", "within_blocks.difference"):
        assert shin.statistic(f"n_events.{name}")["p"] == pytest.approx(expected)
