"""A planned project whose re-plans can be worked out on paper."""

from dataclasses import replace

from builders import make_call, make_terminal
from quayplan.core.model.schedule import Schedule
from quayplan.core.project.project import Project
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb

HERON = make_call(0, 24, 240, voyage="H1")  # one unit of each kind, for two shifts
EGRET = make_call(24, 48, 480, vessel="Egret", berth="B", voyage="E1")  # then two of each


def planned(*calls, terminal=None, **more):
    project = Project(terminal or make_terminal(), Schedule(calls or (HERON, EGRET)), **more)
    return replace(project, plan=rule_of_thumb(project.case))


def with_calls(project, *calls):
    return replace(project, schedule=Schedule(calls))
