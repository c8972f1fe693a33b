"""Each solver's own options. They are kept apart, since a population that suits one ruins another."""

from dataclasses import replace

from quayplan.core.project.project import Project
from quayplan.core.solvers.options import SolveOptions


def options_of(project: Project, solver: str) -> SolveOptions:
    """As they were last set for this solver, or else its defaults."""
    known = (project.options, *project.other_options)
    return next((options for options in known if options.solver == solver), SolveOptions(solver=solver))


def with_options(project: Project, options: SolveOptions) -> Project:
    """Set one solver's options. Which solver Plan uses stays as it is."""
    if options.solver == project.options.solver:
        return replace(project, options=options)
    others = [other for other in project.other_options if other.solver != options.solver]
    if options != SolveOptions(solver=options.solver):
        others.append(options)
    return replace(project, other_options=tuple(sorted(others, key=lambda other: other.solver)))


def planning_with(project: Project, solver: str) -> Project:
    """Make Plan use this solver. The one that it used keeps its options."""
    others = tuple(other for other in project.other_options if other.solver != solver)
    changed = replace(project, options=options_of(project, solver), other_options=others)
    return with_options(changed, project.options)
