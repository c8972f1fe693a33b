"""What can be said of a case before it is solved, worked out in the background."""

from dataclasses import dataclass, field, replace

from PySide6.QtCore import QObject, Signal

from quayplan.core.diagnosis.cannot_fit import calls_that_cannot_fit
from quayplan.core.errors import InputError
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.solvers.problem import build_problem, require_room
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.gui.task import Task


@dataclass(frozen=True)
class Forecast:
    cannot_fit: dict[int, str] = field(default_factory=dict)
    obstacle: str = ""  # why no plan can be made at all
    rule_of_thumb: Plan | None = None  # without pins, so that pinning a plan does not change its saving


class Forecaster(QObject):
    ready = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.forecast = Forecast()
        self._case: Case | None = None
        self._task = Task(self)
        self._task.succeeded.connect(self._take)

    def follow(self, case: Case) -> None:
        """Make `forecast` that of this case. It says nothing that may be untrue until `ready`."""
        if case == self._case:
            return
        only_pins = self._case is not None and replace(self._case, pins=case.pins) == case
        baseline = self.forecast.rule_of_thumb if only_pins else None
        self._case, self.forecast = case, Forecast(rule_of_thumb=baseline)
        self._task.start(lambda _report, _should_stop: _forecast(case, baseline))

    def _take(self, forecast: Forecast) -> None:
        self.forecast = forecast
        self.ready.emit()


def _forecast(case: Case, baseline: Plan | None) -> Forecast:
    try:
        require_room(case, build_problem(case))
    except InputError as error:
        return Forecast(obstacle=str(error))
    return Forecast(
        calls_that_cannot_fit(case), rule_of_thumb=baseline or rule_of_thumb(replace(case, pins=()))
    )
