"""What the tests of the studies share."""

from dataclasses import replace

from quayplan.core.errors import InputError
from quayplan.core.project.study_records import USUAL
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb

CALM = replace(USUAL, late_percent=0, rate_percent=0, breakdown_percent=0, tolerance_minutes=0, runs=2)


def plannable(cases):
    """Those in which pins and landside work leave room for a plan."""
    found = []
    for case in cases:
        try:
            rule_of_thumb(case)
        except InputError:
            continue
        found.append(case)
    return found
