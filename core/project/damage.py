"""What a project file may hold although each field is valid, but only damage can have put there."""

from collections import Counter
from collections.abc import Iterator

from quayplan.core.check import Rule, check
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Lineup
from quayplan.core.model.terminal import Terminal
from quayplan.core.model.validation import require_range
from quayplan.core.project.solver_runs import SolverRun
from quayplan.core.project.study_records import MAX_RESERVE, Studies
from quayplan.core.tolerances import SOLVER_NOISE

# Counts typed by hand may break a limit, and are saved so. Nothing but damage breaks these rules.
_NEVER_BROKEN = {Rule.FORM, Rule.HANDOVER, Rule.DEMAND, Rule.STAY, Rule.CAPACITY, Rule.FIGURES}


def require_sound_plan(plan: Plan) -> None:
    """Raises `InputError` with the first fault."""
    plan.case.require_plannable()
    require_sound_case(plan.case)
    _require_not_negative("origin", plan.origin, "seed", "seconds", "generations", "least_unserved")
    require_range("origin.reserve", plan.origin.reserve, 0, MAX_RESERVE)
    require_range("allocation", int(plan.allocation.max(initial=0)), 0, MAX_UNITS)
    is_by_berth = plan.spans is None  # then a ship's cranes cannot be typed, so it keeps its limit
    for violation in check(plan):
        if violation.rule in _NEVER_BROKEN or (is_by_berth and violation.rule == Rule.VESSEL):
            raise InputError(violation.message)
    _require_sound_lineups("told", plan.told, plan.case.terminal)


def require_sound_case(case: Case) -> None:
    """Raises `InputError` for a fault in what a re-plan remembers of the old plan's cranes."""
    if case.replan is None:
        return
    for number, handover in enumerate(case.replan.old_handovers):
        for berth in (handover.from_berth, handover.to_berth):
            if berth not in case.terminal.berth_names:
                reason = _("The terminal has no berth “{name}”.").format(name=berth)
                raise _damaged(f"replan.old_handovers[{number}]", reason)
    _require_sound_lineups("replan.old_lineups", case.replan.old_lineups, None)


def require_sound_studies(studies: Studies) -> None:
    """Raises `InputError` for a result that is negative, although it is a time, a cost or a count."""
    delays = ("mean_delay_hours", "bad_delay_hours", "mean_wait_hours")
    for number, risk in enumerate(studies.risks):
        _require_not_negative(f"studies.risks[{number}]", risk, *delays)
        for call_number, call in enumerate(risk.calls):
            where = f"studies.risks[{number}].calls[{call_number}]"
            _require_not_negative(where, call, "typical_delay_hours", "bad_delay_hours")
    for name, study in (("capacity", studies.capacity), ("experiment", studies.experiment)):
        for number, point in enumerate(study.points if study else ()):
            for trial_number, trial in enumerate(point.trials):
                where = f"studies.{name}.points[{number}].trials[{trial_number}]"
                _require_not_negative(where, trial, "shift_cost", "move_cost", "unserved", "seconds", "bent")


def require_sound_runs(runs: tuple[SolverRun, ...]) -> None:
    """Raises `InputError` for a negative figure. A run's plan is checked when it is made again."""
    for number, run in enumerate(runs):
        _require_not_negative(f"runs[{number}]", run, "shift_cost", "unserved", "bent", "start_cost")
        _require_not_negative(f"runs[{number}].origin", run.origin, "seconds", "generations", "reserve")
    if len({run.number for run in runs}) < len(runs):
        raise _damaged("runs", _("Two runs have the same number."))


def _require_not_negative(where: str, record: object, *fields: str) -> None:
    for field in fields:
        value = getattr(record, field)
        if value is not None and value < -SOLVER_NOISE:
            raise _damaged(
                f"{where}.{field}", _("It cannot be negative, but is {value:g}.").format(value=value)
            )


def _require_sound_lineups(field: str, lineups: tuple[Lineup, ...], terminal: Terminal | None) -> None:
    """Lineups with no `terminal` may be of berths and cranes that have changed since."""
    for number, lineup in enumerate(lineups):
        for reason in _faults(lineup, lineups[number - 1] if number else None, terminal):
            raise _damaged(f"{field}[{number}]", reason)


def _faults(lineup: Lineup, previous: Lineup | None, terminal: Terminal | None) -> Iterator[str]:
    names = [name for at_berth in lineup.berths for name in at_berth]
    if previous and lineup.time <= previous.time:
        yield _("Its time is not after that of the one before.")
    for name in (name for name, times in Counter(names).items() if times > 1):
        yield _("It names crane {name} twice.").format(name=name)
    if terminal is None:
        return
    if len(lineup.berths) != len(terminal.berths):
        yield _("It needs one list of cranes for each berth.")
    for name in (name for name in names if name not in terminal.crane_names):
        yield _("The terminal has no quay crane “{name}”.").format(name=name)
    if names != sorted(names, key=terminal.crane_names.index):
        yield _("The cranes are not in their order along the rail.")


def _damaged(field: str, reason: str) -> InputError:
    return InputError(_("{field} is damaged. {reason}").format(field=field, reason=reason))
