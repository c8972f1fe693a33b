"""The search for the smallest changes that finish short ships. Each is solved and checked first."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

from quayplan.core.check import check
from quayplan.core.diagnosis.delays import Delay, least_delay
from quayplan.core.diagnosis.harder import better_plans
from quayplan.core.diagnosis.proof import with_proof
from quayplan.core.diagnosis.raising import with_higher_limits
from quayplan.core.diagnosis.remedy import Remedy
from quayplan.core.diagnosis.unpinning import pins_of, with_fewer_pins
from quayplan.core.errors import InputError
from quayplan.core.instance.berth_pins import with_berth_pins
from quayplan.core.model.case import Case
from quayplan.core.model.plan import NEGLIGIBLE, Origin, Plan
from quayplan.core.model.terminal import TimeModel
from quayplan.core.model.working_rules import USUAL_HANDOVER_MINUTES
from quayplan.core.solvers.resolving import (
    Interrupted,
    SegmentTask,
    ShouldStop,
    finish,
    is_of_its_terminal,
    least_unserved,
    periods_around,
    search_on,
)
from quayplan.core.studies.reserve import add_reserve, without_reserve

_Way = Callable[[list[int]], Remedy | None]
_HARDER_SHARE = 0.2  # of the progress
_FEW_SHIPS = 12


@dataclass(frozen=True)
class SearchProgress:
    """How far the search for remedies has come."""

    fraction: float
    remedies: tuple[Remedy, ...]  # all found so far, ranked


def find_remedies(
    plan: Plan,
    *,
    on_progress: Callable[[SearchProgress], None] | None = None,
    should_stop: ShouldStop | None = None,
) -> tuple[Remedy, ...]:
    """Remedies for each short call, and for all at once if there are several, ordered by `Remedy.rank`.

    The present equipment is tried first, and a call that it can finish gets no other remedy. Stopping keeps
    those already found.
    """
    if not plan.unserved:
        return ()
    search = _Search(with_proof(plan, should_stop or bool), should_stop or bool)
    with suppress(Interrupted):
        for fraction in search.steps():
            if on_progress:
                on_progress(SearchProgress(fraction, search.ranked()))
    return search.ranked()


class _Search:
    def __init__(self, plan: Plan, should_stop: ShouldStop) -> None:
        self.given = plan
        self.should_stop = should_stop
        self.plan = without_reserve(plan)  # the best on the same inputs, which the other remedies start from
        self.broken = {(fault.rule, fault.period, fault.columns) for fault in check(plan)}
        self.found: list[Remedy] = []
        self._delays: dict[int, Delay | None] = {}  # by short call, from `plan`

    def ranked(self) -> tuple[Remedy, ...]:
        return tuple(sorted(self.found, key=lambda remedy: remedy.rank))

    def steps(self) -> Iterator[float]:
        """Fills `found`, and gives the share that is done after each step."""
        with suppress(InputError):  # pins that break a limit: only another way can help
            if not is_of_its_terminal(self.given):
                self._start_by_ship()
            for plan in better_plans(self.plan, self.should_stop):
                if self._holds(plan, []):
                    self._adopt(plan)
                    yield _HARDER_SHARE if plan.unserved else 1.0
        if not (self.plan.unserved and is_of_its_terminal(self.plan)):
            return
        short = sorted(self.plan.short_calls, key=lambda p: -self.plan.short_calls[p])
        targets: list[int | None] = [*short]
        if len(short) > 1:  # the most useful remedy, but among many it would keep the others waiting
            targets.insert(0 if len(short) <= _FEW_SHIPS else len(short), None)
        if not is_of_its_terminal(self.given):
            targets = [None]
        jobs = list(product(self._ways(), targets))
        for done, (way, target) in enumerate(jobs, 1):
            if not any(remedy.call in (target, None) and remedy.changes_nothing for remedy in self.found):
                self._try(way, target)
            yield _HARDER_SHARE + (1 - _HARDER_SHARE) * done / len(jobs)

    def _start_by_ship(self) -> None:
        """A plan by berth, where new plans are by ship, cannot be mended. A new one takes its place.

        That may leave other ships short, so only remedies that finish every ship are offered. Whether more
        equipment is proven to be needed goes by the new plan too.
        """
        case = with_berth_pins(self.given.case).case
        plan = with_proof(self._new_plan(case), self.should_stop)
        origin = replace(self.given.origin, proven=False, least_unserved=plan.origin.least_unserved)
        self.given = replace(self.given, case=case, origin=origin)
        self.plan = plan
        self.broken = set()
        if not plan.unserved:
            self._adopt(plan)

    def _new_plan(self, case: Case) -> Plan:
        plan = search_on(case, None, self.should_stop)
        if self.should_stop():
            raise Interrupted
        return plan

    def _adopt(self, plan: Plan) -> None:
        """Go on from a better plan on the same inputs, which is the remedy for each call that it finishes."""
        self.plan = plan
        self._delays = {}
        short = self.given.short_calls
        finished: list[int | None] = [p for p in short if p not in plan.short_calls]
        if not plan.unserved:
            finished = finished if len(short) == 1 else [None]
        elif not is_of_its_terminal(self.given):
            finished = []
        offered = self._as_offered(plan)
        self.found = [Remedy(target, self.given, offered) for target in finished]

    def _as_offered(self, plan: Plan) -> Plan:
        """With the given plan's reserve, so that the price is that of the remedy alone."""
        plan = add_reserve(replace(plan, origin=Origin("remedy")), self.given.origin.reserve)
        return with_proof(plan, should_stop=lambda: True)

    def _ways(self) -> Iterator[_Way]:
        """The quick ones first. A limit is raised only after hand-overs have been tried."""
        case = self.plan.case
        terminal = case.terminal
        if (
            terminal.handover_minutes is None
            and terminal.time_model == TimeModel.CLOCK
            and terminal.berths[1:]
        ):
            yield self._handovers
        yield self._more_units
        if pins_of(case):
            yield self._fewer_pins
        yield self._later

    def _try(self, way: _Way, target: int | None) -> None:
        calls = sorted(self.plan.short_calls) if target is None else [target]
        with suppress(InputError):  # the change would pass what a terminal or a schedule can hold
            if (remedy := way(calls)) and self._holds(remedy.plan, calls):
                if remedy.changes_nothing and not remedy.plan.unserved:
                    self._adopt(remedy.plan)
                    return
                if remedy.changes_nothing:
                    self.found = [other for other in self.found if other.call != target]
                self.found.append(replace(remedy, call=target, plan=self._as_offered(remedy.plan)))

    def _holds(self, plan: Plan, calls: list[int]) -> bool:
        """The checker finds nothing new, the calls are finished, and no other call pays for it."""
        if self.should_stop():  # the check of a large plan takes a while
            raise Interrupted
        return (
            all((fault.rule, fault.period, fault.columns) in self.broken for fault in check(plan))
            and plan.short_calls.keys() <= self.plan.short_calls.keys() - set(calls)
            and bool((plan.unserved_by_call < self.plan.unserved_by_call + NEGLIGIBLE).all())
        )

    def _handovers(self, calls: list[int]) -> Remedy | None:
        """They change the work of every shift, so they are offered only for all short ships at once."""
        case = self.plan.case
        if len(calls) < len(self.plan.short_calls):
            return None
        case = replace(case, terminal=replace(case.terminal, handover_minutes=USUAL_HANDOVER_MINUTES))
        if self.plan.spans is not None:
            plan = finish(SegmentTask.around(self.plan, case, calls), self.should_stop)
        elif case.pins or least_unserved(case, periods_around(case, calls), self.should_stop):
            plan = None
        else:  # with hand-overs the terminal plans by ship, so the whole plan is new
            plan = self._new_plan(case)
        return Remedy(None, self.given, plan) if plan and plan.handovers else None

    def _more_units(self, calls: list[int]) -> Remedy | None:
        found = with_higher_limits(self.plan, calls, self.should_stop)
        if found is None:
            return None
        return Remedy(None, self.given, found.plan, found.increases, found.needed_in, found.crews)

    def _fewer_pins(self, calls: list[int]) -> Remedy | None:
        plan = with_fewer_pins(self.plan, calls, self.should_stop)
        return Remedy(None, self.given, plan) if plan else None

    def _later(self, calls: list[int]) -> Remedy | None:
        """Several calls take their turns in order of departure, each from the plan that the last one left."""
        plan = self.plan
        delays = Counter[int]()
        for p in sorted(calls, key=lambda p: self.plan.case.calls[p].departure):
            if p in plan.short_calls:
                if not (found := self._least_delay(plan, p)):
                    return None
                late, hours, plan = found
                delays[late] += hours
        return Remedy(None, self.given, plan, delays=tuple((+delays).items()))

    def _least_delay(self, plan: Plan, short: int) -> Delay | None:
        """The first of several calls starts from the same plan as it does alone, so that is solved once."""
        if plan is not self.plan:
            return least_delay(plan, short, self.should_stop)
        if short not in self._delays:
            self._delays[short] = least_delay(plan, short, self.should_stop)
        return self._delays[short]
