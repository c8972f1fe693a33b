"""Edits of the working rules and of hand-overs."""

from dataclasses import replace
from typing import Any

from quayplan.core.model.working_rules import USUAL_RULES, WorkingRules
from quayplan.core.project.project import Project
from quayplan.core.project.terminal_edits import change_terminal


def with_usual_rules(project: Project) -> Project:
    """Switch both working rules on, with the figures that a starter terminal has. Nothing else changes."""
    return change_terminal(project, working_rules=USUAL_RULES)


def change_rules(project: Project, **changes: Any) -> Project:
    """Set fields of the working rules. `None` switches a rule off."""
    rules = project.terminal.working_rules or WorkingRules(wait_minutes=USUAL_RULES.wait_minutes)
    return change_terminal(project, working_rules=replace(rules, **changes))
