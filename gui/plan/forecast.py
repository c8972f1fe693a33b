"""What can be said of a case before it is solved, worked out in the background."""

from dataclasses import dataclass, field

from PySide6.QtCore import QObject, Signal

from quayplan.core.diagnosis.cannot_fit import calls_that_cannot_fit
from quayplan.core.errors import InputError
from quayplan.core.model.case import Case
from quayplan.core.solvers.by_berth.problem.build import require_room
from quayplan.gui.task import Task


@dataclass(frozen=True)
class Forecast:
    """Why calls cannot fit, by their index, or else what stands in the way of any plan."""

    cannot_fit: dict[int, str] = field(default_factory=dict)
    obstacle: str = ""  # why no plan can be made at all


class Forecaster(QObject):
    """Keeps `forecast` in step with the case."""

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
        self._case, self.forecast = case, Forecast()
        self._task.start(lambda _report, _should_stop: _forecast(case))

    def hold(self, case: Case) -> None:
        """As `follow`, but start no work: a run needs the processor."""
        if case != self._case:
            self._task.cancel()
            self._case, self.forecast = None, Forecast()

    def _take(self, forecast: Forecast) -> None:
        self.forecast = forecast
        self.ready.emit()


def _forecast(case: Case) -> Forecast:
    try:
        require_room(case)
    except InputError as error:
        return Forecast(obstacle=str(error))
    return Forecast(calls_that_cannot_fit(case))
