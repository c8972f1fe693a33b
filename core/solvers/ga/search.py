"""The `ga` solver, in outline."""

import math
from dataclasses import replace

from quayplan.core.model.plan import Ending
from quayplan.core.solvers.ga.evolution import Evolution
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.incumbent import Incumbent
from quayplan.core.solvers.relaxation import Interrupted
from quayplan.core.solvers.run import Outcome, Run

_INITIAL_SHARE = 0.25  # of a run, for the progress bar


def search(run: Run, tuning: Tuning | None = None) -> Outcome:
    """Relax, make the initial population, bound, then evolve until a stopping rule holds."""
    tuning, incumbent, last = tuning or Tuning.of(run.options), Incumbent(run), run.options.generations

    def done() -> float:
        if last is not None:
            return evolution.generation / last if last else float(bool(evolution.population))
        return evolution.generation / (evolution.generation + tuning.patience - evolution.idle)

    def report() -> None:
        made = 1 if evolution.generation else len(evolution.population) / tuning.population
        evolved = done() if last else done() ** 2
        incumbent.report(
            _INITIAL_SHARE * made + (1 - _INITIAL_SHARE) * evolved, evolution.mean_cost, evolution.generation
        )

    evolution = Evolution(run.problem, run.options.seed, tuning, incumbent, run.interrupted, report)
    ending = Ending.FINISHED
    try:
        evolution.solve_relaxation()
        for made in range(0, tuning.population, 2):
            if not made or run.seconds < tuning.initial_share * (run.options.time_limit or math.inf):
                evolution.populate(min(2, tuning.population - made))
        for counts in run.known_plans:
            evolution.adopt(counts)
        evolution.bound()
        while done() < 1 and not incumbent.proven:
            evolution.next_generation()
    except Interrupted:
        ending = run.interrupted() or Ending.STOPPED
    incumbent.report(1.0, evolution.mean_cost, evolution.generation)
    outcome = incumbent.outcome(ending)
    others = tuple(
        member.counts for member in evolution.population if (member.counts != outcome.allocation).any()
    )
    return replace(outcome, generations=evolution.generation, others=others)
