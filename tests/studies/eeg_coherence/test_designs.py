"""Sides of unequal length, and subjects in several files."""

import numpy as np
import pandas as pd
import pytest

from rhythmlab.design.lengths import SHARES
from rhythmlab.methods.linear_model import fit_coefficient
from rhythmlab.methods.welch_coherence import debiased, epoch_coherency, pooled_debiased
from rhythmlab.studies.eeg_coherence.group import comparisons
from rhythmlab.studies.eeg_coherence.params import Compared
from support import Bench, noise_raw, plausible_rate

pytestmark = pytest.mark.filterwarnings("ignore::rhythmlab.errors.InputWarning")
N_MEASURES = 30


def cohort(rng, lengths, true=0.0):
    """Eight subjects at each length, with one bin of independent epochs for each measure."""
    tables, shortened = [], []
    for number, n in enumerate(np.repeat(lengths, 8)):
        x, own = rng.standard_normal((2, N_MEASURES, 2 * n)).view(complex)
        y, counts = true**0.5 * x + (1 - true) ** 0.5 * own, np.rint(n * SHARES).astype(int).clip(4)
        xy, xx, yy = (
            np.abs(np.cumsum(a * b.conj(), 1))[:, counts - 1] for a, b in ((x, y), (x, x), (y, y))
        )
        shortened.append(debiased(xy**2 / xx / yy, 1 / counts))
        about = {
            "recording": str(number),
            "subject": "",
            "group": f"g{number // 8}",
            "condition": "",
            "band": "b",
        }
        tables.append(
            pd.DataFrame(
                {
                    "pair": range(N_MEASURES),
                    "debiased_coherence": shortened[-1][:, 0],
                    "n_epochs": n,
                    **about,
                }
            )
        )
    return pd.concat(tables, ignore_index=True), np.concatenate(shortened)


def compared(table, shortened, rng):
    collected = {"pooled": table["debiased_coherence"], "shortened": shortened}
    sheet = table.drop_duplicates("recording")
    return comparisons.compare_pairs(
        table, collected, sheet, Compared(n_permutations=199), lambda *_: rng
    )


@pytest.mark.slow
def test_unequal_lengths_do_not_inflate_the_corrected_test(rng):
    ours = uncut = 0
    groups = np.repeat([0.0, 1.0], 8)
    for _ in range(200):
        table, shortened = cohort(rng, [100, 20])
        ours += compared(table, shortened, rng)["p_corrected"].min() <= 0.05
        whole = fit_coefficient(
            shortened[:, 0].reshape(16, -1), groups, np.ones((16, 1)), groups, 199, rng
        )
        uncut += whole.p_corrected.min() <= 0.05
    assert plausible_rate(ours, 200, 0.05)
    assert not plausible_rate(uncut, 200, 0.05)


@pytest.mark.parametrize(("lengths", "true"), [([100, 80], 0), ([300, 60], 0.5)])
def test_nothing_is_cut_where_lengths_are_alike_or_coherence_is_high(rng, lengths, true):
    table, shortened = cohort(rng, lengths, true)
    found = compared(table, shortened, rng)
    assert found["n_epochs_compared"].isna().all()
    np.testing.assert_allclose(
        found["mean_second"], shortened[: 8 * N_MEASURES, 0].reshape(8, -1).mean(axis=0)
    )


def test_a_shortened_recording_equals_one_that_was_that_short(tmp_path, rng):
    noise_raw(rng, duration_s=81).save(tmp_path / "a_raw.fif", verbose=False)
    (tmp_path / "s.csv").write_text("recording,path\na,a_raw.fif\n")
    whole, half = (
        Bench(
            tmp_path / str(s),
            "eeg_coherence",
            recordings=str(tmp_path / "s.csv"),
            params={"pairs": ["F4-C4--F3-C3"], "duration_s": s},
        )
        .analyze()
        .run("collect")
        for s in (81, 41)
    )
    cut = whole.analysis("a")["shortened"][0, :, list(SHARES).index(0.5)]
    np.testing.assert_allclose(cut, half.table("coherence")["debiased_coherence"], atol=0.002)


@pytest.mark.parametrize("true", [0, 0.5])
def test_pieces_pooled_give_the_estimate_of_the_whole_when_power_waxes_and_wanes(rng, true):
    x, own = rng.standard_normal((2, 20_000, 200)).view(complex)
    size = np.exp(0.5 * rng.standard_normal(100))
    x, y = size * x, size * (true**0.5 * x + (1 - true) ** 0.5 * own)
    whole = debiased(np.abs(epoch_coherency(x, y)) ** 2, 1 / 100).mean()
    pieces = epoch_coherency(*(np.array(np.split(own, 5, axis=1)) for own in (x, y)))
    averaged = debiased(np.abs(pieces) ** 2, 1 / 20).mean()
    pooled = pooled_debiased(pieces, np.array(20), np.array(1 / 20)).mean()
    assert abs(pooled - whole) < 0.01
    assert true or averaged - whole > 0.02
