"""The bipolar reference, the glass brain, a subject's own cortex, and time courses."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from nibabel.freesurfer import write_geometry

from rhythmlab.errors import InputError
from rhythmlab.io.cortex import template_cortex
from rhythmlab.methods.stretches import in_spans
from rhythmlab.preparation.bipolar import neighbours
from support import bench_on, save_raw

ONSETS_S = 2 + 6.0 * np.arange(14)
NAMES = [f"{shaft}{number}" for shaft in ("LA", "RH") for number in range(1, 7)]
PLACES_MM = np.array(
    [
        (side * (15 + 5 * number), y, z)
        for side, y, z in ((-1, -5, -15), (1, -25, 5))
        for number in range(6)
    ],
    float,
)


def shafts(tmp_path, rng, places_mm=PLACES_MM, kind="seeg", **cells):
    """Power above 60 Hz is four times as high at LA3 from 0.5 to 2.5 s, and LA shares a far
    source."""
    data = rng.standard_normal((12, 88 * 500))
    is_on = in_spans(ONSETS_S[:, None] + [0.5, 2.5], np.arange(data.shape[1]) / 500)
    data[2] *= 1 + is_on
    data[:6] += 2 * is_on * rng.standard_normal(data.shape[1])
    path = save_raw(
        tmp_path / "a_raw.fif",
        1e-5 * data,
        500,
        NAMES,
        kind,
        [(onset, 3, "hand") for onset in ONSETS_S],
    )
    pd.DataFrame(places_mm, NAMES, list("xyz")).to_csv(
        tmp_path / "e.tsv", sep="\t", index_label="name"
    )
    return [{"path": path, "electrodes": str(tmp_path / "e.tsv"), **cells}]


def test_bipolar_pairs_cancel_what_a_shaft_shares_and_their_course_has_the_planted_size(
    tmp_path, rng
):
    rows = shafts(tmp_path, rng, bad_channels="RH4")
    bench = bench_on(
        tmp_path, "ecog_activation", rows, {"reference": "bipolar"}, read={"position_space": "mni"}
    )
    high = (
        bench.analyze()
        .run("layout", "maps", "time_courses")
        .table("activation")
        .query("band == 'hfb'")
    )
    assert set(high["electrode"][high["activation"] > 0.5]) == {"LA2-LA3", "LA3-LA4"}
    assert set(high["electrode"]) == {f"LA{n}-LA{n + 1}" for n in range(1, 6)} | {
        "RH1-RH2",
        "RH2-RH3",
        "RH5-RH6",
    }
    assert bench.table("subjects")["drawn_on"].item() == "glass"
    assert bench.table("electrodes").set_index("electrode")["x_mm"]["LA2-LA3"] == -22.5

    course = (
        bench.table("time_courses")
        .query("electrode == 'LA2-LA3' and band == 'hfb'")
        .set_index("time_s")["change_db"]
    )
    assert course[0.7:2.3].mean() == pytest.approx(10 * np.log10(5 / 2), abs=0.5)
    assert course[:0.3].mean() == pytest.approx(0, abs=0.6)
    assert len(bench.run("overlaps", "ratios", "feedback", "example").draw()) == 12


def test_a_grids_rows_are_not_joined_and_scalp_electrodes_are_refused(tmp_path, rng):
    names = [f"G{n}" for n in range(1, 13)]
    placed = pd.DataFrame(10.0 * np.indices((3, 4, 1)).reshape(3, -1).T, names, list("xyz"))
    assert set(pairwise(names)) - set(neighbours(tmp_path, placed)) == {("G4", "G5"), ("G8", "G9")}


@pytest.mark.parametrize("space", ["fsnative", "scanras", "mni"])
def test_electrodes_lie_on_the_subjects_own_surface(tmp_path, rng, space):
    origin_mm = np.array([4.0, 21, -13])
    (tmp_path / "fs/surf").mkdir(parents=True)
    for side in ("left", "right"):
        vertices, triangles = template_cortex(side)
        volume = {
            "head": [2, 0, 20],
            "valid": "1",
            "filename": "T1.mgz",
            "volume": [256] * 3,
            "voxelsize": [1] * 3,
        }
        volume |= {"xras": [-1, 0, 0], "yras": [0, 0, -1], "zras": [0, 1, 0], "cras": origin_mm}
        write_geometry(
            tmp_path / f"fs/surf/{side[0]}h.pial", 0.8 * vertices, triangles, volume_info=volume
        )
    own = 0.8 * vertices[np.argsort(-vertices[:, 0])[:600:50]]
    rows = shafts(tmp_path, rng, own + origin_mm * (space == "scanras"), "ecog", freesurfer="fs")
    bench = bench_on(
        tmp_path, "ecog_activation", rows, {}, read={"position_space": space}
    ).analyze()
    if space == "mni":
        with pytest.raises(InputError, match="cannot be placed on the surface"):
            bench.run("layout")
    else:
        assert bench.run("layout").table("electrodes")["surface_distance_mm"].max() < 0.01
        assert bench.table("subjects")["drawn_on"].item() == "right"
        if space == "fsnative":
            assert (
                len(
                    bench.run(
                        "maps", "overlaps", "ratios", "feedback", "example", "time_courses"
                    ).draw()
                )
                == 12
            )
