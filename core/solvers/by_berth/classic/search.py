"""The steps of the study's section 5.1, with the parameters of its experiment."""

import math
from dataclasses import dataclass, fields

import numpy as np
from numpy.random import Generator

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.plan import Ending
from quayplan.core.solvers.by_berth.classic.fitness import score
from quayplan.core.solvers.by_berth.classic.operators import breed, mutate, random_population, select_parents
from quayplan.core.solvers.by_berth.evaluate import best_moves_in_time
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.by_berth.run import Outcome, Run
from quayplan.core.solvers.lp import Interrupted, MustEnd
from quayplan.core.solvers.options import Progress, SolveOptions


@dataclass(frozen=True)
class Parameters:
    """The defaults are those of the study's section 6."""

    population: int = 100
    generations: int = 50
    crossover_rate: float = 0.25  # the chance that a pair of parents is crossed
    mutation_rate: float = 0.05  # the chance that one period of one individual is drawn anew

    @staticmethod
    def of(options: SolveOptions) -> "Parameters":
        """The study's, wherever the options give no others."""
        given = {field.name: getattr(options, field.name) for field in fields(Parameters)}
        return Parameters(**{name: value for name, value in given.items() if value is not None})


def search(run: Run) -> Outcome:
    """The best individual of any generation, with the best moves that its counts can make."""
    must_end = run.polish_deadline()
    counts, generations, ending = _evolve(run, run.problem, must_end)
    points = [best_moves_in_time(run.model, counts, must_end), *run.known_points(must_end)]
    best = min(points, key=run.model.rank)
    return Outcome(best, generations=generations, ending=ending)


def _evolve(run: Run, problem: Problem, must_end: MustEnd) -> tuple[Ints, int, Ending]:
    """No individual is sure to survive, so the best of any generation is recorded apart.

    A run ends between two generations, unless one takes so long that it `must_end` sooner.
    """
    parameters = Parameters.of(run.options)
    last = parameters.generations
    rng = np.random.default_rng(run.options.seed)
    population = random_population(problem, parameters.population, rng, must_end)
    if run.start is not None:
        population[0] = run.start[run.model.variables.counts].round()
    best = population[0]
    best_fitness = math.inf
    generation = 0
    while True:
        try:
            scores = score(problem, population, must_end)
        except Interrupted:
            return best, max(generation - 1, 0), run.interrupted() or Ending.STOPPED
        fittest = int(scores.fitness.argmin())
        if scores.fitness[fittest] < best_fitness:
            best, best_fitness = population[fittest].copy(), scores.fitness[fittest]
            best_cost, best_left = float(scores.shift_cost[fittest]), float(scores.left[fittest])
        run.report(
            Progress(
                run.seconds,
                _fraction(run, generation, last),
                best,
                best_cost,
                best_left,
                mean_cost=float(scores.shift_cost.mean()),
                generation=generation,
                fitness=float(best_fitness),
                mean_fitness=float(scores.fitness.mean()),
            )
        )
        if ending := Ending.FINISHED if generation == last else run.interrupted():
            return best, generation, ending
        population = _next_generation(run, population, scores.fitness, rng, must_end)
        generation += 1


def _next_generation(run: Run, population: Ints, fitness: Floats, rng: Generator, must_end: MustEnd) -> Ints:
    parameters = Parameters.of(run.options)
    size = len(population)
    first, second = select_parents(fitness, math.ceil(size / 2), rng)
    children = breed(population[first], population[second], parameters.crossover_rate, rng)[:size]
    return mutate(run.problem, children, parameters.mutation_rate, rng, must_end)


def _fraction(run: Run, generation: int, last: int) -> float:
    by_time = run.seconds / (run.options.time_limit or math.inf)
    return min(1.0, max(generation / last if last else 1.0, by_time))
