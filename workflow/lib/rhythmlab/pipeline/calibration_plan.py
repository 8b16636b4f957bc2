"""The inputs and parameters of the calibration's rules."""

import importlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rhythmlab.io.tables.sheet import Row
from rhythmlab.pipeline.config import Calibration
from rhythmlab.pipeline.fingerprint import code_fingerprint, file_fingerprint
from rhythmlab.pipeline.job_file import Given, Wildcards
from rhythmlab.pipeline.plan import Plan
from rhythmlab.pipeline.public import public_data
from rhythmlab.project import PACKAGE, RESOURCES, SCRIPTS
from rhythmlab.studies.spec import modes, studies

_CURVES = "power_curves"
_TITLES = {"false_positives": "False positives", "power": "Power"}


class CalibrationPlan:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._settings = Calibration.model_validate(plan.config.calibration)

    def minutes(self, _: Wildcards) -> int:
        return 10 + max(self._settings.runs // 5, self._settings.power_runs // 20)

    def for_runs(self, wildcards: Wildcards) -> Given:
        """The script reaches the study's code by name, so that is counted here."""
        study, name = wildcards.study, wildcards.scenarios
        declared = PACKAGE / "studies" / study / "calibration"
        details: dict[str, Any] = {"study": study, "scenario": name}
        if name == _CURVES:
            details["code"] = code_fingerprint(declared / f"{_CURVES}.py")
        else:
            public = _scenarios(study)[name].public
            scripts = [
                declared / "scenarios.py",
                *sorted(
                    {*(SCRIPTS / study).glob("*.py"), *(SCRIPTS / modes()[study].name).glob("*.py")}
                ),
            ]
            details |= {
                "code": [code_fingerprint(script) for script in scripts],
                "claims": file_fingerprint(RESOURCES / "claims" / f"{study}.yaml"),
                "recorded": _local_rows(public),
                "read": public_data(public).read if public else {},
            }
        return self._plan.given(None, [self._settings], **details)

    def table_inputs(self, wildcards: Wildcards) -> list[str]:
        """Scenarios on public recordings run only where those are at hand."""

        def names(study: str) -> list[str]:
            if wildcards.table == "power":
                return [_CURVES]
            return [
                name
                for name, own in _scenarios(study).items()
                if own.is_planted == (wildcards.table == "power_of_tests")
                and (not own.public or _local_rows(own.public))
            ]

        return [
            self._plan.paths.calibration_runs(study, name)
            for study in (studies() if wildcards.table == "power" else modes())
            for name in names(study)
        ]

    def for_figure(self, wildcards: Wildcards) -> Given:
        return self._plan.given(title=_TITLES[wildcards.table])


def _scenarios(study: str) -> Mapping[str, Any]:
    """Imported late, since it loads the libraries of the analysis."""
    return importlib.import_module("rhythmlab.calibration.rates").scenarios_of(study)  # type: ignore[no-any-return]


def _local_rows(public: str) -> list[Row]:
    if not (public and (root := os.environ.get("RHYTHMLAB_DATA"))):
        return []
    folder = Path(root).expanduser().resolve() / public
    rows = [row | {"path": str(folder / row["path"])} for row in public_data(public).recordings]
    return rows if all(Path(row["path"]).is_file() for row in rows) else []
