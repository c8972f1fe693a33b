"""The GA's settings. Benchmarks switch its parts off here, to measure what each one earns."""

from __future__ import annotations

from dataclasses import dataclass

from quayplan.core.solvers.options import SolveOptions

# For each effort: the population, the generations that must pass without a real gain, and what counts as one.
_EFFORTS = {"quick": (2, 2, 2e-3), "normal": (2, 4, 5e-4), "thorough": (6, 30, 1e-4)}
_UNHURRIED = (60, 0.0)


@dataclass(frozen=True)
class Tuning:
    """One run's settings."""

    population: int
    patience: int  # a run ends when this many generations together have gained no more than `least_gain`
    least_gain: float  # as a fraction of the shift cost
    mutation_rate: float = 0.6  # the share of children made by mutation; the others by crossover
    mutation: bool = True  # also when crossover has nothing left to try
    cut_rounds: int = 3
    cores: int | None = None  # None for all
    quay_share: float = 0.35
    quay_patience: int = 8
    quay_population: int = 2
    pressure: float = 2
    quay_run: int = 1200
    whole_run: int = 4000
    batch: float = 0.35
    noise: float = 0.1
    apart: int = 6
    quay_up_from: float = 0.3
    against_guide: float = 0.7
    at_the_quay: tuple = ()
    in_the_yards: tuple = ()

    @staticmethod
    def of(options: SolveOptions) -> Tuning:
        """A run with a time limit may use it all, unless it gains nothing for very long."""
        population, patience, least_gain = _EFFORTS[options.effort]
        if options.time_limit:
            patience, least_gain = _UNHURRIED
        rate = Tuning.mutation_rate if options.mutation_rate is None else options.mutation_rate
        return Tuning(options.population or population, patience, least_gain, rate)
