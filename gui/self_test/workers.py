"""Proves that worker processes work. Without them a plan would only be slower, and nobody would be told."""

import os
from collections.abc import Callable

from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.solvers.lp import MustEnd
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from quayplan.core.solvers.workers.pool import Pool
from quayplan.core.solvers.workers.process import Worker
from quayplan.gui.self_test.driver import Failure


def shift_cost_from_a_worker(case: Case, wait: Callable[[Callable[[], object]], None]) -> float:
    """Have the solvers' pool plan `case` in another process. `wait` returns once its condition holds."""
    if worker := Worker.take():
        wait(lambda: worker.ready.is_set() or worker.lost)
        worker.give_back()
    with Pool(2, lambda: False, lambda: None) as pool:
        pool.leave_one_core()
        job = pool.submit(_plan, case, SolveOptions(solver="exact-basic"))
        wait(job.done)
    process, shift_cost = job.result()
    if process == os.getpid():
        raise Failure(_("No worker process could be used, so planning would take only one core."))
    return shift_cost


def _plan(case: Case, options: SolveOptions, must_end: MustEnd) -> tuple[int, float]:
    return os.getpid(), solve(case, options, should_stop=lambda: bool(must_end())).shift_cost
