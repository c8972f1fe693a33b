"""A planner's whole piece of work. It is immutable: an edit makes a new one, and undo keeps the old."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

from quayplan.core.errors import InputError
from quayplan.core.instance.berth_pins import with_berth_pins
from quayplan.core.model.case import Case, CrewPin, Pin, Replan, ShipPin
from quayplan.core.model.exported import ExportedSheet
from quayplan.core.model.handovers import possible_handovers
from quayplan.core.model.orders import Order
from quayplan.core.model.past import Past
from quayplan.core.model.periods import period_holding
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.project.solver_runs import SolverRun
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
    ship_pins: tuple[ShipPin, ...] = ()
    crew_pins: tuple[CrewPin, ...] = ()
    orders: tuple[Order, ...] = ()  # every one that was placed, in order of their shifts
    past: Past = field(default_factory=Past)  # as the re-plans have left it
    runs: tuple[SolverRun, ...] = ()  # of one case, oldest first
    other_options: tuple[SolveOptions, ...] = ()  # as last set for the solvers that Plan does not use
    exported: tuple[ExportedSheet, ...] = ()  # in order of their shifts

    @cached_property
    def case(self) -> Case:
        """The present inputs, as a solver takes them."""
        return Case(
            self.terminal,
            self.schedule,
            self.capacity_percent,
            self.pins,
            self.replan,
            self.handover_pins,
            self.ship_pins,
            self.crew_pins,
            self._orders_not_filed(),
        )

    def _orders_not_filed(self) -> tuple[Order, ...]:
        """Those for shifts before both the schedule and the filed past bear on no plan."""
        if self.past.filed_until is None:
            return self.orders
        first = min([self.past.filed_until, *(call.arrival for call in self.schedule.calls)])
        since = period_holding(self.terminal.shifts, first).start
        return tuple(order for order in self.orders if order.start >= since)

    @cached_property
    def case_by_ship(self) -> Case:
        """The case of a plan by ship, in which pins by berth and on hand-overs hold ships and crews."""
        try:
            return with_berth_pins(self.case).case
        except InputError:  # no plan can be made of it, so no pin holds anything
            return self.case

    @property
    def current_plan(self) -> Plan | None:
        """The plan, unless it is out of date."""
        return self.plan if self.plan and not self.is_out_of_date(self.plan) else None

    @cached_property
    def binding_handover_pins(self) -> tuple[Handover, ...]:
        """Those at a time and between berths that the schedule and the terminal allow."""
        routes = {each.route for each in possible_handovers(self.case)} if self.handover_pins else set()
        return tuple(pin for pin in self.handover_pins if pin.route in routes)

    def is_out_of_date(self, plan: Plan) -> bool:
        """Whether the inputs have changed since the plan was made. Pins that it keeps are no change.

        Nor are those that bind no plan, such as pins from before a re-plan's start.
        """
        if plan.spans is not None:
            return replace(plan.case, pins=self.pins, handover_pins=self.handover_pins) != self.case_by_ship
        if replace(plan.case, pins=self.pins, handover_pins=self.handover_pins) != self.case:
            return True
        made = {handover.route: handover.cranes for handover in plan.handovers}
        if any(made.get(pin.route, 0) != pin.cranes for pin in self.binding_handover_pins):
            return True
        binding = tuple(pin for pin in self.pins if not self.replan or pin.period_start >= self.replan.start)
        return any(plan.allocation[cell] != count for cell, count in plan.case.cells(binding).items())
