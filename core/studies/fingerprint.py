"""Short names for inputs, by which a stored result knows whether it still applies."""

import hashlib
import json
from dataclasses import replace
from functools import lru_cache

from quayplan.core.files.records import encode
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan


@lru_cache(maxsize=8)
def case_fingerprint(case: Case) -> str:
    # A field may hold 5 now and 5.0 once it is read from a file.
    return _digest(json.loads(json.dumps(encode(case)), parse_int=float))


def plan_fingerprint(plan: Plan) -> str:
    """The same for plans with the same counts for the same work, whatever their names and pins."""
    return _digest([case_fingerprint(replace(plan.case, pins=())), plan.allocation.tolist()])


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode("ascii")).hexdigest()[:16]
