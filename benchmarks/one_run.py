"""One solve in a process of its own, for side_by_side.py. It uses only what every release has.

python benchmarks/one_run.py SCHEDULE OPTIONS_AS_JSON
"""

import json
import sys
from pathlib import Path

from quayplan.core.api import Case, SolveOptions, load_terminal, read_schedule
from quayplan.core.solvers.options import Progress
from quayplan.core.solvers.solve import solve


def main() -> None:
    path = Path(sys.argv[1])
    terminal = load_terminal(path.with_suffix(".terminal.json"))
    case = Case(terminal, read_schedule(path, terminal=terminal))
    reports: list[Progress] = []
    plan = solve(case, SolveOptions(**json.loads(sys.argv[2])), on_progress=reports.append)
    figures = {
        "cost": plan.shift_cost,
        "unserved": plan.unserved,
        "bent": getattr(plan, "bent", 0.0),
        "gap": plan.gap,
        "first": next((report.seconds for report in reports if report.unserved == 0), None),
        "seconds": plan.origin.seconds,
    }
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
