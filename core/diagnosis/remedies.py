"""The search for the smallest changes that finish short ships. Each is solved and checked first."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

from quayplan.core.check import check
from quayplan.core.diagnosis.delays import least_delay
from quayplan.core.diagnosis.harder import better_plans
from quayplan.core.diagnosis.proof import with_proof
from quayplan.core.diagnosis.raising import with_higher_limits
from quayplan.core.diagnosis.remedy import Remedy
from quayplan.core.diagnosis.unpinning import with_fewer_pins
from quayplan.core.errors import InputError
from quayplan.core.model.plan import NEGLIGIBLE, Plan
from quayplan.core.model.terminal import TimeModel
from quayplan.core.model.working_rules import USUAL_HANDOVER_MINUTES
from quayplan.core.solvers.resolving import Interrupted, SegmentTask, ShouldStop, finish

_Way = Callable[[list[int]], Remedy | None]
_HARDER_SHARE = 0.2  # of the progress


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
    search = _Search(with_proof(plan, should_stop or bool), should_stop or bool)
    with suppress(Interrupted):
        for fraction in search.steps() if plan.unserved else ():
            if on_progress:
                on_progress(SearchProgress(fraction, search.ranked()))
    return search.ranked()


class _Search:
    def __init__(self, plan: Plan, should_stop: ShouldStop) -> None:
        self.given = plan
        self.should_stop = should_stop
        self.plan = plan  # the best on the same inputs, which the other remedies start from
        self.broken = {(fault.rule, fault.period, fault.columns) for fault in check(plan)}
        self.found: list[Remedy] = []

    def ranked(self) -> tuple[Remedy, ...]:
        return tuple(sorted(self.found, key=lambda remedy: remedy.rank))

    def steps(self) -> Iterator[float]:
        """Fills `found`, and gives the share that is done after each step."""
        with suppress(InputError):  # pins that break a limit: only another way can help
            for plan in better_plans(self.given, self.should_stop):
                if self._holds(plan, []):
                    self._adopt(plan)
                    yield _HARDER_SHARE if plan.unserved else 1.0
        short = sorted(self.plan.short_calls, key=lambda p: -self.plan.short_calls[p])
        targets: list[int | None] = [None, *short] if len(short) > 1 else [*short]
        jobs = list(product(self._ways(), targets))
        for done, (way, target) in enumerate(jobs, 1):
            if not any(remedy.call in (target, None) and remedy.changes_nothing for remedy in self.found):
                self._try(way, target)
            yield _HARDER_SHARE + (1 - _HARDER_SHARE) * done / len(jobs)

    def _adopt(self, plan: Plan) -> None:
        """Go on from a better plan on the same inputs, which is the remedy for each call that it finishes."""
        self.plan = plan
        short = self.given.short_calls
        finished: list[int | None] = [p for p in short if p not in plan.short_calls]
        targets = finished if plan.unserved or len(short) == 1 else [None]
        self.found = [Remedy(target, self.given, plan) for target in targets]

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
        if case.pins or case.handover_pins:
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
                self.found.append(replace(remedy, call=target))

    def _holds(self, plan: Plan, calls: list[int]) -> bool:
        """The checker finds nothing new, the calls are finished, and no other call pays for it."""
        return (
            all((fault.rule, fault.period, fault.columns) in self.broken for fault in check(plan))
            and plan.short_calls.keys() <= self.plan.short_calls.keys() - set(calls)
            and bool((plan.unserved_by_call < self.plan.unserved_by_call + NEGLIGIBLE).all())
        )

    def _handovers(self, calls: list[int]) -> Remedy | None:
        case = self.plan.case
        case = replace(case, terminal=replace(case.terminal, handover_minutes=USUAL_HANDOVER_MINUTES))
        plan = finish(SegmentTask.around(self.plan, case, calls), self.should_stop)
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
                if not (found := least_delay(plan, p, self.should_stop)):
                    return None
                late, hours, plan = found
                delays[late] += hours
        return Remedy(None, self.given, plan, delays=tuple((+delays).items()))
