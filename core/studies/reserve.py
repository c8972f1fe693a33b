"""Planning with a reserve: crews for rates somewhat below the terminal's own."""

from dataclasses import replace

from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import Slack
from quayplan.core.solvers.evaluate import evaluate
from quayplan.core.solvers.options import OnProgress, ShouldStop, SolveOptions
from quayplan.core.solvers.solve import solve
from quayplan.core.studies import variants

RESERVES = (0.0, 5.0, 10.0, 15.0, 20.0)


def with_reserve(project: Project, percent: float) -> Project:
    """Set the reserve that every later plan keeps."""
    return replace(project, studies=replace(project.studies, reserve=percent))


def reserve_label(percent: float) -> str:
    """A reserve as a choice among others."""
    return _("{percent:g} % reserve").format(percent=percent) if percent else _("No reserve")


def reserve_help() -> str:
    """What a reserve is, in words for the planner."""
    return _(
        "Mans every shift as if the equipment were this much slower. That costs more, and fewer ships are "
        "held when things go wrong. No ship goes short for the sake of a reserve."
    )


def reserve_note(project: Project, plan: Plan) -> str:
    """A sentence on the reserve; empty if there is none."""
    reserve = project.studies.reserve
    return _("The reserve is set to {percent:g} %.").format(percent=reserve) if reserve else ""


def solve_with_reserve(
    case: Case,
    reserve: float,
    options: SolveOptions | None = None,
    *,
    start: Plan | None = None,
    on_progress: OnProgress | None = None,
    should_stop: ShouldStop | None = None,
) -> Plan:
    """As `solve`, with this reserve in percent, unless that would leave a ship short."""
    counts = start.allocation if start else None
    plain = solve(case, options, start=counts, on_progress=on_progress, should_stop=should_stop)
    if not reserve:
        return plain
    harder = variants.with_slack(case, Slack(slower_percent=reserve, later_hours=0))
    made = solve(harder, options, start=plain.allocation, should_stop=should_stop)
    plan = evaluate(case, made.allocation, replace(plain.origin, proven=False), made.handovers)
    return plain if plan.unserved > plain.unserved or plan.bent > plain.bent else plan
