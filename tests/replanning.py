"""A planned project whose re-plans can be worked out on paper."""

from dataclasses import replace

from builders import make_call, make_terminal
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.schedule import Schedule
from quayplan.core.project.project import Project
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.solvers.solve import solve

HERON = make_call(0, 24, 240, voyage="H1")  # one unit of each kind, for two shifts
EGRET = make_call(24, 48, 480, vessel="Egret", berth="B", voyage="E1")  # then two of each


def planned(*calls, terminal=None, **more):
    project = Project(terminal or make_terminal(), Schedule(calls or (HERON, EGRET)), **more)
    return replace(project, plan=rule_of_thumb(project.case))


def with_calls(project, *calls):
    return replace(project, schedule=Schedule(calls))


def with_handovers():
    """One crane serves four ships in two shifts: in each, it is handed over from A to B at half time."""
    cranes = tuple(QuayCrane(f"QC{number}") for number in range(1, 5))
    terminal = make_terminal(quay_cranes=cranes, handover_minutes=60)
    stays = (("Heron", "A", 0, 6), ("Tern", "B", 6, 12), ("Egret", "A", 12, 18), ("Stork", "B", 18, 24))
    calls = (make_call(a, b, 50, vessel=name, voyage=name, berth=berth) for name, berth, a, b in stays)
    return solved(Project(terminal, Schedule(tuple(calls)), options=SolveOptions(solver="exact")))


def solved(project):
    return replace(project, plan=solve(project.case, project.options))
