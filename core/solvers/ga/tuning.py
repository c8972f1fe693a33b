"""The GA's settings. Benchmarks switch its parts off here, to measure what each one earns."""

from __future__ import annotations

from dataclasses import dataclass

from quayplan.core.solvers.options import SolveOptions

# For each effort: the population, the generations that must pass without a real gain, and what counts as one.
_EFFORTS = {"quick": (2, 2, 2e-3), "normal": (4, 6, 5e-4), "thorough": (8, 30, 1e-4)}
_UNHURRIED = (60, 0.0)


@dataclass(frozen=True)
class Tuning:
    """The GA's parameters."""

    population: int
    patience: int  # a run ends when this many generations together have gained no more than `least_gain`
    least_gain: float  # as a fraction of the cost
    mutation_rate: float = 0.6  # the share of children made by mutation; the others by crossover
    initial_share: float = 1.0  # of a time limit, after which no initial member is begun
    mutation: bool = True  # also when crossover has nothing left to try
    cuts: bool = True
    threads: int = 2

    @staticmethod
    def of(options: SolveOptions) -> Tuning:
        """A run with a time limit may use it all, unless it gains nothing for very long."""
        population, patience, least_gain = _EFFORTS[options.effort]
        if options.time_limit:
            patience, least_gain = _UNHURRIED
        rate = Tuning.mutation_rate if options.mutation_rate is None else options.mutation_rate
        initial_share = 0.2 if options.population is None and options.generations is None else 1.0
        return Tuning(options.population or population, patience, least_gain, rate, initial_share)
