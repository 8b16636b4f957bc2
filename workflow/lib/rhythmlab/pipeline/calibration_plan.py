"""The inputs and parameters of the calibration's rules."""

import os
from pathlib import Path
from typing import Any

from rhythmlab.io.tables.sheet import Row
from rhythmlab.pipeline.config_blocks import Calibration
from rhythmlab.pipeline.fingerprint import code_fingerprint, file_fingerprint
from rhythmlab.pipeline.job_file import Given, Wildcards
from rhythmlab.pipeline.plan import Plan
from rhythmlab.pipeline.public import public_data
from rhythmlab.project import PACKAGE, RESOURCES, SCRIPTS
from rhythmlab.studies.spec import modes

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
        study = modes()[wildcards.study]
        name = wildcards.scenarios
        details: dict[str, Any] = {"study": study.key, "scenario": name}
        code = {PACKAGE / "studies" / study.key / "study.py"}
        if name != _CURVES:
            code |= {
                path
                for folder in (study.key, study.name)
                for path in (SCRIPTS / folder).glob("*.py")
            }
            code |= set(map(study.script, ("screen", "recordings", "gather_statistics", "claims")))
            public = study.scenarios()[name].public
            details["claims"] = file_fingerprint(RESOURCES / "claims" / f"{study.key}.yaml")
            details["recorded"] = _local_rows(public)
            details["read"] = public_data(public).read if public else {}
        details["code"] = [code_fingerprint(file) for file in sorted(code)]
        return self._plan.given(None, [self._settings], **details)

    def table_inputs(self, wildcards: Wildcards) -> list[str]:
        """Scenarios on public recordings run only where those are at hand."""
        runs = self._plan.paths.calibration_runs
        if wildcards.table == "power":
            return [
                runs(key, _CURVES) for key, study in modes().items() if study.steps.power_curves()
            ]
        wants_planted = wildcards.table == "power_of_tests"
        return [
            runs(key, name)
            for key, study in modes().items()
            for name, scenario in study.scenarios().items()
            if scenario.is_planted == wants_planted
            and (not scenario.public or _local_rows(scenario.public))
        ]

    def for_figure(self, wildcards: Wildcards) -> Given:
        return self._plan.given(title=_TITLES[wildcards.table])


def _local_rows(public: str) -> list[Row]:
    if not (public and (root := os.environ.get("RHYTHMLAB_DATA"))):
        return []
    folder = Path(root).expanduser().resolve() / public
    rows = [row | {"path": str(folder / row["path"])} for row in public_data(public).recordings]
    return rows if all(Path(row["path"]).is_file() for row in rows) else []
