import pytest

from rhythmlab.errors import InputError
from rhythmlab.report.published import Printed, compare_printed, published_table
from support import Bench


def compared(published, value, **more):
    rows = {"x": value, "low": 0.01, "high": 0.3}
    statistics = {
        name: {"value": own, "ci_high": own + 2.262157, "n": 10, "p": 0.5}
        for name, own in rows.items()
    }
    return compare_printed(
        Printed(**{"quantity": "q", "published": published, "statistic": "x", "source": ""} | more),
        statistics,
    )


@pytest.mark.parametrize(
    ("published", "value", "more", "agrees"),
    [
        ("167", 0.1674, {"scale": 1000}, True),
        ("8.6", 8.651, {}, False),
        ("8.60", 8.61, {}, False),
        ("2e1", 24, {}, True),
        ("20", 24, {}, False),
        ("3.92e-6", 3.924e-6, {}, True),
        ("1.00", 5, {"part": "sem"}, True),
        ("0.075", 0.13, {"draws": ("low", "high")}, True),
        ("0.5", 0.13, {"draws": ("low", "high")}, False),
        ("1", 1, {"statistic": "absent"}, None),
    ],
)
def test_agreement_is_to_the_printed_precision_or_within_the_draws(published, value, more, agrees):
    assert compared(published, value, **more)["agrees"] == agrees


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"public": "shin2017", "published": "shin2017_mice"}, "Did you mean 'shin2017_mouse'"),
        ({"public": "shin2017", "published": "miller2010"}, "need `study: ecog_activation`"),
        ({"simulate": {}, "published": "shin2017"}, "simulated data cannot"),
    ],
)
def test_numbers_that_do_not_fit_the_dataset_are_refused(tmp_path, entry, message):
    with pytest.raises(InputError, match=message):
        Bench(tmp_path, "beta_events", **entry)


def test_millers_numbers_name_statistics_that_the_study_makes(tmp_path):
    params = {"n_reshuffles": 100, "n_surrogates": 100, "n_permutations": 100}
    bench = Bench(
        tmp_path, "ecog_activation", simulate={"n_subjects": 1, "n_cues": 15}, params=params
    )
    statistics = (
        bench.analyze().run("layout", "maps", "overlaps", "ratios", "feedback").table("statistics")
    )
    assert published_table("miller2010", statistics)["obtained"].notna().all()
