"""From the config to datasets whose settings and sheets have been checked."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from rhythmlab.design.columns import check_design
from rhythmlab.errors import InputError, Problems, listing, noting_warnings, suggestion, warn
from rhythmlab.io.formats.companions import companion_files
from rhythmlab.io.idle_keys import for_sheet
from rhythmlab.io.limits import MOST_VARIANTS
from rhythmlab.io.read_settings import Read
from rhythmlab.io.tables.exclusions import Listed, read_exclusions
from rhythmlab.io.tables.sheet import INPUT_COLUMNS, Row
from rhythmlab.pipeline.config_blocks import Calibration, Config, DatasetEntry
from rhythmlab.pipeline.dataset import Dataset
from rhythmlab.pipeline.idle_columns import warn_of_idle_columns
from rhythmlab.pipeline.paths import Paths
from rhythmlab.pipeline.public import printed_numbers
from rhythmlab.pipeline.set_aside import repeats_set_aside, set_aside
from rhythmlab.pipeline.sources import open_source
from rhythmlab.pipeline.validation import validated
from rhythmlab.preparation.settings import Prepare
from rhythmlab.screening.settings import Screen
from rhythmlab.settings import Settings
from rhythmlab.studies.spec import Study, choose_mode, studies


def load_config(raw: Mapping[str, Any]) -> tuple[Config, dict[str, Dataset]]:
    """It raises one error that lists every problem."""
    problems = Problems()
    loaded = survey_config(raw, problems)
    if problems.lines:
        raise problems.error()
    return loaded


def survey_config(raw: Mapping[str, Any], problems: Problems) -> tuple[Config, dict[str, Dataset]]:
    """Go on past each problem. A dataset keeps its sound rows; faulty params become empty."""
    config = problems.attempt(validated, Config, dict(raw), "")
    if config is None:
        config = validated(Config, {"datasets": raw.get("datasets")}, "")
    problems.attempt(validated, Calibration, config.calibration, "calibration.")

    datasets: dict[str, Dataset] = {}
    for number, block in enumerate(config.datasets, start=1):
        of_dataset = Problems()
        with noting_warnings() as noted:
            dataset = of_dataset.attempt(_load_dataset, block, Paths(config.results), of_dataset)
        if dataset and dataset.name.casefold() in map(str.casefold, datasets):
            of_dataset.lines.append("the name is used twice. Give each dataset its own.")
        elif dataset:
            datasets[dataset.name] = replace(dataset, warnings=tuple(dict.fromkeys(noted)))
        name = block.get("name", number) if isinstance(block, Mapping) else number
        problems.lines += [f"dataset {name}: {line}" for line in of_dataset.lines]
    return config, datasets


def _load_dataset(block: Any, paths: Paths, problems: Problems) -> Dataset:
    entry = _entry(block)
    study, mode_reason = choose_mode(entry.study, entry.simulate | entry.params)
    _check_published(entry, study)
    users_params = _users_params(entry, problems)
    source = open_source(entry, study, paths, problems)

    read = problems.attempt(validated, Read, source.read | entry.read, "read.")
    params_block = _for_this_mode(source.params | users_params, study)
    params = problems.attempt(validated, study.params, params_block, "params.")
    screen_block = entry.screen if "screen" in entry.model_fields_set else source.screen
    screen = problems.attempt(_screen, study, params, screen_block) or Screen()

    # A faulty row of the sheet is missing here, and the table would be blamed for naming it.
    listed = {} if problems.lines else _listed(screen, source.rows, paths)
    aside = set_aside(source.rows, listed)
    if source.rows and len(aside) == len(source.rows):
        raise InputError("every recording is excluded. Empty some cells of the `exclude` column.")
    rows = _without(source.rows, aside)
    if source.is_users_own:
        if read:
            read = problems.attempt(for_sheet, read, rows)
        rows = [row for row in rows if _has_its_companions(row, problems)]
        aside |= problems.attempt(partial(repeats_set_aside, is_screened=screen.detect), rows) or {}
        rows = _without(rows, aside)

    dataset = Dataset(
        entry,
        study,
        read or Read(),
        params or Settings(),
        rows={row["recording"]: row for row in rows} if read else {},
        simulation=source.simulation,
        public=source.public,
        screen=screen,
        listed=listed,
        set_aside=aside,
        mode_reason=mode_reason,
    )
    if not (rows and params):
        return dataset
    problems.attempt(study.steps.check_settings, params, rows)
    problems.attempt(check_design, rows, params)
    if entry.source == "recordings":
        warn_of_idle_columns(dataset)
    if entry.sweep:
        variants = problems.attempt(_variants, dataset, params_block, screen_block)
        return replace(dataset, variants=variants or ())
    return dataset


def _entry(block: Any) -> DatasetEntry:
    if not isinstance(block, Mapping):
        raise InputError(f"is {block!r}, but it must be a block with name, study and a source.")
    entry = validated(DatasetEntry, dict(block), "")
    if entry.study not in studies():
        raise InputError(f"study '{entry.study}' is unknown. {suggestion(entry.study, studies())}")
    return entry


def _check_published(entry: DatasetEntry, study: Study) -> None:
    if not entry.published:
        return
    if not study.is_papers_own:
        raise InputError("`published` needs the paper's own analysis, and these params widen it.")
    printed_numbers(entry.published, study.name)
    if entry.source == "simulate":
        raise InputError(
            "simulated data cannot be set beside a paper's numbers. Remove `published`."
        )


def _users_params(entry: DatasetEntry, problems: Problems) -> dict[str, Any]:
    """The params, with the settings that may stand either in them or beside them."""
    beside = entry.model_dump(include={"covariates", "scores"}, exclude_unset=True)
    if problems.attempt(validated, Prepare, entry.prepare, "prepare."):
        beside |= entry.prepare
    if twice := set(beside) & set(entry.params):
        raise InputError(f"{listing(sorted(twice))} is set both in params and beside it. Keep one.")
    return entry.params | beside


def _for_this_mode(block: dict[str, Any], study: Study) -> dict[str, Any]:
    """A config that is widened from the paper's experiment may still hold that one's settings."""
    block = study.steps.translate(block)
    of_paper = studies()[study.name].params.model_fields
    idle = [key for key in block if key in of_paper and key not in study.params.model_fields]
    if idle:
        warn(
            f"params has {listing(idle)}, which only the paper's own experiment uses. It is "
            "ignored."
        )
    return {key: value for key, value in block.items() if key not in idle}


def _screen(study: Study, params: Settings | None, block: dict[str, Any]) -> Screen:
    defaults = study.steps.screen_defaults(params) if params else {}
    return validated(Screen, defaults | block, "screen.")


def _listed(screen: Screen, rows: list[Row], paths: Paths) -> dict[str, list[Listed]]:
    """By recording, the rows of the user's own table of exclusions."""
    if not screen.exclusions:
        return {}
    path = Path(screen.exclusions).expanduser()
    is_in_results = path.resolve().is_relative_to(Path(paths.results).resolve())
    if is_in_results and path.resolve().match("tables/exclusions.tsv"):
        raise InputError(f"{path}: a run would overwrite your edits. Copy it out of the results.")
    return read_exclusions(path, [row["recording"] for row in rows])


def _without(rows: list[Row], aside: Mapping[str, str]) -> list[Row]:
    return [row for row in rows if row["recording"] not in aside]


def _has_its_companions(row: Row, problems: Problems) -> bool:
    return problems.attempt(companion_files, Path(row["path"])) is not None


def _variants(
    main: Dataset, params_block: Mapping[str, Any], screen_block: dict[str, Any]
) -> tuple[Dataset, ...]:
    """One for each combination of the sweep."""
    sweep = main.entry.sweep
    for key, values in sweep.items():
        if not isinstance(values, list) or len(values) < 2:
            raise InputError(f"sweep.{key} is {values!r}, but it must list two or more values.")
        _check_not_overruled(main, key)
    count = math.prod(map(len, sweep.values()))
    if count > MOST_VARIANTS:
        raise InputError(f"sweep has {count} combinations, and the limit is {MOST_VARIANTS}.")

    rows = list(main.rows.values())
    variants = []
    for number, values in enumerate(product(*sweep.values()), start=1):
        changes = dict(zip(sweep, values, strict=True))
        params = validated(main.study.params, {**params_block, **changes}, "sweep.")
        main.study.steps.check_settings(params, rows)
        check_design(rows, params)
        entry = main.entry.model_copy(
            update={"name": f"{main.name}/sweep/{number}", "sweep": changes}
        )
        screen = _screen(main.study, params, screen_block)
        variants.append(
            replace(main, entry=entry, params=params, screen=screen, variant_of=main.name)
        )
    return tuple(variants)


def _check_not_overruled(main: Dataset, key: str) -> None:
    """A sweep that the sheet overrules would pass for a result that no setting changes."""
    if key not in main.study.recording_columns or key in INPUT_COLUMNS:
        return
    overruled = [name for name, row in main.rows.items() if row.get(key)]
    if len(overruled) == len(main.rows):
        raise InputError(
            f"sweep.{key} changes nothing, since the sheet's column '{key}' overrules it in every "
            "row. Empty that column."
        )
    if overruled:
        warn(f"sweep.{key} does not reach {listing(overruled, 6)}, where the sheet overrules it.")
