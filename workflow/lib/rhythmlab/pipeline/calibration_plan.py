"""The inputs and parameters of the calibration's rules."""

from rhythmlab.pipeline.config import Calibration
from rhythmlab.pipeline.plan import Plan, Wildcards
from rhythmlab.studies.spec import studies

_SCENARIOS = {"false_positives": "nulls", "power": "power_curves"}
_TITLES = {"false_positives": "False positives", "power": "Power"}


class CalibrationPlan:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._settings = Calibration.model_validate(plan.config.calibration)

    def minutes(self, _: Wildcards) -> int:
        return 10 + max(self._settings.runs, 5 * self._settings.power_runs) // 100

    def runs_job(self, wildcards: Wildcards) -> str:
        module = f"studies.{wildcards.study}.{wildcards.scenarios}"
        return self._plan.job(module, None, [self._settings], study=wildcards.study)

    def table_inputs(self, wildcards: Wildcards) -> list[str]:
        scenarios = _SCENARIOS[wildcards.table]
        return [self._plan.paths.calibration_runs(study, scenarios) for study in studies()]

    def table_job(self, _: Wildcards) -> str:
        return self._plan.job("pipeline.stages.calibration")

    def figure_job(self, wildcards: Wildcards) -> str:
        module = f"report.figures.{wildcards.table}"
        return self._plan.job(module, title=_TITLES[wildcards.table])
