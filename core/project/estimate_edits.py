"""The edits that fill in missing counts."""

from dataclasses import replace

from quayplan.core.assumptions.estimates import estimate_counts, without_estimate
from quayplan.core.project.project import Project


def estimate_missing_counts(project: Project, moves_per_hour: float | None = None) -> Project:
    """Gives every call without counts an estimate, marked as one. Calls that were deleted still teach."""
    schedule = project.schedule
    return replace(project, schedule=estimate_counts(schedule, schedule.removed, moves_per_hour))


def estimate_again(project: Project, moves_per_hour: float) -> Project:
    """Makes the estimates anew at another pace. Real counts stay."""
    calls = tuple(map(without_estimate, project.schedule.calls))
    return estimate_missing_counts(
        replace(project, schedule=replace(project.schedule, calls=calls)), moves_per_hour
    )
