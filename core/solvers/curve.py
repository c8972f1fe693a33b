"""A run's convergence curve: the best, the population's mean and the bound, as they changed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quayplan.core.model.bends import NEGLIGIBLE_BEND
from quayplan.core.model.plan import NEGLIGIBLE, Plan
from quayplan.core.model.validation import require_range
from quayplan.core.solvers.options import Progress

_MOST_WHILE_RUNNING = 1200  # points


@dataclass(frozen=True)
class CurvePoint:
    """A moment of a run. Values are shift costs, or for the study's GA its fitness with the penalty."""

    seconds: float
    best: float
    generation: int | None = None
    mean: float | None = None
    bound: float | None = None
    flawed: bool | None = None  # true while the best plan leaves containers or bends a rule

    def __post_init__(self) -> None:
        require_range("seconds", self.seconds, 0, math.inf)
        require_range("generation", self.generation, 0, math.inf)


class CurveRecorder:
    """Collects a run's reports, in bounded memory however long it lasts."""

    def __init__(self) -> None:
        self.points: list[CurvePoint] = []

    def add(self, progress: Progress) -> None:
        """A report from before the first plan is passed over."""
        best = progress.best_cost if progress.fitness is None else progress.fitness
        if best is None:
            return
        flawed = (progress.unserved or 0) >= NEGLIGIBLE or progress.bent >= NEGLIGIBLE_BEND
        point = CurvePoint(
            seconds=round(progress.seconds, 4),
            best=round(best, 2),
            generation=progress.generation,
            mean=_rounded(progress.mean_cost if progress.fitness is None else progress.mean_fitness),
            bound=None if flawed else _rounded(progress.lower_bound),  # it speaks of plans with no flaw
            flawed=flawed or None,
        )
        self.points.append(point)
        if len(self.points) > _MOST_WHILE_RUNNING:
            self.points = list(thinned(self.points, _MOST_WHILE_RUNNING // 2))

    def close(self, plan: Plan) -> None:
        """End with the solver's finished plan, which its last touches may have made cheaper."""
        origin = plan.origin
        last = Progress(
            seconds=origin.seconds,
            fraction=1.0,
            best_cost=plan.shift_cost,
            unserved=plan.unserved,
            lower_bound=origin.lower_bound,
            generation=origin.generations,
            bent=plan.bent,
        )
        self.add(last)


def thinned(points: Sequence[CurvePoint], most: int) -> tuple[CurvePoint, ...]:
    """At most so many of the points, with the first and the last.

    Half of them go to where the best or the bound changed, and half are spread evenly over the time.
    """
    if len(points) <= most:
        return tuple(points)
    states = np.array([(point.best, point.bound or 0.0) for point in points])
    changed = np.diff(states, axis=0, prepend=states[:1]).any(axis=1)
    changes = np.flatnonzero(changed)
    picks = np.linspace(0, len(changes) - 1, min(len(changes), most // 2)).round().astype(np.int64)
    seconds = np.array([point.seconds for point in points])
    in_time = np.searchsorted(seconds, np.linspace(seconds[0], seconds[-1], most - len(picks))[1:-1])
    kept = {0, len(points) - 1, *changes[picks].tolist(), *in_time.tolist()}
    return tuple(points[index] for index in sorted(kept))


def _rounded(value: float | None) -> float | None:
    return round(value, 2) if value is not None and math.isfinite(value) else None
