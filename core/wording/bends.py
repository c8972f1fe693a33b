"""Bends of the working rules in a planner's words, for the window, the chart and the workbook."""

from collections import defaultdict
from datetime import datetime
from itertools import pairwise

from quayplan.core import text
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.bends import NEGLIGIBLE_BEND, Bend, BentRule
from quayplan.core.model.derived import derived
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.plan import Plan
from quayplan.core.wording.lateness import duration
from quayplan.core.wording.verdict import containers, some_of


def shown_bends(plan: Plan) -> tuple[Bend, ...]:
    """Those that round to a container or more, in order of time; failing any, the largest."""
    shown = [bend for bend in plan.bends if bend.containers >= NEGLIGIBLE_BEND]
    shown = shown or sorted(plan.bends, key=lambda bend: bend.containers)[-1:]
    return tuple(sorted(shown, key=lambda bend: (bend.period, bend.call)))


def breaches(plan: Plan) -> tuple[Bend, ...]:
    """The largest of `shown_bends` for each ship and rule, in order of time: one for each line of a list.

    A plan by berth gives its `shown_bends`, since each of those has a reason of its own.
    """
    if plan.spans is None:
        return shown_bends(plan)
    largest = {(bend.call, bend.rule): bend for bend in sorted(shown_bends(plan), key=lambda b: b.containers)}
    return tuple(sorted(largest.values(), key=lambda bend: (bend.period, bend.call)))


def breach_containers(plan: Plan, bend: Bend) -> float:
    """The containers at stake in one of `breaches`, over all its shifts."""
    bends = [bend] if plan.spans is None else _by_breach(plan)[bend.call, bend.rule]
    return sum(each.containers for each in bends)


@derived
def _by_breach(plan: Plan) -> dict[tuple[int, BentRule], list[Bend]]:
    found = defaultdict(list)
    for bend in plan.bends:
        found[bend.call, bend.rule].append(bend)
    return found


def bent_calls(plan: Plan) -> list[int]:
    """The calls of `shown_bends`, each once."""
    return list(dict.fromkeys(bend.call for bend in shown_bends(plan)))


def bends_summary(plan: Plan) -> str:
    """One sentence that names the ships for which a rule is bent; empty when there are none."""
    ships = [plan.case.calls[call].label for call in bent_calls(plan)]
    sentence = ngettext(
        "A working rule is bent for {ships}.",
        "Working rules are bent for {count:,} ships: {ships}.",
        len(ships),
    )
    return sentence.format(count=len(ships), ships=some_of(ships)) if ships else ""


def bend_sentence(plan: Plan, bend: Bend) -> str:
    """The ship, the shift unless the reason has its own times, and the reason."""
    ship = plan.case.calls[bend.call].label
    if bend.rule in (BentRule.WAITS, BentRule.STANDS, BentRule.DIPS):
        return f"{ship}: {bend_reason(plan, bend)}"
    return f"{ship}, {plan.periods[bend.period].label}: {bend_reason(plan, bend)}"


def bend_reason(plan: Plan, bend: Bend) -> str:
    """What happens to the ship that the rule would not have, as a sentence.

    For a wait, a stand or a dip it tells of the whole breach, and so is the same in each of its shifts.
    """
    reasons = {
        BentRule.WAITS: _wait,
        BentRule.STANDS: _stand,
        BentRule.DIPS: _dip,
        BentRule.DISCHARGE_LEADS: _load_ahead,
        BentRule.STEADY_WORK: _unsteady_work,
    }
    return reasons[bend.rule](plan, bend)


def _wait(plan: Plan, bend: Bend) -> str:
    steps = plan.profiles[bend.call]
    if not steps:
        return _("The ship never gets a crane.")
    opens, _closes = plan.case.working_window(plan.case.calls[bend.call])
    sentence = _("The ship waits {length} for its first crane, until {time}.")
    return sentence.format(length=duration(steps[0].time - opens), time=text.day_and_time(steps[0].time))


def _stand(plan: Plan, bend: Bend) -> str:
    periods = [plan.periods[each.period] for each in _by_breach(plan)[bend.call, bend.rule]]
    stops = [
        (start, end)
        for start, end in _times_with_no_crane(plan, bend.call)
        if any(period.start < end and start < period.end for period in periods)
    ]
    start, end = max(stops, key=lambda stop: stop[1] - stop[0])
    if len(stops) > 1:
        sentence = _("Work stops {count} times, the longest for {length} from {time}.")
    elif any(step.cranes and step.time == end for step in plan.profiles[bend.call]):
        sentence = _("Work stops for {length} from {time}.")
    else:
        sentence = _("Work stops at {time}, with containers left and {length} to go.")
    return sentence.format(count=len(stops), length=duration(end - start), time=text.day_and_time(start))


def _times_with_no_crane(plan: Plan, call: int) -> list[tuple[datetime, datetime]]:
    """Those after work on the ship has begun, and before it is finished."""
    opens, closes = plan.case.working_window(plan.case.calls[call])
    counts = {opens: 0} if plan.case.done[call].any() else {}
    counts |= {step.time: step.cranes for step in plan.profiles[call]}
    if plan.unserved_by_call[call]:
        counts[closes] = 0
    return [(start, end) for start, end in pairwise(counts) if not counts[start]]


def _dip(plan: Plan, bend: Bend) -> str:
    steps = plan.profiles[bend.call][:-1]
    first = plan.periods[min(each.period for each in _by_breach(plan)[bend.call, bend.rule])]
    rises = [later.time for earlier, later in pairwise(steps) if later.cranes > earlier.cranes]
    fell = next(
        (later.time for earlier, later in pairwise(steps) if later.cranes < earlier.cranes), first.end
    )
    back = next((time for time in rises if time > fell and time >= first.start), first.start)
    sentence = _("The ship loses cranes and gets some back at {time}: {counts}.")
    return sentence.format(time=text.day_and_time(back), counts=" → ".join(str(s.cranes) for s in steps))


def _load_ahead(_plan: Plan, bend: Bend) -> str:
    sentence = _("Loading runs ahead of discharge, by {containers} more than the rule allows.")
    return sentence.format(containers=containers(max(1, round(bend.containers))))


def _unsteady_work(plan: Plan, bend: Bend) -> str:
    amount = containers(max(1, round(bend.containers)))
    has_cranes = plan.case.roster.available[:, QUAY_CRANE]
    earlier = max((period for period in range(bend.period) if has_cranes[period]), default=0)
    worked = plan.work[bend.call].periods
    if earlier in worked:
        sentence = _("Work speeds up after {shift}, by {containers} more than the rule allows.")
    elif any(t < earlier for t in worked):
        sentence = _("Work resumes after the ship has stood idle in {shift}.")
    else:
        sentence = _("Work starts late: the ship waits alongside through {shift}.")
    return sentence.format(shift=plan.periods[earlier].label, containers=amount)
