"""A planner's whole piece of work. It is immutable: an edit makes a new one, and undo keeps the old."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

from quayplan.core.model.case import Case, Pin, Replan
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.project.study_records import Studies
from quayplan.core.solvers.options import SolveOptions


@dataclass(frozen=True)
class Project:
    """The inputs, settings, plans and study results that one project file holds."""

    terminal: Terminal
    schedule: Schedule = field(default_factory=Schedule)
    capacity_percent: float = 0.0
    options: SolveOptions = field(default_factory=SolveOptions)
    pins: tuple[Pin, ...] = ()
    replan: Replan | None = None
    plan: Plan | None = None  # the one that is shown, edited and exported
    kept: tuple[Plan, ...] = ()  # named alternatives
    studies: Studies = field(default_factory=Studies)
    handover_pins: tuple[Handover, ...] = ()

    @cached_property
    def case(self) -> Case:
        """The present inputs, as a solver takes them."""
        return Case(
            self.terminal, self.schedule, self.capacity_percent, self.pins, self.replan, self.handover_pins
        )

    def is_out_of_date(self, plan: Plan) -> bool:
        """Whether the inputs have changed since the plan was made. Pins that it keeps are no change.

        Nor are pins from before a re-plan's start, which bind no plan.
        """
        if replace(plan.case, pins=self.pins) != self.case:
            return True
        binding = tuple(pin for pin in self.pins if not self.replan or pin.period_start >= self.replan.start)
        return any(plan.allocation[cell] != count for cell, count in plan.case.cells(binding).items())
