"""Solver runs as tables and figures: their list, one run's curve, and two runs' counts side by side."""

import math

import numpy as np

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.plan import Ending
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project import Project
from quayplan.core.project.solver_runs import MOST_RUNS, SolverRun
from quayplan.core.solvers.options import GENETIC_SOLVERS, solver_name
from quayplan.core.studies.runs import allocation_of, are_current, run_of_held_plan, run_title
from quayplan.core.studies.table import Figure, Heading, Row, StudyTable, money_heading


def runs_table(project: Project) -> StudyTable:
    """A row for each of the project's runs, in their order. That of the held plan stands out."""
    held = run_of_held_plan(project)
    bends = any(run.bent for run in project.runs)
    models = len({run.is_by_ship for run in project.runs}) > 1
    unserved = Heading(_("Unserved"), 0)
    headings = (
        Heading(_("Run")),
        *[Heading(_("Model"))] * models,
        Heading(_("Started from")),
        money_heading(_("Shift cost"), project.terminal.currency),
        unserved,
        *[Heading(_("Against the rules"), 0)] * bends,
        money_heading(_("Bound")),
        Heading(_("Gap (%)"), 2),
        Heading(_("Time (s)"), 1),
        Heading(_("Why it ended")),
        Heading(_("Settings")),
    )
    rows = []
    for run in project.runs:
        entries = (
            _("{run} (held)").format(run=run_title(run)) if run is held else run_title(run),
            *[model_name(run)] * models,
            _start(run),
            run.shift_cost,
            math.ceil(round(run.unserved, 3)),
            *[run.bent] * bends,
            run.origin.lower_bound,
            gap_percent(project, run),
            run.origin.seconds,
            _ending(run),
            _settings(run),
        )
        marked = (headings.index(unserved),) if run.unserved else ()
        rows.append(Row(entries, "strong" if run is held else "", marked))
    note = _(
        "The gap is to the best bound of any run in the same model. The project keeps up to {count} runs on "
        "the same inputs, each with its plan."
    )
    return StudyTable(_("Solver runs"), headings, tuple(rows), notes=(note.format(count=MOST_RUNS),))


def out_of_date_warning(project: Project) -> str:
    """A sentence if the listed runs are of other inputs than the project has now, and else nothing."""
    if not project.runs or are_current(project):
        return ""
    return _("Out of date: the inputs have changed since these runs. The next run starts a new list.")


def model_name(run: SolverRun) -> str:
    """The model that the run planned in."""
    return _("by ship") if run.is_by_ship else _("by berth")


def gap_percent(project: Project, run: SolverRun) -> float | None:
    """How far the run's cost is over the best bound in its model. Bounds speak only of plans with no flaw."""
    alike = (other for other in project.runs if other.is_by_ship == run.is_by_ship)
    bound = max((other.origin.lower_bound or 0.0 for other in alike), default=0.0)
    if run.unserved or run.bent or bound <= 0:
        return None
    return max(0.0, 100 * (run.shift_cost / bound - 1))


def _start(run: SolverRun) -> str:
    if run.start_cost is None:
        return _("Afresh")
    message = _("{cost}, {solver}")
    return message.format(cost=text.money(run.start_cost), solver=solver_name(run.origin.started_from or ""))


def _ending(run: SolverRun) -> str:
    origin = run.origin
    if origin.proven:
        return _("Proven optimal")
    if origin.ending == Ending.STOPPED:
        return _("Stopped")
    if origin.ending == Ending.TIME_LIMIT:
        return _("Time limit")
    return _("No more gain") if run.settings.generations is None else _("Last generation")


def _settings(run: SolverRun) -> str:
    settings = run.settings
    said = []
    if run.origin.solver in GENETIC_SOLVERS:
        message = _(
            "seed {seed}, population {population}, generations {generations:,}, "
            "crossover {crossover:g} %, mutation {mutation:g} %"
        )
        said.append(
            message.format(
                seed=run.options.seed,
                population=settings.population,
                generations=run.origin.generations or 0,
                crossover=100 * (settings.crossover_rate or 0),
                mutation=100 * (settings.mutation_rate or 0),
            )
        )
    if settings.time_limit:
        said.append(_("time limit {seconds:g} s").format(seconds=settings.time_limit))
    if run.origin.reserve:
        said.append(_("reserve {percent:g} %").format(percent=run.origin.reserve))
    return ", ".join(said)


def measure_name(solver: str) -> str:
    """What a solver's curve shows."""
    return _("Fitness: shift cost and penalty") if solver == "ga-classic" else _("Shift cost")


def curve_figure(run: SolverRun) -> Figure:
    """The run's curve: by generation for the study's GA, as its authors count, and else by time."""
    headings = (
        Heading(_("Time (s)"), 2),
        Heading(_("Generation"), 0),
        money_heading(_("Best")),
        money_heading(_("Mean")),
        money_heading(_("Bound")),
        Heading(_("Note")),
    )
    flawed = _("Short or bent")
    rows = tuple(
        Row((p.seconds, p.generation, p.best, p.mean, p.bound, flawed if p.flawed else "")) for p in run.curve
    )
    table = StudyTable(_("Convergence"), headings, rows)
    is_the_studys = run.origin.solver == "ga-classic"
    log = is_the_studys and all(point.best > 0 for point in run.curve)
    return Figure(
        run_title(run), table, int(is_the_studys), (2, 3, 4), measure_name(run.origin.solver), log=log
    )


def counts_table(project: Project, first: SolverRun, second: SolverRun) -> StudyTable:
    """A row for each shift. Each cell has both runs' counts, and is marked where they differ.

    Raises `InputError` if a run is not of the project's inputs.
    """
    terminal = project.terminal
    allocations = [allocation_of(project, run) for run in (first, second)]
    counts = np.stack([np.hstack((terminal.layout.by_kind(each), each)) for each in allocations], axis=2)
    totals = [_("{fleet}, all").format(fleet=terminal.label(kind)) for kind in Equipment]
    places = [f"{terminal.label(resource.equipment)} {resource.place}" for resource in terminal.resources]
    headings = (Heading(_("Shift")), *(Heading(title, 0) for title in (*totals, *places)))
    rows = tuple(
        Row(
            (period.label, *(f"{one} | {other}" for one, other in pairs)),
            marked=tuple(column for column, (one, other) in enumerate(pairs, 1) if one != other),
        )
        for period, pairs in zip(project.case.periods, counts.tolist(), strict=True)
    )
    note = _("Each cell reads {first} | {second}. Counts that differ: {different:,} of {count:,}.").format(
        first=run_title(first),
        second=run_title(second),
        different=np.count_nonzero(allocations[0] != allocations[1]),
        count=allocations[0].size,
    )
    return StudyTable(_("Counts side by side"), headings, rows, notes=(note,))
