"""The `exact` and `exact-basic` solvers, in outline."""

import contextlib
import math
from dataclasses import replace

import numpy as np

from quayplan.core.model.plan import Ending
from quayplan.core.solvers.by_berth.cuts import MirCuts
from quayplan.core.solvers.by_berth.exact.proof import Prover
from quayplan.core.solvers.by_berth.formulation import Formulation
from quayplan.core.solvers.by_berth.ga.search import Search
from quayplan.core.solvers.by_berth.ga.tuning import Tuning
from quayplan.core.solvers.by_berth.incumbent import Incumbent
from quayplan.core.solvers.by_berth.run import Outcome, Run
from quayplan.core.solvers.by_berth.workload import Workload
from quayplan.core.solvers.linear import Rows
from quayplan.core.solvers.lp import Interrupted, Lp, MustEnd, SolverFault
from quayplan.core.solvers.options import EXACT_SECONDS
from quayplan.core.solvers.segment import Segment
from quayplan.core.solvers.workers.process import PULSE_SECONDS

_LONGEST_RUN = 10  # calls in one cut
_ROUNDS = 12  # of cuts
_TUNING = Tuning(population=2, patience=60, least_gain=0.0, quay_share=0.05)


def search(run: Run) -> Outcome:
    """The best plan found within the run's time, proven optimal if the bound is reached."""
    if run.options.time_limit is None:
        run = replace(run, options=replace(run.options, time_limit=EXACT_SECONDS[run.options.effort]))
    return _Search(replace(run, options=replace(run.options, generations=None))).outcome()


class _Search:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._incumbent = Incumbent(run)
        self._proof: Prover | None = None

    def outcome(self) -> Outcome:
        try:
            self._search_and_prove()
        except SolverFault:  # the best plan so far stands
            if self._incumbent.best is None:
                raise
        proven = self._incumbent.proven or bool(self._proof and self._proof.has_proven_the_best())
        self._incumbent.report(1.0)
        ending = Ending.FINISHED if proven else self._run.interrupted() or Ending.FINISHED
        return replace(self._incumbent.outcome(ending), proven=proven)

    def _search_and_prove(self) -> None:
        try:
            with contextlib.suppress(Interrupted):
                if self._run.options.solver == "exact-basic":
                    self._start_proof([], warm=False)
                else:
                    self._strengthened()
            while self._proof and self._proof.is_alive() and not self._is_over():
                self._proof.join(PULSE_SECONDS)
                self._report()
        finally:
            if self._proof:
                self._proof.cancelled.set()
                self._proof.join()
        if self._proof and self._proof.error:
            raise self._proof.error

    def _strengthened(self) -> None:
        """The GA gives the start, then goes on beside the proof, on the other cores, and they share plans."""
        ga = Search(self._run, _TUNING, self._incumbent, self._is_over, self._report)
        with ga.pool:
            ga.start()
            if self._incumbent.proven:
                return
            self._start_proof(ga.pool.result(ga.pool.submit(root_cuts, self._run.model, None)), warm=True)
            ga.pool.leave_one_core()
            while not ga.is_over():
                if (best := self._incumbent.best) and best.rank < ga.whole.best.rank:
                    ga.whole.adopt(best.point)
                ga.advance()

    def _start_proof(self, cuts: list[Rows], *, warm: bool) -> None:
        self._proof = Prover(self._run.model, cuts, self._incumbent, warm=warm)
        self._proof.start()

    def _is_over(self) -> bool:
        """Should HiGHS give up, the GA goes on without it."""
        proof_ended = self._proof is not None and (self._proof.finished or self._proof.error is not None)
        return proof_ended or self._incumbent.proven or self._run.interrupted() is not None

    def _report(self) -> None:
        self._incumbent.report(0.0)


def root_cuts(model: Formulation, _nothing: None, must_end: MustEnd) -> list[Rows]:
    """The cuts that the whole LP relaxation breaks, round after round."""
    size = model.variables.size
    whole = Segment.of(model.program, np.zeros(size), np.ones(size, dtype=np.bool_))
    lp = Lp(whole.program, must_end, cold=True)
    lp.solve()
    return MirCuts(Workload.of(model, np.zeros(size), whole), _LONGEST_RUN, math.inf).tighten(lp, _ROUNDS)
