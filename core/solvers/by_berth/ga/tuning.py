"""The GA's settings. Benchmarks switch its parts off here, to measure what each one earns."""

from __future__ import annotations

from dataclasses import dataclass

from quayplan.core.solvers.options import SolveOptions

# For each effort: the population, the generations that must pass without a real gain, and what counts as one.
_EFFORTS = {"quick": (2, 2, 3e-3), "normal": (2, 3, 1e-3), "thorough": (4, 30, 1e-4)}
_UNHURRIED = (60, 0.0)
TINY = 400  # variables
SMALL = 1500
# In a small model, a pair soon has nothing left to exchange. A tiny one is solved by any population.
_LARGER_POPULATION = 8
_SMALLER_QUAY_SHARE = 0.04


@dataclass(frozen=True)
class Tuning:
    """One run's settings."""

    population: int
    patience: int  # a run ends when this many generations together have gained no more than `least_gain`
    least_gain: float  # as a fraction of the shift cost
    mutation_rate: float = 0.45  # the share of children made by mutation; the others by crossover
    mutation: bool = True  # also when crossover has nothing left to try
    cuts: bool = True
    quay_share: float = 0.25  # of a time limit, for evolving the quay before there are whole plans
    child_size: int = 2000  # variables; a larger child gets fewer periods, as its time grows with the cube
    cores: int | None = None  # None for all

    @staticmethod
    def of(options: SolveOptions, variables: int = 0) -> Tuning:
        """A run with a time limit may use it all, unless it gains nothing for very long."""
        population, patience, least_gain = _EFFORTS[options.effort]
        quay_share = Tuning.quay_share
        if TINY <= variables < SMALL and options.effort != "quick":
            population = _LARGER_POPULATION
            quay_share = _SMALLER_QUAY_SHARE
        if options.time_limit:
            patience, least_gain = _UNHURRIED
        rate = Tuning.mutation_rate if options.mutation_share is None else options.mutation_share
        return Tuning(options.population or population, patience, least_gain, rate, quay_share=quay_share)
