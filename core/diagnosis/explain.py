"""What holds back each ship that a plan leaves short."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from quayplan.core.diagnosis.cannot_fit import has_no_time, no_time
from quayplan.core.diagnosis.cause import Cause, cause_of
from quayplan.core.diagnosis.obstacles import BerthObstacles, Binding, Hindrance, Obstacle, ShipObstacles
from quayplan.core.diagnosis.wording import fleet, shifts
from quayplan.core.i18n import _, ngettext
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import Limit
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Resource, TimeModel
from quayplan.core.solvers.resolving import Interrupted, SegmentTask, ShouldStop, is_of_its_terminal, top_up
from quayplan.core.tolerances import NO_ROOM

_Obstacles = BerthObstacles | ShipObstacles


def explain(plan: Plan, should_stop: ShouldStop | None = None) -> dict[int, tuple[Cause, ...]]:
    """The causes for each short call, by its index. The first is the main one, which the planner is shown.

    Spare units are put to work first. What they move is blamed on the manning, and only the rest on limits.
    """
    if not plan.short_calls:
        return {}
    if plan.is_of_the_study:
        plan = replace(plan, case=plan.case.as_in_the_study())
    given = topped_up = _obstacles_in(plan)
    if is_of_its_terminal(plan):
        with suppress(Interrupted):
            if found := top_up(SegmentTask.around(plan, plan.case, plan.short_calls), should_stop or bool):
                topped_up = _obstacles_in(found)
    return {call: _causes(given, topped_up, call) for call in plan.short_calls}


def _obstacles_in(plan: Plan) -> _Obstacles:
    return BerthObstacles(plan) if plan.spans is None else ShipObstacles(plan)


def _causes(given: _Obstacles, topped_up: _Obstacles, call: int) -> tuple[Cause, ...]:
    still_left = topped_up.plan.unserved_by_call[call]
    gain = int(given.plan.unserved_by_call[call] - still_left + NO_ROOM)
    causes = list(_limits(topped_up, call)) if still_left else []
    if (gain > 0 or not still_left) and (added := given.added_for(call, topped_up.plan)):
        manning = _manning(given.plan.case, added, gain, finished=not still_left)
        causes.insert(0 if gain >= still_left else 1, manning)
    return tuple(causes) or (Cause(Hindrance.MANNING, _("The plan mans too few units for this ship.")),)


def _limits(obstacles: _Obstacles, call: int) -> Iterator[Cause]:
    """The limit that holds the ship back for the most hours comes first."""
    plan = obstacles.plan
    if has_no_time(plan.case, call):
        yield Cause(*no_time(plan.case, call))
        return
    found: dict[tuple[Binding, Limit | None], list[Obstacle]] = defaultdict(list)
    for obstacle in obstacles.of(call):
        found[obstacle.binding, obstacle.limit].append(obstacle)

    def rank(alike: list[Obstacle]) -> tuple[float, int]:
        moves = sum(stretch.moves for stretch in {each.stretch for each in alike})
        return -round(moves, 4), alike[0].precedence

    for alike in sorted(found.values(), key=rank):
        yield cause_of(plan, alike)
    yield from _margins(plan, call)


def _manning(case: Case, added: list[tuple[int, Resource]], gain: int, *, finished: bool) -> Cause:
    """`added` are the periods and places where more units would move `gain` more containers."""
    places = defaultdict(list)
    for resource in dict.fromkeys(resource for _period, resource in added):
        places[fleet(case.terminal, resource.equipment)].append(resource.place)
    what = "; ".join(f"{kind} ({', '.join(names)})" if any(names) else kind for kind, names in places.items())
    periods = tuple(sorted({period for period, _resource in added}))
    if finished:
        lead = _("The plan mans too few: units that are free would finish this ship.")
    else:
        lead = ngettext(
            "The plan mans too few: units that are free would move {count:,} more container.",
            "The plan mans too few: units that are free would move {count:,} more containers.",
            gain,
        ).format(count=gain)
    where = _("Add {what} in {shifts}.").format(what=what, shifts=shifts(case, periods))
    return Cause(Hindrance.MANNING, f"{lead} {where}", periods)


def _margins(plan: Plan, call: int) -> Iterator[Cause]:
    """Named when the time that they take would have been enough, at the ship's own pace."""
    terminal = plan.case.terminal
    instance = instance_of(plan.case)
    minutes = terminal.start_margin_minutes + terminal.finish_margin_minutes
    left = plan.unserved_by_call[call]
    per_minute = (instance.demand[call].sum() - left) / (60 * sum(instance.working_hours(call).values()))
    if terminal.time_model == TimeModel.CLOCK and minutes and per_minute * minutes + NO_ROOM >= left:
        text = _("Mooring and lashing margins take {minutes:g} minutes of its stay.")
        yield Cause(Hindrance.MARGIN, text.format(minutes=minutes))
