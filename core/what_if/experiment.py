"""The study's experiment: both genetic algorithms against an exact solver, over a range of capacities."""

from dataclasses import replace

from quayplan.core.model.case import Case
from quayplan.core.project.study_records import CapacityStudy, Sweep
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.studies.progress import Tracker
from quayplan.core.what_if.capacity import study_capacity

PUBLISHED_SWEEP = Sweep(first=50, last=180, step=10, solvers=("ga-classic", "ga", "exact"))


def run_experiment(
    case: Case, sweep: Sweep, seed: int = 0, tracker: Tracker | None = None, *, of_table_1: bool
) -> CapacityStudy:
    """Each solver starts afresh at each point, with its own default settings.

    All plan by berth, since the study's GA knows no other model. `of_table_1` says that the case is
    `core.samples.table_1_case`, so that the printed figures belong beside the results.
    """
    study = study_capacity(case, sweep, SolveOptions(seed=seed, by_berth=True), tracker)
    return replace(study, of_table_1=of_table_1)
