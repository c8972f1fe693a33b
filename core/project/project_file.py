"""The project file: one versioned JSON file. docs/project-file.md describes it."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.errors import InputError
from quayplan.core.files.atomic import write_atomically
from quayplan.core.files.json_file import json_bytes, load_json
from quayplan.core.files.on_disk import SeenFile
from quayplan.core.files.records import decode, encode
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.project.damage import (
    require_sound_case,
    require_sound_plan,
    require_sound_runs,
    require_sound_studies,
)
from quayplan.core.project.format_2 import with_format_2_bends
from quayplan.core.project.project import Project

SUFFIX = ".quayplan"
FORMAT = 3

# Every plan carries the inputs that it was made from. Those equal to the project's own are stored once.
_SHARED_INPUTS = ("terminal", "schedule")


def is_project(path: str | Path) -> bool:
    """Whether the name is that of a project file. The content is not looked at."""
    return Path(path).suffix.lower() == SUFFIX


def save_project(project: Project, path: str | Path, seen: SeenFile | None = None) -> SeenFile:
    """Raises `WriteError`, and then any older file is whole. See `write_atomically` for `seen`."""
    kept = tuple(_as_told(plan) if plan.told else plan for plan in project.kept)
    data = encode(replace(project, plan=project.plan and _as_told(project.plan), kept=kept))
    for case in _stored_cases(data):
        for name in _SHARED_INPUTS:
            if case[name] == data[name]:
                del case[name]
    return write_atomically(Path(path), json_bytes({"format": FORMAT, **data}), seen)


def load_project(path: str | Path) -> Project:
    """Raises `InputError` for a file that is missing, damaged or from a newer version."""
    return load_json(Path(path), FORMAT, _build)


def _as_told(plan: Plan) -> Plan:
    """With the cranes' names that are shown, so that they are the same wherever the file is opened."""
    return replace(plan, told=lineups_of(plan))


def _build(version: int, data: dict[str, Any]) -> Project:
    if "terminal" not in data:
        raise InputError(_("This is not a Quayplan project."))
    data.pop("typed", None)  # format 2 marks some of its pins so, which are pins like any other
    for case in _stored_cases(data):
        case.update({name: data[name] for name in _SHARED_INPUTS if name in data and name not in case})
    project = decode(Project, data)
    require_sound_case(project.case)
    require_sound_studies(project.studies)
    require_sound_runs(project.runs)

    def opened(plan: Plan) -> Plan:
        plan = _sound(plan)
        return with_format_2_bends(plan) if version < 3 else plan

    return replace(project, plan=project.plan and opened(project.plan), kept=tuple(map(opened, project.kept)))


def _stored_cases(data: dict[str, Any]) -> Iterator[dict[str, Any]]:
    kept = data.get("kept")
    for plan in (data.get("plan"), *(kept if isinstance(kept, list) else ())):
        if isinstance(plan, dict) and isinstance(plan.get("case"), dict):
            yield plan["case"]


def _sound(plan: Plan) -> Plan:
    """The plan, checked. If its slots are not those that the solvers cut, its moves are worked out again."""
    # HiGHS is slow to load, and the window starts without it.
    from quayplan.core.solvers.by_berth.evaluate import evaluate
    from quayplan.core.solvers.by_berth.problem.build import slots_of

    try:
        require_sound_plan(plan)
        slots = slots_of(plan.case, plan.handovers) if plan.spans is None else plan.slots
    except InputError as error:
        raise InputError(_("A plan in the file is damaged. {reason}").format(reason=error)) from None
    if plan.slots == slots:
        return plan
    return replace(
        evaluate(plan.case, plan.allocation, plan.origin, plan.handovers), name=plan.name, told=plan.told
    )
