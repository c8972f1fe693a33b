"""The values that a solver really uses, where the user's options leave them open."""

from dataclasses import asdict, dataclass

from quayplan.core.model.case import Case
from quayplan.core.solvers.options import EXACT_SECONDS, GENETIC_SOLVERS, SolveOptions, is_by_ship


@dataclass(frozen=True, kw_only=True)
class Settings:
    """One run's settings. `None` marks what the solver has no use for, or a limit that it does not have."""

    time_limit: float | None = None  # seconds
    population: int | None = None
    generations: int | None = None
    crossover_rate: float | None = None  # 0 to 1
    mutation_rate: float | None = None  # 0 to 1
    # With no set number of generations, the run ends when this many together gain no more than `least_gain`.
    patience: int | None = None
    least_gain: float | None = None  # as a share of the cost


def settings_of(case: Case, options: SolveOptions) -> Settings:
    """What a run on this case would use, as each solver itself reads the options.

    Raises `InputError` if the case can have no plan.
    """
    # The solvers load HiGHS, and the window starts without it.
    from quayplan.core.solvers.by_berth.classic import search as study
    from quayplan.core.solvers.by_berth.ga import tuning as by_berth
    from quayplan.core.solvers.by_berth.run import Run
    from quayplan.core.solvers.by_ship.ga import search as by_ship

    if options.solver not in GENETIC_SOLVERS:
        return Settings(time_limit=options.time_limit or EXACT_SECONDS[options.effort])
    if options.solver == "ga-classic":
        return Settings(time_limit=options.time_limit, **asdict(study.Parameters.of(options)))
    tuning: by_ship.Tuning | by_berth.Tuning
    if is_by_ship(case, options):
        tuning = by_ship.Tuning.of(options)
        mutation_rate = 1 - tuning.crossover_rate
    else:
        variables = len(case.periods) * len(case.terminal.resources)  # at least
        if variables < by_berth.SMALL:  # only then does their number matter, and only then is it cheap
            variables = Run.of(case, options).model.variables.size
        tuning = by_berth.Tuning.of(options, variables)
        mutation_rate = tuning.mutation_rate
    ends_by_itself = options.generations is None
    return Settings(
        time_limit=options.time_limit,
        population=tuning.population,
        generations=options.generations,
        crossover_rate=round(1 - mutation_rate, 6),
        mutation_rate=round(mutation_rate, 6),
        patience=tuning.patience if ends_by_itself else None,
        least_gain=tuning.least_gain if ends_by_itself else None,
    )
