"""What the user may ask of a run, and what a run reports while it goes."""

from collections.abc import Callable
from dataclasses import dataclass

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover
from quayplan.core.model.validation import require_range

SOLVERS = ("ga", "ga-classic", "exact", "exact-basic")
GENETIC_SOLVERS = ("ga", "ga-classic")
EXACT_SOLVERS = ("exact", "exact-basic")
STUDY_SOLVERS = ("ga-classic", "exact-basic")  # as published, so nothing improves on what they find
EXACT_SECONDS = {"quick": 20.0, "normal": 60.0, "thorough": 600.0}  # with no limit: a proof can take for ever
EFFORTS = ("quick", "normal", "thorough")
SHORTEST_TIME_LIMIT = 0.001  # seconds
LONGEST_TIME_LIMIT = 10**7


@dataclass(frozen=True, kw_only=True)
class SolveOptions:
    """With no `time_limit` and no `generations`, a run ends by itself, sooner or later by its `effort`."""

    solver: str = "ga"
    seed: int = 0
    effort: str = "normal"
    time_limit: float | None = None  # seconds, set-up included
    generations: int | None = None  # the same seed and count give the same plan
    population: int | None = None  # None: the solver's own
    mutation_rate: float | None = None  # 0 to 1; None: the solver's own
    crossover_rate: float | None = None  # 0 to 1; None: the solver's own
    by_berth: bool = False  # on any terminal, as the study's solvers plan, so as to compare with them

    def __post_init__(self) -> None:
        for field, value, choices in (("solver", self.solver, SOLVERS), ("effort", self.effort, EFFORTS)):
            if value not in choices:
                expected = _("one of {choices}").format(choices=", ".join(choices))
                message = _("{field} must be {expected}, not {value}.")
                raise InputError(message.format(field=field, expected=expected, value=value))
        require_range(_("Seed"), self.seed, 0, 2**32 - 1)
        require_range(_("Time limit"), self.time_limit, SHORTEST_TIME_LIMIT, LONGEST_TIME_LIMIT)
        require_range(_("Generations"), self.generations, 0, 10**7)
        require_range(_("Population"), self.population, 2, 1000)
        require_range(_("Mutation rate"), self.mutation_rate, 0, 1)
        require_range(_("Crossover rate"), self.crossover_rate, 0, 1)

    @property
    def mutation_share(self) -> float | None:
        """The share of children that `ga` makes by mutation, if a rate is given. The rest are crossed.

        One rate therefore sets the other, and two that are both given are scaled to add up to 1.
        """
        if self.crossover_rate is None:
            return self.mutation_rate
        if not self.mutation_rate:
            return 1 - self.crossover_rate if self.mutation_rate is None else 0.0
        return self.mutation_rate / (self.mutation_rate + self.crossover_rate)


def is_by_ship(case: Case, options: SolveOptions) -> bool:
    """Whether a run gives a plan by ship. The study's own solvers plan by berth on every terminal."""
    return case.terminal.plans_by_ship and options.solver not in STUDY_SOLVERS and not options.by_berth


def effort_name(effort: str) -> str:
    """One of `EFFORTS`, in the user's language."""
    return {"quick": _("Quick"), "normal": _("Normal"), "thorough": _("Thorough")}[effort]


def solver_name(solver: str) -> str:
    """What the window, the workbook and the command line call a solver, or what stood in for one."""
    names = {
        "ga": _("Genetic algorithm"),
        "ga-classic": _("The study's GA"),
        "exact": _("Exact (MILP)"),
        "exact-basic": _("The study's MILP"),
        "rule-of-thumb": _("rule of thumb"),
        "remedy": _("remedy for a shortfall"),
        "hand": _("edited by hand"),
    }
    return names.get(solver, solver)


@dataclass(frozen=True, eq=False)
class Progress:
    """The state of a run, for whoever watches it."""

    seconds: float
    fraction: float  # of the run, estimated; it never falls
    allocation: Ints | None = None  # the best so far: the same object until a better one is found
    best_cost: float | None = None  # its shift cost
    unserved: float | None = None  # and what it leaves
    mean_cost: float | None = None  # of the population
    lower_bound: float | None = None
    generation: int | None = None
    handovers: tuple[Handover, ...] = ()  # that go with `allocation`
    bent: float = 0.0
    plan: Plan | None = None  # the best so far, where the solver has it whole, as it does by ship
    fitness: float | None = None  # the study's GA's best: cost, and a penalty for what is left
    mean_fitness: float | None = None


OnProgress = Callable[[Progress], None]
ShouldStop = Callable[[], bool]
