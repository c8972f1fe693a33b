"""The settings and results of studies that a project keeps. Field names are those of the project file."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from itertools import permutations

from quayplan.core.errors import InputError
from quayplan.core.i18n import Message, _
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.terminal import Equipment
from quayplan.core.model.validation import require_range
from quayplan.core.project.replay_records import Replay
from quayplan.core.solvers.options import EXACT_SOLVERS, GENETIC_SOLVERS, SOLVERS, SolveOptions
from quayplan.core.solvers.rank import Rank

MAX_RUNS = 10_000
MAX_POINTS = 100
MAX_RESERVE = 50


@dataclass(frozen=True, kw_only=True)
class Slack:
    """A harder week to make safer plans for, besides those with a reserve. The command line asks for it."""

    slower_percent: float = 0.0
    later_hours: float = 0.0

    def __post_init__(self) -> None:
        require_range(_("Cranes slower by"), self.slower_percent, 0, 50)
        require_range(_("Ships later by"), self.later_hours, 0, 48)


@dataclass(frozen=True, kw_only=True)
class StressSettings:
    """What goes wrong in a random week. The defaults are a format 1 file's; a project starts with `USUAL`."""

    late_percent: float = 30.0  # of ships
    late_hours: float = 2.0  # the mean, for a ship that is late
    rate_percent: float = 8.0  # the standard deviation of a place's rate in a shift
    breakdown_percent: float = 3.0  # the chance for one unit in one shift
    repair_hours: float = 2.0
    tolerance_minutes: float = 30.0  # a delay up to this is on time
    runs: int = 1000
    seed: int = 0
    reacts: bool = False  # whether the terminal moves and calls crews, and a late ship keeps its stay
    # Where the time of the download is known, lateness goes by each ship's lead and not by the two figures.
    by_lead: bool = False
    own_lateness: tuple[Lateness, ...] = ()  # from the terminal's history. Other leads are as in `MEASURED`.

    def __post_init__(self) -> None:
        require_range(_("Ships that arrive late"), self.late_percent, 0, 100)
        require_range(_("Late on average by"), self.late_hours, 0, 240)
        require_range(_("Crane rates vary by"), self.rate_percent, 0, 50)
        require_range(_("Breakdowns a shift"), self.breakdown_percent, 0, 100)
        require_range(_("A repair takes"), self.repair_hours, 0, 24)
        require_range(_("On time means within"), self.tolerance_minutes, 0, 1440)
        require_range(_("Random runs"), self.runs, 1, MAX_RUNS)
        require_range(_("Seed"), self.seed, 0, 2**32 - 1)

    @property
    def lateness_by_lead(self) -> tuple[Lateness, ...]:
        """A row for each of `LEAD_HOURS`: the terminal's own, or else Busan's."""
        own = {row.ahead: row for row in self.own_lateness}
        return tuple(own.get(row.ahead, row) for row in MEASURED)


@dataclass(frozen=True)
class Lateness:
    """How ships kept to a schedule that was published some time ahead."""

    ahead: str  # a short name, as on the command line
    calls: int  # that were counted
    late_percent: float
    late_hours: float

    def __post_init__(self) -> None:
        require_range(_("Ships that arrive late"), self.late_percent, 0, 100)
        require_range(_("Late on average by"), self.late_hours, 0, 240)

    def applied_to(self, settings: StressSettings) -> StressSettings:
        """The settings, with every ship as late as these were, whatever its lead."""
        return replace(settings, late_percent=self.late_percent, late_hours=self.late_hours, by_lead=False)


# At Busan New Port, for leads of up to so many hours.
LEAD_HOURS = (24.0, 72.0, math.inf)
MEASURED = (Lateness("1d", 20, 40.0, 4.0), Lateness("3d", 43, 58.0, 11.0), Lateness("7d", 67, 79.0, 18.0))
USUAL = replace(MEASURED[0].applied_to(StressSettings(reacts=True, runs=500)), by_lead=True)


@dataclass(frozen=True)
class CallRisk:
    """How one call fared in a stress test."""

    on_time: float  # the chance, from 0 to 1
    typical_delay_hours: float  # the median
    bad_delay_hours: float  # one run in twenty is worse

    def __post_init__(self) -> None:
        require_range("on_time", self.on_time, 0, 1)

    @property
    def held(self) -> float:
        """The chance of not leaving on time, from 0 to 1."""
        return 1 - self.on_time


@dataclass(frozen=True)
class Risk:
    """How one plan fared in a stress test."""

    plan: str  # its fingerprint
    settings: StressSettings
    on_time: float  # the share of the ships with work, over all runs
    mean_delay_hours: float  # of those ships
    bad_delay_hours: float  # their mean delay in a bad run: one in twenty is worse
    calls: tuple[CallRisk, ...]
    extra_cost: float | None = None  # of crews called beyond the plan, on average; None if nobody reacts
    bad_extra_cost: float | None = None  # one run in twenty is worse
    mean_wait_hours: float | None = None  # for a berth that is still taken

    def __post_init__(self) -> None:
        require_range("on_time", self.on_time, 0, 1)

    @property
    def held(self) -> float:
        """The chance of not leaving on time, from 0 to 1."""
        return 1 - self.on_time


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """What a capacity study varies, and who solves each point."""

    fleet: Equipment | None = None  # None: the capacity percentage
    first: float
    last: float
    step: float
    solvers: tuple[str, ...] = ("ga",)  # one, or genetic ones and then an exact one to compare them with
    exact_seconds: float = 30.0  # the exact solver's time limit at each point
    rostered: bool = False  # the quay cranes' rostered gangs vary, in place of their fleet

    def __post_init__(self) -> None:
        least, most = (0, MAX_UNITS) if self.fleet else (-99, 10_000)
        require_range(_("Step"), self.step, 0.01, most)
        require_range(_("First value"), self.first, least, most)
        require_range(_("Last value"), self.last, self.first, most)
        require_range(_("Time limit"), self.exact_seconds, 0.001, 10**7)
        if self.rostered and self.fleet != Equipment.QUAY_CRANE:
            raise InputError(_("A study varies either the rostered gangs or a fleet, not both."))
        if self.rostered and any(value != round(value) for value in (self.first, self.last, self.step)):
            raise InputError(_("The rostered gangs and their step must be whole numbers."))
        if self.fleet and any(value != round(value) for value in (self.first, self.last, self.step)):
            raise InputError(_("A fleet's size and its step must be whole numbers."))
        if (self.last - self.first) / self.step >= MAX_POINTS:
            raise InputError(
                _("A study has up to {limit} points. Take a larger step.").format(limit=MAX_POINTS)
            )
        genetic = [*permutations(GENETIC_SOLVERS, 1), *permutations(GENETIC_SOLVERS)]
        comparisons = [(*some, exact) for some in genetic for exact in EXACT_SOLVERS]
        if self.solvers not in [*((name,) for name in SOLVERS), *comparisons]:
            raise InputError(_("Choose one solver, or one genetic and one exact solver."))

    @property
    def values(self) -> tuple[float, ...]:
        """The points to solve at, from the first up to the last."""
        steps = math.floor((self.last - self.first) / self.step + 1e-9)
        return tuple(round(self.first + n * self.step, 6) for n in range(steps + 1))

    @property
    def compares(self) -> bool:
        """Whether solvers are set against each other."""
        return len(self.solvers) > 1


@dataclass(frozen=True)
class Trial:
    """One solver's result at one point."""

    solver: str
    shift_cost: float
    move_cost: float
    unserved: float
    seconds: float
    proven: bool = False
    lower_bound: float | None = None
    bent: float = 0.0

    @property
    def total_cost(self) -> float:
        """Shifts and moves together, which is the study's objective."""
        return self.shift_cost + self.move_cost

    @property
    def rank(self) -> Rank:
        """Its place among the trials at one point."""
        return Rank(self.unserved, self.bent, self.shift_cost)


@dataclass(frozen=True)
class Point:
    """The results at one value of a sweep."""

    value: float
    trials: tuple[Trial, ...]  # in the order of `Sweep.solvers`; none where no plan exists
    note: Message | None = None  # why no plan exists, or what limits the fleet
    stopped: bool = False  # its search was cut short, so it may lack a solver's trial

    @property
    def best(self) -> Trial | None:
        """The trial that serves most, then bends least, and then costs least."""
        return min(self.trials, key=lambda trial: trial.rank, default=None)


@dataclass(frozen=True)
class Scatter:
    """How far apart searches of one point ended, which differed only in their seed and their start."""

    shift_cost: float
    unserved: float  # containers

    def __post_init__(self) -> None:
        require_range("shift_cost", self.shift_cost, 0, math.inf)
        require_range("unserved", self.unserved, 0, math.inf)


@dataclass(frozen=True)
class CapacityStudy:
    """A sweep's results, with what is needed to tell whether they still apply."""

    sweep: Sweep
    options: SolveOptions
    inputs: str  # the fingerprint of the case
    present: float  # the swept value in that case
    points: tuple[Point, ...] = ()  # fewer than the sweep's values if it was stopped
    currency: str = ""
    fleet_name: str = ""  # the terminal's own for the fleet that is varied
    of_table_1: bool = False  # it is of the study's own schedule, whatever the project holds
    scatter: Scatter | None = None  # None where it was not measured

    def __post_init__(self) -> None:
        for point in self.points:
            wanted = self.sweep.solvers[: len(point.trials)] if point.stopped else self.sweep.solvers
            if point.trials and tuple(trial.solver for trial in point.trials) != wanted:
                raise InputError(_("The results do not fit the study's solvers."))

    @property
    def label(self) -> str:
        """What is varied, as the title of a column or an axis."""
        if self.sweep.rostered:
            return _("Rostered gangs")
        return self.fleet_name or (self.sweep.fleet.label if self.sweep.fleet else _("Capacity (%)"))


@dataclass(frozen=True)
class Studies:
    """All that a project remembers of its studies, apart from the kept plans themselves."""

    slack: Slack = field(default_factory=Slack)
    found: tuple[str, ...] = ()  # names of the kept plans that the next search for alternatives replaces
    stress: StressSettings = USUAL
    risks: tuple[Risk, ...] = ()
    capacity: CapacityStudy | None = None
    reserve: float = 0.0  # percent, which Plan keeps in hand: see `core.studies.reserve`
    experiment: CapacityStudy | None = None  # see `core.what_if.experiment`
    replay: Replay | None = None

    def __post_init__(self) -> None:
        require_range(_("Reserve (%)"), self.reserve, 0, MAX_RESERVE)
