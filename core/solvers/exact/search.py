"""The `exact` and `exact-basic` solvers, in outline."""

import contextlib
import math
from dataclasses import replace

from quayplan.core.model.plan import Ending
from quayplan.core.solvers.cuts import MirCuts
from quayplan.core.solvers.exact.model import to_highs
from quayplan.core.solvers.exact.proof import Proof
from quayplan.core.solvers.formulation import Formulation, formulate
from quayplan.core.solvers.ga.evolution import Evolution
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.incumbent import Incumbent
from quayplan.core.solvers.linear import Rows
from quayplan.core.solvers.relaxation import Interrupted, Relaxation
from quayplan.core.solvers.run import Outcome, Run
from quayplan.core.solvers.workers import PULSE_SECONDS, in_parallel

SECONDS = {"quick": 20.0, "normal": 60.0, "thorough": 600.0}  # with no time limit: a proof can take for ever
_LONGEST_RUN, _ROUNDS = 10, 12  # cuts
_PATIENCE_AT_STOP = 0.05  # seconds; HiGHS can be slow to notice, and is then left to end by itself
_TUNING = Tuning(population=4, patience=60, least_gain=0.0)


def search(run: Run) -> Outcome:
    """Solve the MILP until the best plan is proven or time is up."""
    if run.options.time_limit is None:
        run = replace(run, options=replace(run.options, time_limit=SECONDS[run.options.effort]))
    return _Search(run).outcome()


class _Search:
    def __init__(self, run: Run) -> None:
        self._run, self._incumbent = run, Incumbent(run)
        self._proof: Proof | None = None

    def outcome(self) -> Outcome:
        try:
            with contextlib.suppress(Interrupted):
                if self._run.options.solver == "exact-basic":
                    self._start_proof(formulate(self._run.problem), [], warm=False)
                else:
                    self._strengthened()
            while self._proof and not self._is_over():
                self._proof.join(PULSE_SECONDS / 4)
                self._report()
        finally:
            if self._proof:
                self._proof.cancelled.set()
                self._proof.join(_PATIENCE_AT_STOP)
        if self._proof and self._proof.error:
            raise self._proof.error
        proven = self._incumbent.proven or bool(self._proof and self._proof.finished)
        self._incumbent.report(1.0)
        ending = Ending.FINISHED if proven else self._run.interrupted() or Ending.TIME_LIMIT
        return replace(self._incumbent.outcome(ending), proven=proven)

    def _strengthened(self) -> None:
        """The GA gives the start, then goes on beside the proof, on the other core, and they share plans."""
        run, incumbent = self._run, self._incumbent
        evolution = Evolution(run.problem, run.options.seed, _TUNING, incumbent, self._is_over, self._report)
        evolution.solve_relaxation()
        evolution.populate(2)
        (lp,) = in_parallel([self._tightened], 1, self._report)
        if incumbent.proven:
            return
        self._start_proof(lp.model, lp.cuts, warm=True)
        evolution.tuning = replace(_TUNING, threads=1)
        evolution.populate(_TUNING.population - 2)
        for counts in run.known_plans:
            evolution.adopt(counts)
        while evolution.idle < _TUNING.patience:
            evolution.next_generation()
            if incumbent.best and incumbent.best[1] < evolution.population[0].rank:
                evolution.adopt(incumbent.best[0])

    def _tightened(self) -> Relaxation:
        problem = self._run.problem
        lp = Relaxation(problem, self._is_over)
        lp.solve()
        cuts = MirCuts(lp.model, _LONGEST_RUN, math.inf)
        for _round in range(_ROUNDS):
            before = lp.value
            lp.tighten(cuts, 1)
            if math.isfinite(lp.value):
                self._incumbent.raise_bound(lp.value * problem.cost_unit)
            if lp.value - before < 1e-6 * lp.value:
                break
        return lp

    def _start_proof(self, model: Formulation, cuts: list[Rows], *, warm: bool) -> None:
        integer_moves = not warm and model.problem.whole_shifts
        highs, variables = to_highs(model, cuts, integer_moves=integer_moves, must_end=self._is_over)
        self._proof = Proof(self._run, model, highs, variables, self._incumbent, warm=warm)
        self._proof.start()

    def _is_over(self) -> bool:
        proof_ended = self._proof is not None and not self._proof.is_alive()
        return proof_ended or self._incumbent.proven or self._run.interrupted() is not None

    def _report(self) -> None:
        self._incumbent.report(0.0)
