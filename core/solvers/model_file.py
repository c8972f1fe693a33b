"""A case's MILP as a file, for another solver."""

from pathlib import Path

from quayplan.core.instance.berth_pins import with_berth_pins
from quayplan.core.model.case import Case
from quayplan.core.solvers.by_berth.exact import model as by_berth
from quayplan.core.solvers.by_ship import exact as by_ship
from quayplan.core.solvers.milp import require_model_path, save_milp
from quayplan.core.solvers.options import SolveOptions, is_by_ship


def save_model(case: Case, options: SolveOptions, path: Path) -> None:
    """Write the model that a run with these options plans in, as LP or MPS by the file's ending.

    Its objective is the whole shift cost in the case's currency, with the rostered pay.
    """
    require_model_path(path)
    if is_by_ship(case, options):
        milp = by_ship.milp_of(with_berth_pins(case).case)
    else:
        milp = by_berth.milp_in_currency(case)
    save_milp(milp, path)
