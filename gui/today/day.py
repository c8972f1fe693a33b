"""What the steps of the Today view share, and the project does not hold."""

from datetime import datetime, timedelta

from PySide6.QtCore import QObject, Signal

from quayplan.core.errors import InputError
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.replanning.merge import Merge
from quayplan.core.replanning.replan import estimate_work, suggested_start
from quayplan.core.replanning.work_done import WorkDone
from quayplan.gui.document import Document
from quayplan.gui.today import clock

_LONG_AGO = timedelta(minutes=15)


class Day(QObject):
    """The time that the view is for, the download just taken, and the work left as it was typed."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.time = clock.now()
        self.work: dict[int, WorkDone] = {}  # of the ships that are being worked, by call
        self.alongside: set[int] = set()  # those calls, and any that are being moored or lashed
        self.obstacle = ""  # why no re-plan can start at `time`
        self.merge: Merge | None = None
        self._merged_on = self.time.date()
        self._replaced: Schedule | None = None  # by that merge
        self._typed_time: datetime | None = None
        self._typed_left: dict[tuple[str, str, str], tuple[int, int]] = {}  # discharge and load
        document.replaced.connect(self._forget)

    @property
    def is_off_the_clock(self) -> bool:
        """Whether `time` could be the computer's, but was typed, or is held for figures typed long ago."""
        is_held = self._typed_time is not None or clock.now() - self.time > _LONG_AGO
        return is_held and not clock.is_over(self._document.project.schedule)

    @property
    def corrections(self) -> list[WorkDone]:
        """The work of those ships for which the planner has typed a figure."""
        calls = self._document.project.schedule.calls
        return [work for call, work in self.work.items() if _name(calls[call]) in self._typed_left]

    @property
    def download(self) -> Merge | None:
        """The update that was last made here, unless it has been undone or was made on an earlier day."""
        is_undone = self._document.project.schedule is self._replaced
        return None if is_undone or self._merged_on != clock.now().date() else self.merge

    def set_time(self, time: datetime | None) -> None:
        """`None` goes back to the clock. Figures that were typed for another time are dropped."""
        self._typed_time = time
        self._typed_left = {}
        self.changed.emit()

    def take_download(self, merge: Merge) -> None:
        """A newer schedule brings its own time, and its own counts."""
        self.merge = merge
        self._merged_on = clock.now().date()
        is_same = self._document.project.schedule is merge.project.schedule  # the file brought nothing at all
        self._replaced = None if is_same else merge.project.schedule
        self.set_time(None)

    def set_left(self, call: int, discharge: int, load: int) -> None:
        """Raises `InputError` for more than the ship has."""
        self.work[call].with_left(discharge, load)
        self._typed_left[_name(self._document.project.schedule.calls[call])] = discharge, load
        self.changed.emit()

    def forget_left(self) -> None:
        """The typed figures have gone into a re-plan."""
        self._typed_left = {}

    def look_again(self) -> None:
        """Bring `time`, the ships and `obstacle` up to date with the project and the clock."""
        project = self._document.project
        if not self._typed_left:  # those figures are for the time that was shown
            self.time = self._typed_time or self._own_time()
        self.obstacle = ""
        self.work = {}
        self.alongside = set()
        try:
            estimates = estimate_work(project, self.time)
        except InputError as error:
            self.obstacle = str(error)
            return
        for work in estimates:
            if work.is_alongside:
                self.work[work.call] = self._as_typed(work)
        calls = project.case.calls
        at_berth = (p for p, call in enumerate(calls) if call.arrival <= self.time < call.departure)
        self.alongside = {*self.work, *at_berth}

    def _as_typed(self, work: WorkDone) -> WorkDone:
        name = _name(self._document.project.schedule.calls[work.call])
        try:
            return work.with_left(*self._typed_left[name]) if name in self._typed_left else work
        except InputError:  # the ship's counts have since been lowered
            del self._typed_left[name]
            return work

    def _own_time(self) -> datetime:
        project = self._document.project
        time = clock.time_of(project.schedule)
        if time is None:
            try:
                time = suggested_start(project, clock.now())
            except InputError:  # there is no plan to go by
                time = min((call.arrival for call in project.schedule.calls), default=clock.now())
        return max(time, project.replan.start) if project.replan else time

    def _forget(self) -> None:
        self.merge = None
        self._typed_time = None
        self._typed_left = {}


def _name(call: Call) -> tuple[str, str, str]:
    return call.vessel, call.voyage, call.berth
