"""Columns of a sheet that look as if they steer the analysis, and do not."""

import re

from rhythmlab.errors import warn
from rhythmlab.io.read_settings import Read
from rhythmlab.io.tables.sheet import SHARED_COLUMNS
from rhythmlab.pipeline.dataset import Dataset
from rhythmlab.preparation.settings import Prepare
from rhythmlab.screening.settings import Screen
from rhythmlab.settings import Design
from rhythmlab.studies.spec import Study, modes


def warn_of_idle_columns(dataset: Dataset) -> None:
    study = dataset.study
    design = dataset.params.model_dump(include={"covariates", "scores"})
    in_design = [name.casefold() for names in design.values() for name in names]
    in_use = {*SHARED_COLUMNS, *study.sheet_columns, *study.later_columns, *in_design}
    of_other_modes = {
        name for mode in modes().values() for name in mode.sheet_columns + mode.later_columns
    }
    settings = _settings_by_stem(study)
    filled = dict.fromkeys(
        name for row in dataset.rows.values() for name, cell in row.items() if cell
    )
    for column in filled:
        if column.casefold() in in_use:
            continue
        if setting := settings.get(_stem(column)):
            warn(
                f"{dataset.entry.recordings}: the column '{column}' looks like the setting "
                f"{setting}, but it changes nothing, and is only carried along. Set that in the "
                "config, with a dataset for each value."
            )
        elif column.casefold() in of_other_modes:
            warn(
                f"{dataset.entry.recordings}: the column '{column}' changes nothing in this "
                f"analysis ({study.title}), and is only carried along."
            )


def _settings_by_stem(study: Study) -> dict[str, str]:
    """Each setting's place in the config, under the names that a sheet might give it."""
    of_method = [key for key in study.params.model_fields if key not in Design.model_fields]
    blocks = {
        "screen": Screen.model_fields,
        "read": Read.model_fields,
        "params": of_method,
        "prepare": Prepare.model_fields,
    }
    by_stem = {_stem(key): f"{block}.{key}" for block, keys in blocks.items() for key in keys}
    # As `band` for `coherence_band_hz`. The last word alone says too little of other settings.
    for key in of_method:
        if _stem(key).endswith("_band"):
            by_stem.setdefault("band", f"params.{key}")
    return by_stem


def _stem(name: str) -> str:
    """Without its unit or plural."""
    words = re.sub(r"[\s()\[\]-]+", "_", name.casefold()).strip("_")
    return re.sub(r"_(hz|s|ms|mm)$", "", words).removesuffix("s")
