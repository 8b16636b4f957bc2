"""The inputs and parameters of the calibration's rules."""

from rhythmlab.pipeline.config import Calibration
from rhythmlab.pipeline.fingerprint import code_fingerprint
from rhythmlab.pipeline.job_file import Given, Wildcards
from rhythmlab.pipeline.plan import Plan
from rhythmlab.project import PACKAGE
from rhythmlab.studies.spec import studies

_SCENARIOS = {"false_positives": "nulls", "power": "power_curves"}
_TITLES = {"false_positives": "False positives", "power": "Power"}


class CalibrationPlan:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._settings = Calibration.model_validate(plan.config.calibration)

    def minutes(self, _: Wildcards) -> int:
        return 10 + max(self._settings.runs, 5 * self._settings.power_runs) // 100

    def for_runs(self, wildcards: Wildcards) -> Given:
        """The script imports the study's scenarios by name, so their code is counted here."""
        module = f"studies.{wildcards.study}.calibration.{wildcards.scenarios}"
        code = code_fingerprint(PACKAGE / f"{module.replace('.', '/')}.py")
        details = {"study": wildcards.study, "module": f"rhythmlab.{module}", "code": code}
        return self._plan.given(None, [self._settings], **details)

    def table_inputs(self, wildcards: Wildcards) -> list[str]:
        scenarios = _SCENARIOS[wildcards.table]
        return [self._plan.paths.calibration_runs(study, scenarios) for study in studies()]

    def for_figure(self, wildcards: Wildcards) -> Given:
        return self._plan.given(title=_TITLES[wildcards.table])
