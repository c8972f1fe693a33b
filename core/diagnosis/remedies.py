"""The search for the smallest changes that finish short ships. Each is solved and checked first."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import partial
from itertools import product
from typing import TypeVar

from quayplan.core.check import check
from quayplan.core.diagnosis.limits import with_call_edited
from quayplan.core.diagnosis.remedy import Remedy
from quayplan.core.diagnosis.segment_search import SegmentSearch
from quayplan.core.errors import InputError
from quayplan.core.model.case import Case
from quayplan.core.model.plan import NEGLIGIBLE, Plan
from quayplan.core.solvers.options import ShouldStop, SolveOptions
from quayplan.core.solvers.solve import solve

T = TypeVar("T")
MOST_HOURS_LATER = 168
_TRIM = SolveOptions(generations=2, time_limit=2)


@dataclass(frozen=True)
class SearchProgress:
    """How far the search for remedies has come."""

    fraction: float
    remedies: tuple[Remedy, ...]  # all found so far


def find_remedies(
    plan: Plan,
    *,
    on_progress: Callable[[SearchProgress], None] | None = None,
    should_stop: ShouldStop | None = None,
) -> tuple[Remedy, ...]:
    """Remedies for each short call, the shortest first, and for all at once when there are several.

    The quick kinds are tried for every call before the slow one. Stopping keeps those already found.
    A call that the same limits can finish gets only that remedy.
    """
    search = _Search(plan, should_stop or (lambda: False))
    short = sorted(plan.short_calls, key=lambda p: -plan.short_calls[p])
    targets: list[int | None] = [*short, None] if len(short) > 1 else [*short]
    ways = (search.more_units, *([search.fewer_pins] if plan.case.pins else []), search.later)
    remedies: tuple[Remedy, ...] = ()
    for done, (way, target) in enumerate(product(ways, targets), 1):
        if search.should_stop():
            break
        settled = any(remedy.call == target and remedy.plan.case == plan.case for remedy in remedies)
        if not settled and (remedy := search.checked(way, target)):
            remedies += (remedy,)
        if on_progress:
            on_progress(SearchProgress(done / (len(ways) * len(targets)), remedies))
    return remedies


class _Search:
    def __init__(self, plan: Plan, should_stop: ShouldStop) -> None:
        self.plan, self.should_stop = plan, should_stop
        self.broken = {(fault.rule, fault.period, fault.columns) for fault in check(plan)}

    def checked(
        self, way: Callable[[int | None, list[int]], Remedy | None], target: int | None
    ) -> Remedy | None:
        calls = sorted(self.plan.short_calls) if target is None else [target]
        try:
            remedy = way(target, calls)
        except InputError:  # the change would pass what a terminal or a schedule can hold
            return None
        if remedy is None or not self._holds(remedy.plan, calls):
            return None
        return remedy if remedy.plan.case == self.plan.case else self._trimmed(remedy)

    def _holds(self, plan: Plan, calls: list[int]) -> bool:
        """The checker finds nothing new, the calls are finished, and no other call pays for it."""
        return (
            all((fault.rule, fault.period, fault.columns) in self.broken for fault in check(plan))
            and plan.short_calls.keys() <= self.plan.short_calls.keys() - set(calls)
            and bool((plan.unserved_by_call < self.plan.unserved_by_call + NEGLIGIBLE).all())
        )

    def _trimmed(self, remedy: Remedy) -> Remedy:
        """With every ship served, the solver can cut the cost and cannot hand a shortfall to another.

        Not after an increase: it would man the extra units wherever they are cheaper, not only where needed.
        """
        if remedy.plan.unserved or remedy.increases or self.broken or self.should_stop():
            return remedy
        plan = solve(remedy.plan.case, _TRIM, start=remedy.plan.allocation, should_stop=self.should_stop)
        return remedy if plan.unserved else replace(remedy, plan=plan)

    def more_units(self, target: int | None, calls: list[int]) -> Remedy | None:
        case = self.plan.case
        found = SegmentSearch(self.plan, case, calls, self.should_stop).finish_with_more()
        if found is None:
            return None
        plan, increases = found
        for limit, units in increases.items():
            case = limit.raised(case, units)
        return Remedy(target, replace(plan, case=case), increases=tuple(increases.items()))

    def fewer_pins(self, target: int | None, calls: list[int]) -> Remedy | None:
        case = self.plan.case
        plan = SegmentSearch(self.plan, replace(case, pins=()), calls, self.should_stop).finish()
        if plan is None:
            return None
        broken = {
            pin for pin in case.pins if any(plan.allocation[cell] != pin.count for cell in case.cells((pin,)))
        }
        kept = replace(case, pins=tuple(pin for pin in case.pins if pin not in broken))
        return Remedy(target, replace(plan, case=kept), unpinned=tuple(p for p in case.pins if p in broken))

    def later(self, target: int | None, calls: list[int]) -> Remedy | None:
        """Several calls take their turns in order of departure, each from the plan that the last one left."""
        plan, delays = self.plan, []
        for p in sorted(calls, key=lambda p: self.plan.case.calls[p].departure):
            if p not in plan.short_calls:
                continue
            if not (screened := _least(partial(self._may_leave_after, plan, p), 0)):
                return None
            if not (found := _least(partial(self._leaving_after, plan, p), screened[0])):
                return None
            hours, plan = found
            if hours:
                delays.append((p, hours))
        return Remedy(target, plan, delays=tuple(delays))

    def _may_leave_after(self, plan: Plan, p: int, hours: int) -> bool:
        return SegmentSearch(plan, _delayed(plan.case, p, hours), [p], self.should_stop).may_finish()

    def _leaving_after(self, plan: Plan, p: int, hours: int) -> Plan | None:
        return SegmentSearch(plan, _delayed(plan.case, p, hours), [p], self.should_stop).finish()


def _delayed(case: Case, p: int, hours: int) -> Case:
    return (
        with_call_edited(case, p, departure=case.calls[p].departure + timedelta(hours=hours))
        if hours
        else case
    )


def _least(attempt: Callable[[int], T | None], first: int) -> tuple[int, T] | None:
    """The fewest hours from `first` on for which `attempt` gives something: by doubling, then by halving."""
    failed, hours = first - 1, first
    while not (result := attempt(hours)):
        if hours >= MOST_HOURS_LATER:
            return None
        failed, hours = hours, min(2 * hours - first + 1, MOST_HOURS_LATER)
    while hours - failed > 1:
        middle = (failed + hours) // 2
        if smaller := attempt(middle):
            hours, result = middle, smaller
        else:
            failed = middle
    return hours, result
