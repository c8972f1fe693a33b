"""What each cell of the plan grid holds."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from quayplan.core.appraisal.review import review
from quayplan.core.model.layout import Cell
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.adjust import is_edited_by_berth
from quayplan.core.project.project import Project

_NONE = -1


class Cells:
    """Always the periods and places of the project as it is now.

    A plan that is out of date shows in those cells that it shares with them, by date and name.
    """

    def __init__(self, project: Project, plan: Plan | None, pending: Mapping[Cell, int]) -> None:
        self.case = project.case
        self.periods = self.case.periods
        self.columns = project.terminal.resources
        self.is_editable = is_edited_by_berth(project)  # by ship, the counts only follow from the plan
        self.pins = {**self.case.cells(project.pins), **pending} if self.is_editable else {}
        self.plan = plan if plan and not project.is_out_of_date(plan) else None
        self._counts = np.full((len(self.periods), len(self.columns)), _NONE)
        self.broken: dict[Cell, list[str]] = defaultdict(list)
        self.short: dict[Cell, list[int]] = defaultdict(list)  # the short calls at each berth's cells
        if plan:
            self._copy_counts(plan)
        if self.plan:
            for violation in review(self.plan).violations:
                if (t := violation.period) is not None:
                    manned = [c for c in violation.columns if self.plan.allocation[t, c]]
                    for column in manned or violation.columns:
                        self.broken[t, column].append(violation.message)
            for call in self.plan.short_calls:
                for cell in self.of_call(self.case.calls[call]):
                    self.short[cell].append(call)
        for cell, count in self.pins.items():
            if not self.is_locked(cell[0]):
                self._counts[cell] = count

    def count(self, cell: Cell) -> int | None:
        """`None` where there is neither a plan nor a pin."""
        return None if (count := int(self._counts[cell])) == _NONE else count

    def largest_counts(self) -> list[int]:
        """For each column, the largest of its kind of equipment."""
        kinds = np.array([column.equipment for column in self.columns])
        largest = self._counts.max(axis=0, initial=0)
        return [int(largest[kinds == kind].max()) for kind in kinds]

    def use(self, cell: Cell) -> float:
        """The share of the shift for which the cell's units are busy."""
        return float(review(self.plan).use[cell]) if self.plan else 0.0

    def fleet(self, column: int) -> str:
        """What the terminal calls the column's equipment."""
        return self.case.terminal.label(self.columns[column].equipment)

    def is_locked(self, period: int) -> bool:
        """Whether the period began before the re-plan, and so cannot change."""
        return self.case.is_past(period)

    def is_period_pinned(self, period: int) -> bool:
        """Whether every count of the period is pinned."""
        return all((period, column) in self.pins for column in range(len(self.columns)))

    def of_call(self, call: Call) -> list[Cell]:
        """The quay crane and vehicle cells of its berth during its stay."""
        berths = self.case.terminal.berth_names
        if call.berth not in berths:
            return []
        first = bisect_right(self.periods, call.arrival, key=lambda period: period.end)
        end = bisect_left(self.periods, call.departure, key=lambda period: period.start)
        berth = berths.index(call.berth)
        return [
            (t, column) for t in range(first, end) for column in self.case.terminal.layout.at_berth(berth)
        ]

    def calls_at(self, cell: Cell) -> list[int]:
        """Those at the cell's berth in its period; none for a yard."""
        period = self.periods[cell[0]]
        column = self.columns[cell[1]]
        berth = None if column.equipment == Equipment.YARD_CRANE else column.place
        return [
            index
            for index, call in enumerate(self.case.calls)
            if call.berth == berth and call.arrival < period.end and period.start < call.departure
        ]

    def _copy_counts(self, plan: Plan) -> None:
        rows = {(period.start, period.end): t for t, period in enumerate(plan.periods)}
        columns = {column: c for c, column in enumerate(plan.case.terminal.resources)}
        from_row = [rows.get((period.start, period.end), _NONE) for period in self.periods]
        from_column = [columns.get(column, _NONE) for column in self.columns]
        padded = np.pad(plan.allocation, ((0, 1), (0, 1)), constant_values=_NONE)  # where index -1 leads
        self._counts[:] = padded[np.ix_(from_row, from_column)]
