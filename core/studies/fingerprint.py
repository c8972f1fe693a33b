"""Short names for inputs, by which a stored result knows whether it still applies."""

import hashlib
import json
from dataclasses import replace
from functools import lru_cache

from quayplan.core.files.records import encode
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Schedule


@lru_cache(maxsize=8)
def case_fingerprint(case: Case) -> str:
    """Captions and the history of the schedule are no part of it."""
    terminal = replace(case.terminal, name="", currency="", assumed=False)
    calls = tuple(replace(c, vessel="", voyage="", original=None, added_by_hand=False) for c in case.calls)
    data = encode(replace(case, terminal=terminal, schedule=Schedule(calls)))
    return _digest(json.loads(json.dumps(data), parse_int=float))  # 5 is 5.0 once it is read from a file


def plan_fingerprint(plan: Plan) -> str:
    """The same for plans with the same counts for the same work, whatever their names and pins."""
    return _digest([case_fingerprint(replace(plan.case, pins=())), plan.allocation.tolist()])


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode("ascii")).hexdigest()[:16]
