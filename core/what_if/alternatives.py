"""One search for plans that really differ: the cheapest, others near it, and safer ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.instance.berth_pins import with_berth_pins
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Extras, Request
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import Risk, Slack
from quayplan.core.solvers.options import (
    GENETIC_SOLVERS,
    LONGEST_TIME_LIMIT,
    SHORTEST_TIME_LIMIT,
    SolveOptions,
    is_by_ship,
)
from quayplan.core.solvers.rank import rank_of, works_worse
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.solvers.solve import checked
from quayplan.core.studies import compare, kept
from quayplan.core.studies.headroom import work_as_well
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.reserve import RESERVES, add_reserve, reserve_label
from quayplan.core.studies.simulate import stress_tests
from quayplan.core.what_if import variants

_NEAR_COST = 0.05  # a plan near the cheapest costs at most this much more
_NEAR_PLANS = 3
_REALLY_DIFFERENT = 0.1  # of the manned cells, from every other plan
_FIRST_SOLVE = 3  # parts of the time for the cheapest plan; each of the others has one
_PARTS = _FIRST_SOLVE + 3  # and one more for each harder week
_SHORTEST_PART = 4.0  # seconds, where the first solve ends by itself and sets the length of a part


def search_options(options: SolveOptions) -> SolveOptions:
    """From the options for one plan: a genetic solver, with that plan's time for the cheapest."""
    if options.solver not in GENETIC_SOLVERS:
        return replace(options, solver="ga", time_limit=None)
    return replace(
        options,
        time_limit=options.time_limit and min(options.time_limit * _PARTS / _FIRST_SOLVE, LONGEST_TIME_LIMIT),
    )


def find_and_test(
    project: Project, options: SolveOptions, tracker: Tracker, slack: Slack | None = None
) -> tuple[tuple[Plan, ...], tuple[Risk, ...]]:
    """New alternatives, and the risks of all plans that will then stand side by side."""
    current = project.current_plan
    start = current if current and not check(current) else None
    reserves = sorted({*RESERVES, project.studies.reserve})
    plans = find_alternatives(project.case, options, slack or Slack(), start, tracker.part(0, 5, 4), reserves)
    compared = kept.current_plans(kept.with_alternatives(project, plans))
    return plans, stress_tests(compared, project.studies.stress, tracker.part(4, 5))


def find_alternatives(
    case: Case,
    options: SolveOptions,
    slack: Slack,
    start: Plan | None = None,
    tracker: Tracker | None = None,
    reserves: Sequence[float] = RESERVES,
) -> tuple[Plan, ...]:
    """Named plans, the cheapest first and the rule of thumb last. After Stop, those that were finished.

    A time limit is for the whole search. Only the rule of thumb may serve or bend worse than the cheapest.
    """
    by_ship = is_by_ship(case, options)
    if by_ship:
        case = with_berth_pins(case).case
    levels = _safety_levels(slack)
    tracker = tracker or Tracker()
    thumb = rule_of_thumb(case, tracker.should_stop, by_berth=not by_ship)
    thumb = checked(replace(thumb, name=_("Rule of thumb")))
    search = _Search(case, options, tracker, _PARTS + len(levels))
    first, others = search.cheapest(start)
    safer = [search.safer(name, amount, first) for name, amount in levels]
    near = [
        search.variant(_("Less night work"), variants.with_dearer_nights(case), first),
        search.variant(_("Lower peaks"), variants.with_lower_peaks(first)),
        search.variant("", case, seed=(options.seed + 1) % 2**32),
    ]
    found = [first, *filter(None, near), *search.distant(others, first)]
    cheapest = first
    for plan in filter(None, (*found, *safer)):
        if rank_of(plan) < rank_of(cheapest):
            origin = replace(
                plan.origin,
                lower_bound=first.origin.lower_bound,
                least_unserved=first.origin.least_unserved,
                reserve=0.0,
            )
            cheapest = replace(plan, origin=origin)
    chosen = [replace(cheapest, name=_("Cheapest"))]
    _add_near(chosen, found)
    ladder = [
        replace(
            add_reserve(cheapest, percent), name=_("Safer: {reserve}").format(reserve=reserve_label(percent))
        )
        for percent in reserves
        if not tracker.should_stop()
    ]
    for plan in filter(None, (*ladder, *safer)):
        if not works_worse(plan, cheapest) and all(compare.share_different(plan, c) for c in chosen):
            chosen.append(plan)
    return (*map(checked, chosen), thumb)


def _safety_levels(slack: Slack) -> list[tuple[str, Slack]]:
    levels = []
    if slack.later_hours:
        name = _("Safer: ships {hours:g} h later").format(hours=slack.later_hours)
        levels.append((name, replace(slack, slower_percent=0)))
    if slack.slower_percent:
        name = _("Safer: cranes {percent:g} % slower").format(percent=slack.slower_percent)
        levels.append((name, replace(slack, later_hours=0)))
    if len(levels) == 2:
        levels.append((_("Safer: later and slower"), slack))
    return levels


def _add_near(chosen: list[Plan], candidates: list[Plan]) -> None:
    """A plan keeps the name of what it was made for only if it does better at that than the cheapest."""
    cheapest = chosen[0]
    numbers = count(1)
    earns = {
        _("Less night work"): lambda plan: compare.night_work(plan) < compare.night_work(cheapest),
        _("Lower peaks"): lambda plan: compare.has_lower_peaks(plan, cheapest),
    }
    for plan in sorted(candidates, key=lambda plan: plan.name not in earns):
        if (
            len(chosen) <= _NEAR_PLANS
            and not works_worse(plan, cheapest)
            and plan.shift_cost <= cheapest.shift_cost * (1 + _NEAR_COST)
            and all(compare.share_different(plan, other) >= _REALLY_DIFFERENT for other in chosen)
        ):
            earned = plan.name in earns and earns[plan.name](plan)
            name = plan.name if earned else _("Near the cheapest {number}").format(number=next(numbers))
            chosen.append(replace(plan, name=name))


class _Search:
    """The solves of one search, each with its part of the time and of the progress."""

    def __init__(self, case: Case, options: SolveOptions, tracker: Tracker, parts: int) -> None:
        self._case = case
        self._options = options
        self._tracker = tracker
        self._parts = parts
        self._parts_used = 0

    def cheapest(self, start: Plan | None) -> tuple[Plan, tuple[Plan, ...]]:
        plan, others = self._solve(_("Cheapest"), self._case, self._options, start, _FIRST_SOLVE)
        if self._options.time_limit is None and self._options.generations is None:
            part = max(_SHORTEST_PART, plan.origin.seconds / _FIRST_SOLVE)
            self._options = replace(self._options, time_limit=part * self._parts)
        return plan, others

    def variant(
        self, name: str, case: Case, start: Plan | None = None, seed: int | None = None
    ) -> Plan | None:
        """The real case's plan with the decisions that suit `case`. A solve cut short by Stop gives none."""
        plan = self._planned(name, case, start, seed)
        return None if plan is None or check(plan) else plan

    def _planned(self, name: str, case: Case, start: Plan | None, seed: int | None) -> Plan | None:
        if self._tracker.should_stop():
            return None
        options = replace(self._options, seed=self._options.seed if seed is None else seed)
        if options.effort != "thorough":
            options = replace(options, effort="quick")
        try:
            made = self._solve(name or _("Another seed"), case, options, start, 1)[0]
        except InputError:  # what is pinned may not fit the altered case
            return None
        if self._tracker.should_stop():
            return None
        return replace(variants.on_real_case(self._case, made, _unproven(made.origin)), name=name)

    def safer(self, name: str, slack: Slack, cheapest: Plan) -> Plan | None:
        harder = variants.with_slack(self._case, slack, by_ship=cheapest.spans is not None)
        plan = self._planned(name, harder, None, None)
        mended = plan and work_as_well(plan, cheapest)
        if mended is None or check(mended):
            return None
        return replace(mended, origin=replace(mended.origin, reserve=slack.slower_percent))

    def distant(self, others: tuple[Plan, ...], first: Plan) -> list[Plan]:
        """Of the first run's other plans, the best few that are far from each other."""
        picked = [first]
        for other in others:
            far = all(compare.share_different(other, plan) >= _REALLY_DIFFERENT for plan in picked)
            if far and len(picked) <= _NEAR_PLANS and not self._tracker.should_stop():
                picked.append(replace(other, origin=_unproven(first.origin)))
        return [plan for plan in picked[1:] if not check(plan)]

    def _solve(
        self, name: str, case: Case, options: SolveOptions, start: Plan | None, parts: int
    ) -> tuple[Plan, tuple[Plan, ...]]:
        tracker = self._tracker.part(self._parts_used, self._parts, parts)
        self._parts_used += parts
        if options.time_limit:
            options = replace(
                options, time_limit=max(SHORTEST_TIME_LIMIT, options.time_limit * parts / self._parts)
            )
        on_progress = tracker.solving(_("Planning: {plan}").format(plan=name))
        request = Request(case, options, start=start, extras=Extras(other_plans=True))
        result = make_plan(request, on_progress=on_progress, should_stop=tracker.should_stop)
        return result.plan, result.other_plans


def _unproven(origin: Origin) -> Origin:
    return replace(origin, lower_bound=None, proven=False, least_unserved=None)
