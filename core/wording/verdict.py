"""What a plan amounts to, in sentences shared by the window, the workbook and the command line."""

import math
from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Literal

from quayplan.core.i18n import _, ngettext
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Ending, Plan
from quayplan.core.model.terminal import Terminal, TimeModel
from quayplan.core.wording.lateness import (
    duration,
    is_slightly_late,
    late_minutes,
    lateness,
    needs_action,
    rough_time,
)

_NAMED = 3  # ships that a sentence names
_ROOM_FOR_NAMES = 60  # letters, so that the outcome and its reservations take a line each
_NEAR_THE_BOUND = 0.05  # a gap that leaves no room for a much better plan
_FAR_FROM_THE_BOUND = 0.25  # a gap that an exact search closes early on


def headline(plan: Plan) -> str:
    """The outcome with its reservations, which must not be left out wherever the outcome is given.

    Each of the two fits a line.
    """
    return " ".join(filter(None, [outcome(plan), reservations_in_brief(plan.case)]))


def tone(plan: Plan) -> Literal["good", "warning", "bad"]:
    """Green, amber or red. Ships that are late within the terminal's tolerance are amber."""
    if needs_action(plan):
        return "bad"
    return "good" if is_all_clear(plan) else "warning"


def is_all_clear(plan: Plan) -> bool:
    """Whether the headline is good news with no reservation, and so may be green."""
    return not plan.unserved and not reservations(plan.case)


def outcome(plan: Plan) -> str:
    """One plain sentence: how many ships leave on time, or which are short and by how much."""
    if plan.short_calls:
        return shortfall(plan, plan.short_calls)
    calls, delayed = plan.case.calls, delays(plan.case)
    on_time = [call for p, call in enumerate(calls) if not call.uncounted and p not in delayed]
    if all(call.uncounted for call in calls):
        return _("There is no work to plan yet.")
    if not on_time:
        return _("All work is done, but not by the scheduled departure.")
    if any(call.counts_estimated for call in on_time):
        sentence = ngettext(
            "{count:,} of {total:,} ships leaves on time, if the estimates hold.",
            "{count:,} of {total:,} ships leave on time, if the estimates hold.",
            len(on_time),
        )
        if len(calls) == 1:
            sentence = _("The ship leaves on time, if the estimate holds.")
    elif len(on_time) < len(calls):
        sentence = ngettext(
            "{count:,} of {total:,} ships leaves on time.",
            "{count:,} of {total:,} ships leave on time.",
            len(on_time),
        )
    else:
        sentence = ngettext("The ship leaves on time.", "All {count} ships leave on time.", len(calls))
    return sentence.format(count=len(on_time), total=len(calls))


def outcome_in_brief(plan: Plan) -> str:
    """As `outcome`, but where several ships are short it leaves their names to a list beside it."""
    short = plan.short_calls
    if len(short) < 2:
        return outcome(plan)
    return _("{count} ships are up to {time} late, short by {containers} in all.").format(
        count=len(short),
        time=rough_time(max(late_minutes(plan, call) for call in short)),
        containers=containers(sum(short.values())),
    )


def reservations(case: Case) -> list[str]:
    """Ships that are delayed, that have no counts, or whose counts or berths are guesses: a sentence each."""
    found = []
    if delayed := sorted(delays(case).items(), key=lambda item: -item[1]):
        ships = _on_a_line([(case.calls[p].label, duration(delay)) for p, delay in delayed])
        sentence = ngettext(
            "{count:,} ship leaves later than scheduled: {ships}.",
            "{count:,} ships leave later than scheduled: {ships}.",
            len(delayed),
        )
        found.append(sentence.format(count=len(delayed), ships=ships))
    if missing := missing_counts(case):
        found.append(missing)
    if count := sum(call.counts_estimated for call in case.calls):
        sentence = ngettext(
            "The counts of {count:,} ship are estimates.",
            "The counts of {count:,} ships are estimates.",
            count,
        )
        found.append(sentence.format(count=count))
    if count := sum(call.berth_assumed for call in case.calls):
        sentence = ngettext(
            "The berth of {count:,} ship is assumed.", "The berths of {count:,} ships are assumed.", count
        )
        found.append(sentence.format(count=count))
    return found


def reservations_in_brief(case: Case) -> str:
    """All of `reservations` on one line; empty when there are none."""
    sentences = reservations(case)
    if len(sentences) < 2:
        return "".join(sentences)
    counts = {
        _("{count:,} put off"): len(delays(case)),
        _("{count:,} with no counts or crews"): sum(call.uncounted for call in case.calls),
        _("{count:,} with estimated counts"): sum(call.counts_estimated for call in case.calls),
        _("{count:,} at an assumed berth"): sum(call.berth_assumed for call in case.calls),
    }
    kinds = ", ".join(kind.format(count=count) for kind, count in counts.items() if count)
    return _("Ships to check: {kinds}.").format(kinds=kinds)


def missing_counts(case: Case) -> str:
    """The reservation about ships that have no counts; empty when all have."""
    count = sum(call.uncounted for call in case.calls)
    sentence = ngettext(
        "{count:,} ship has no counts yet and gets no crews.",
        "{count:,} ships have no counts yet and get no crews.",
        count,
    )
    return sentence.format(count=count) if count else ""


def delays(case: Case) -> dict[int, timedelta]:
    """By how much an edit or a remedy has put off the imported departure, for each call where one has."""
    return {
        p: call.departure - call.slip - call.original.departure
        for p, call in enumerate(case.calls)
        if call.original and call.departure - call.slip > call.original.departure
    }


def quality(plan: Plan) -> str:
    """What is proven about the plan, and whether its search had barely begun; empty when neither is so."""
    warning = _("The search had barely begun, so more time may find a much better plan.")
    sentences = [*_left_out(plan), warning if _had_barely_begun(plan) else "", _certainty(plan)]
    return " ".join(filter(None, sentences))


def _left_out(plan: Plan) -> list[str]:
    """What a plan by berth takes no heed of, at a terminal that plans by ship."""
    case = plan.case
    if not plan.is_of_the_study or not case.terminal.plans_by_ship:
        return []
    sentences = [_("Planned by berth, as in the study: without working rules or hand-overs.")]
    if case.ship_pins or case.crew_pins or case.handover_pins:
        sentences.append(_("Only pins on counts by berth and yard are kept."))
    return sentences


def _had_barely_begun(plan: Plan) -> bool:
    """Whether a search was cut short before its first generation, before its first bound, or far from it."""
    origin = plan.origin
    if origin.ending == Ending.FINISHED or origin.proven:
        return False
    if origin.generations is not None:
        return origin.generations == 0 and (plan.gap is None or plan.gap > _NEAR_THE_BOUND)
    if origin.solver not in ("exact", "exact-basic") or plan.unserved or plan.bent or plan.case.replan:
        return False  # a missing bound tells nothing here
    return plan.gap is None or plan.gap > _FAR_FROM_THE_BOUND


def _certainty(plan: Plan) -> str:
    """No bound stands beside a shortfall or a bend."""
    if plan.unserved and not plan.shortfall_is_proven:
        if plan.origin.solver in ("hand", "rule-of-thumb"):  # no search has failed
            return ""
        return _("The shortfall is not proven: a longer search may serve every ship.")
    claim = _proven(plan)
    case = plan.case
    if claim and plan.unserved and _left_out(plan):  # a plan by ship may leave more, or less
        claim += " " + _("That is proven only of plans by berth.")
    if claim and (case.cells(case.pins) or case.handover_pins or case.ship_pins or case.crew_pins):
        return claim + " " + _("That holds with the pins as they are.")
    return claim


def ignored_settings(terminal: Terminal) -> str:
    """Says that whole shifts ignore the working rules or the hand-overs that a terminal has; else empty."""
    if terminal.time_model != TimeModel.WHOLE_SHIFT:
        return ""
    rules = bool(terminal.working_rules and terminal.working_rules.any_on)
    handovers = terminal.handover_minutes is not None
    if rules and handovers:
        return _("Ships are planned in whole shifts, so the working rules and hand-overs are ignored.")
    if rules:
        return _("Ships are planned in whole shifts, so the working rules are ignored.")
    return _("Ships are planned in whole shifts, so hand-overs are ignored.") if handovers else ""


def some_of(ships: Sequence[str], most: int = _NAMED) -> str:
    """The first few names, and how many more there are."""
    named = ", ".join(ships[:most])
    if len(ships) > most:
        return _("{ships} and {count} more").format(ships=named, count=len(ships) - most)
    return named


def _on_a_line(ships: Sequence[tuple[str, str]]) -> str:
    """As many ships as the headline has room for, each with a figure in brackets."""
    entries = [f"{_cut(name)} ({figure})" for name, figure in ships]
    fitting = (count for count in range(_NAMED, 1, -1) if len(", ".join(entries[:count])) <= _ROOM_FOR_NAMES)
    return some_of(entries, next(fitting, 1))


def _cut(name: str) -> str:
    return name if len(name) <= _ROOM_FOR_NAMES else name[: _ROOM_FOR_NAMES - 1] + "…"


def containers(count: int) -> str:
    """A number of containers, with the word."""
    return ngettext("{count:,} container", "{count:,} containers", count).format(count=count)


def shortfall(plan: Plan, calls: Iterable[int]) -> str:
    """One sentence on some of the short ships. If all are within the tolerance, it says how late they are."""
    left_by_call = plan.short_calls
    short = sorted(((call, left_by_call[call]) for call in calls), key=lambda item: -item[1])
    total = containers(sum(left for _call, left in short))
    ships = _on_a_line([(plan.case.calls[call].label, f"{left:,}") for call, left in short])
    if not all(is_slightly_late(plan, call) for call, _left in short):
        sentence = ngettext(
            "{count} ship is short by {containers}: {ships}.",
            "{count} ships are short by {containers}: {ships}.",
            len(short),
        )
        return sentence.format(count=len(short), containers=total, ships=ships)
    if len(short) == 1:
        ((call, _left),) = short
        sentence = _("{ship} is {late}: it is short by {containers}.")
        return sentence.format(
            ship=_cut(plan.case.calls[call].label), late=lateness(plan, call), containers=total
        )
    longest = rough_time(max(late_minutes(plan, call) for call, _left in short))
    sentence = _("{count} ships are up to {time} late, short by {containers}: {ships}.")
    return sentence.format(count=len(short), time=longest, containers=total, ships=ships)


def _proven(plan: Plan) -> str:
    if plan.unserved:
        if plan.origin.proven:
            return _("No plan can move more containers.")
        least = max(1, math.floor(min(plan.origin.least_unserved or 0, plan.unserved) + 1e-6))
        sentence = _("The shortfall is proven: every plan leaves at least {containers}.")
        return sentence.format(containers=containers(least))
    if plan.bent:
        return _("No plan that serves every ship bends the rules less.") if plan.origin.proven else ""
    if plan.origin.proven:
        if plan.case.replan and plan.case.replan.change_cost:
            return _("Optimal: no plan costs less, counting the cost of changes.")
        return _("Optimal: no plan costs less.")
    if plan.gap is None:
        return ""
    percent = math.ceil(plan.gap * 1000 - 1e-9) / 10  # rounded up, so that "at most" holds
    return _("Shift cost is at most {percent:.1f} % above the best possible.").format(percent=percent)
